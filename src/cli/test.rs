//! `lhfluid test`.

use super::Output;
use super::args::{Building, Proving};
use crate::driver::baseline::{Baseline, Change};
use crate::driver::suite::tests_in;
use crate::report::{self, TestResult};
use crate::source::write_atomically;
use rayon::prelude::*;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder of the suite
    dir: PathBuf,
    /// Run only the files whose path holds this text
    filter: Option<String>,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    proving: Proving,
    /// Rewrite the markers and the baseline to say what happens now
    #[arg(long)]
    bless: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Run the Kth of N equal parts
    #[arg(long, value_name = "K/N", value_parser = shard, default_value = "1/1")]
    shard: (usize, usize),
    /// Compare verdicts and costs with this file, which is created if it is missing
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text.split_once('/').and_then(|(part, all)| part.parse().ok().zip(all.parse().ok()));
    parts.filter(|(part, all)| (1..=*all).contains(part)).ok_or_else(|| "expected K/N, with K from 1 to N".into())
}

pub fn run(args: &Args, output: Output) -> Result<u8, String> {
    let read = |path: &PathBuf| {
        Baseline::read(path).map_err(|why| format!("cannot read the baseline `{}`: {why}", path.display()))
    };
    let recorded = args.baseline.as_ref().map(read).transpose()?.flatten();
    let all = tests_in(&args.dir)?;
    let matching = all.iter().filter(|test| args.filter.as_ref().is_none_or(|text| test.name.contains(text)));
    let chosen: Vec<_> = matching.skip(args.shard.0 - 1).step_by(args.shard.1).collect();
    let options = args.proving.options();
    let ran: Vec<_> =
        chosen.par_iter().flat_map_iter(|test| test.run(&args.building.request(&[]), &options, args.bless)).collect();
    let results: Vec<&TestResult> = ran.iter().map(|(result, _)| result).collect();
    output.print(&report::test_summary(&results, all.len() - chosen.len()));
    let unwritable = |path: &PathBuf, error| format!("cannot write `{}`: {error}", path.display());
    if let Some(path) = &args.junit {
        write_atomically(path, report::junit(&results).as_bytes()).map_err(|error| unwritable(path, error))?;
    }

    let changes: Vec<_> =
        recorded.iter().flat_map(|old| ran.iter().flat_map(|(result, now)| old.changes(&result.name, now))).collect();
    changes.iter().for_each(|(_, line)| output.print(&format!("{line}\n")));
    if let Some(path) = args.baseline.as_ref().filter(|_| args.bless || recorded.is_none()) {
        let mut baseline = recorded.filter(|_| chosen.len() < all.len()).unwrap_or_else(Baseline::empty);
        baseline.tests.extend(ran.iter().map(|(result, now)| (result.name.clone(), now.clone())));
        baseline.write(path).map_err(|error| unwritable(path, error))?;
    }
    let regressed = !args.bless && changes.iter().any(|(change, _)| *change == Change::Regressed);
    Ok(u8::from(regressed || results.iter().any(|result| result.failure.is_some())))
}
