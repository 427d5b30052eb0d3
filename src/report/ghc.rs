//! Diagnostics as GHC writes its own, for the tools that read a build's output.

use super::Report;
use super::short::{heading, place};
use std::fmt::Write;

pub fn ghc(report: &Report) -> String {
    let mut text = String::new();
    for diagnostic in &report.diagnostics {
        _ = writeln!(text, "\n{}", heading(report, diagnostic));
        let others = diagnostic.labels.iter().skip(1).map(|(span, label)| format!("{label}: {}", place(report, *span)));
        for line in diagnostic.lines().into_iter().map(String::from).chain(others) {
            _ = writeln!(text, "    • {}", line.replace('\n', "\n      "));
        }
    }
    text
}
