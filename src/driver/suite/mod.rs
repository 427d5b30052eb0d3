//! Regression suites: each file of a folder is a test, for the chosen engine and for each that its markers name.

mod markers;

use super::baseline::{Entries, entries};
use super::{Options, Progress, Request, check};
use crate::project::{Build, Plan};
use crate::prove::EngineKind;
use crate::report::{self, TestResult};
use crate::source::{Encoding, Severity};
use clap::ValueEnum;
use markers::{Observed, markers};
use std::path::{Path, PathBuf};

pub struct Test {
    /// The path within the folder.
    pub name: String,
    path: PathBuf,
}

pub fn tests_in(folder: &Path) -> Result<Vec<Test>, String> {
    let build = Build::default();
    let mut plan = Plan::new(&build);
    let mut paths: Vec<_> = plan.roots(folder).into_iter().filter(|file| !file.dormant).map(|file| file.path).collect();
    if let Some(error) = plan.reader.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        return Err(error.message.clone());
    } else if !folder.exists() {
        return Err(format!("there is no folder `{}`", folder.display()));
    }
    paths.dedup();
    let name = |path: &Path| {
        path.strip_prefix(folder).ok().filter(|rest| *rest != Path::new("")).unwrap_or(path).display().to_string()
    };
    Ok(paths.into_iter().map(|path| Test { name: name(&path), path }).collect())
}

impl Test {
    /// One result for each engine. With `bless`, a file whose markers are wrong gets new ones first.
    pub fn run(&self, base: &Request, options: &Options, bless: bool) -> Vec<(TestResult, Entries)> {
        let text = Encoding::decode(&std::fs::read(&self.path).unwrap_or_default()).0;
        let named: std::collections::BTreeSet<&str> =
            markers(&text).iter().filter_map(|marker| marker.engine).collect();
        let mut results = vec![self.run_with(base, options, None, bless)];
        for name in named.into_iter().filter(|name| *name != options.engine.name()) {
            results.push(match EngineKind::from_str(name, false) {
                Ok(engine) => self.run_with(base, &Options { engine, ..options.clone() }, Some(name), bless),
                Err(_) => (
                    TestResult {
                        name: format!("{} [{name}]", self.name),
                        failure: Some("there is no such engine\n".into()),
                    },
                    Entries::new(),
                ),
            });
        }
        results
    }

    fn run_with(&self, base: &Request, options: &Options, label: Option<&str>, bless: bool) -> (TestResult, Entries) {
        let request = Request { paths: vec![self.path.clone()], ..base.clone() };
        let report = check(&request, options, &Progress::default());
        let name = label.map_or(self.name.clone(), |engine| format!("{} [{engine}]", self.name));
        let Some(file) = report.sources.files().find(|file| file.path == self.path) else {
            return (TestResult { name, failure: Some(report::diagnostics(&report, false)) }, Entries::new());
        };
        let kind =
            self.path.ancestors().filter_map(Path::file_name).find(|folder| *folder == "pos" || *folder == "neg");
        let observed = Observed { report: &report, file };
        let mut surprises = observed.surprises(options.engine.name(), kind.is_some_and(|folder| folder == "neg"));
        // A file that cannot be read is mended, not blessed.
        if bless && !surprises.is_empty() && report.exit_code() < 2 {
            match file.save(&observed.blessed(label)) {
                Ok(()) => return self.run_with(base, options, label, false),
                Err(error) => surprises.push(format!("cannot bless it: {error}")),
            }
        }
        let entries = entries(observed.declarations(), None);
        let failure = (!surprises.is_empty())
            .then(|| format!("{}\n\n{}", surprises.join("\n"), report::diagnostics(&report, false)));
        (TestResult { name, failure }, entries)
    }
}
