//! `lhfluid compare`, `lhfluid explain` and `lhfluid fluid`.

use super::Output;
use super::args::{Building, Input, Proving};
use crate::driver;
use crate::prove::EngineKind;
use crate::report;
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
    let engines = match args.proving.engine {
        engine if !args.html => vec![engine],
        EngineKind::Ple => vec![EngineKind::default(), EngineKind::Ple],
        engine => vec![engine, EngineKind::Ple],
    };
    let (explanation, report) = driver::explain(&request, &args.proving.options(), &args.name, &engines);
    output.print(&if args.html { report::html(&explanation) } else { report::explanation(&explanation) });
    output.complain(&report)
}

pub fn fluid(args: &Fluid, output: Output) -> u8 {
    let ((text, inside), report) = driver::fluid(&args.input.request(), &driver::Options::default(), args.contracts);
    output.print(&text);
    output.complain(&report).max(u8::from(!inside))
}
