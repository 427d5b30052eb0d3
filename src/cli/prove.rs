//! `lhfluid prove`.

use super::Output;
use super::args::{Building, Proving};
use crate::driver::{self, Mending, Options, Progress};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// The declaration [default: each that is unproved]
    name: Option<String>,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    proving: Proving,
    /// Also state and prove each QuickCheck property
    #[arg(long)]
    properties: bool,
    /// Put the proofs in the file
    #[arg(long)]
    write: bool,
}

pub fn run(args: &Args, output: Output) -> u8 {
    let request = args.building.request(std::slice::from_ref(&args.file));
    let options = Options {
        mending: Mending::Auto,
        replaces_code: true,
        properties: args.properties,
        only: args.name.iter().cloned().collect(),
        ..args.proving.options()
    };
    let progress = Progress::on_stderr(false, false);
    let (report, mut proposals) = driver::propose(&request, &options, &progress);
    progress.finish();
    proposals.retain(|proposal| report.sources.file(proposal.declaration.span.file).path == args.file);
    proposals.iter().for_each(|proposal| output.print(&format!("{}\n\n", proposal.proof)));
    if let Some(file) = proposals.first().map(|proposal| proposal.declaration.span.file).filter(|_| args.write) {
        let text = driver::edited(&report.sources, file, proposals.iter().flat_map(|proposal| &proposal.edits));
        if let Err(error) = report.sources.file(file).save(&text) {
            return output.io_error(format!("cannot write `{}`: {error}", args.file.display()));
        }
    }
    output.complain(&report)
}
