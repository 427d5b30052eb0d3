//! `lhfluid check`.

use super::Output;
use super::args::{Check, Format};
use crate::driver::{self, Progress};
use crate::report::{self, Report};

pub fn run(args: &Check, output: Output) -> u8 {
    if let Some(stage) = args.dump {
        let (text, report) = driver::dump(stage, &args.request(), &args.options(), &args.dump_dir);
        output.print(&text);
        return output.complain(&report);
    }
    show(&report(args), args.format, output)
}

pub fn report(args: &Check) -> Report {
    let check = if args.no_cache { driver::check } else { driver::check_cached };
    check(&args.request(), &args.options(), &Progress::on_terminal())
}

pub fn render(report: &Report, format: Format, output: Output) -> String {
    match format {
        Format::Human => report::human(report, output.color),
        Format::Json => report::json(report),
        Format::Sarif => report::sarif(report),
    }
}

/// Prints a report and returns its exit code.
pub fn show(report: &Report, format: Format, output: Output) -> u8 {
    output.print(&render(report, format, output));
    report.exit_code()
}
