//! `lhfluid check`.

use super::Output;
use super::args::{Check, Format};
use crate::driver::{self, Progress};
use crate::report::{self, Report};

pub fn run(args: &Check, output: Output) -> u8 {
    let (request, options) = (args.request(), args.options());
    if let Some(stage) = args.dump {
        let (text, report) = driver::dump(stage, &request, &options, &args.dump_dir);
        output.print(&text);
        return output.complain(&report);
    }
    show(&driver::check(&request, &options, &Progress::on_terminal()), args.format, output)
}

/// Prints a report and returns its exit code.
pub fn show(report: &Report, format: Format, output: Output) -> u8 {
    output.print(&match format {
        Format::Human => report::human(report, output.color),
        Format::Json => report::json(report),
    });
    report.exit_code()
}
