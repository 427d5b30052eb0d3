//! `lhfluid compare`, `lhfluid explain`, `lhfluid report` and `lhfluid fluid`.

use super::Output;
use super::args::{Building, Input, Proving};
use crate::driver;
use crate::prove::EngineKind;
use crate::report;
use crate::source::{Severity, write_atomically};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Compare {
    #[command(flatten)]
    input: Input,
    /// The order of unfoldings
    #[arg(long, value_enum, default_value_t)]
    schedule: crate::prove::Schedule,
}

#[derive(clap::Args)]
pub struct Explain {
    file: PathBuf,
    /// The declaration
    name: String,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    proving: Proving,
    /// Print one web page, with PLE beside UQFR
    #[arg(long)]
    html: bool,
}

#[derive(clap::Args)]
pub struct Report {
    #[command(flatten)]
    input: Input,
    /// The page to write
    #[arg(long, value_name = "FILE")]
    html: PathBuf,
    /// The order of unfoldings
    #[arg(long, value_enum, default_value_t)]
    schedule: crate::prove::Schedule,
}

#[derive(clap::Args)]
pub struct Fluid {
    #[command(flatten)]
    input: Input,
    /// Also print the predicates that turn contracts into definitions
    #[arg(long)]
    contracts: bool,
}

pub fn compare(args: &Compare, output: Output) -> u8 {
    let (text, report) =
        driver::compare(&args.input.request(), &driver::Options { schedule: args.schedule, ..Default::default() });
    output.print(&text);
    output.complain(&report)
}

pub fn explain(args: &Explain, output: Output) -> u8 {
    let request = args.building.request(std::slice::from_ref(&args.file));
    if !args.html {
        let (explanation, report) = driver::explain(&request, &args.proving.options(), &args.name);
        output.print(&report::explanation(&explanation));
        return output.complain(&report);
    }
    let other = Some(args.proving.engine).filter(|engine| *engine != EngineKind::Ple).unwrap_or_default();
    let page = driver::page(&request, &args.proving.options(), Some(&args.name), &[EngineKind::Ple, other]);
    output.print(&report::html(&page));
    complain_of_errors(page, output)
}

pub fn report(args: &Report, output: Output) -> u8 {
    let options = driver::Options { schedule: args.schedule, ..Default::default() };
    let page = driver::page(&args.input.request(), &options, None, &driver::ENGINES);
    if page.entries.is_empty() && page.report.exit_code() > 0 {
        return complain_of_errors(page, output);
    }
    match write_atomically(&args.html, report::html(&page).as_bytes()) {
        Ok(()) => complain_of_errors(page, output),
        Err(error) => output.io_error(format!("cannot write `{}`: {error}", args.html.display())),
    }
}

/// What fails is on the page.
fn complain_of_errors(mut page: report::Page, output: Output) -> u8 {
    page.report.diagnostics.retain(|diagnostic| diagnostic.severity != Severity::Failure);
    output.complain(&page.report)
}

pub fn fluid(args: &Fluid, output: Output) -> u8 {
    let ((text, inside), report) = driver::fluid(&args.input.request(), &driver::Options::default(), args.contracts);
    output.print(&text);
    output.complain(&report).max(u8::from(!inside))
}
