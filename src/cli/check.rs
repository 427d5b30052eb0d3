//! `lhfluid check` and `lhfluid audit`.

use super::Output;
use super::args::{Check, Format};
use crate::driver::{self, Options, Progress};
use crate::project::Scope;
use crate::report::{self, Report};
use crate::source::{Diagnostic, Severity};

pub fn run(args: &Check, output: Output) -> u8 {
    if let Some(stage) = args.dump {
        let (text, report) = driver::dump(stage, &args.request(), &args.options(), &args.dump_dir);
        output.print(&text);
        return output.complain(&report);
    }
    show(&report(args, &args.options()), args.format, output)
}

pub fn report(args: &Check, options: &Options) -> Report {
    // Which errors the baseline has is known only at the end.
    let progress = Progress::on_stderr(args.format == Format::Human, args.baseline.is_none());
    let mut report = driver::check(&args.request(), options, &progress);
    progress.finish();
    let is_partial = !args.only.is_empty() || args.input.building.scope == Scope::Annotated;
    if let Some(Err(why)) =
        args.baseline.as_ref().map(|path| driver::hold_to_baseline(&mut report, path, args.bless, is_partial))
    {
        report.diagnostics.push(Diagnostic::new(Severity::Error, "io", why));
    }
    report
}

/// Failures do not count here. Errors do, since what they hide may trust anything.
pub fn audit(args: &Check, output: Output) -> u8 {
    let progress = Progress::on_stderr(false, false);
    let mut report = driver::check(&args.request(), &args.options(), &progress);
    progress.finish();
    output.print(&if args.format == Format::Json { report::audit_json(&report) } else { report::audit(&report) });
    report.diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error || diagnostic.code == "assumption");
    eprint!("{}", report::short(&report));
    report.exit_code()
}

pub fn render(report: &Report, format: Format, output: Output) -> String {
    match format {
        Format::Human => report::human(report, output.color),
        Format::Json => report::json(report),
        Format::Short => report::short(report),
        Format::Sarif => report::sarif(report),
    }
}

/// Prints a report and returns its exit code.
pub fn show(report: &Report, format: Format, output: Output) -> u8 {
    output.print(&render(report, format, output));
    report.exit_code()
}
