//! Diagnostics as GHC writes its own, for the tools that read a build's output.

use super::{Position, Report};
use crate::source::Severity;
use std::fmt::Write;

pub fn ghc(report: &Report) -> String {
    let mut text = String::new();
    for diagnostic in &report.diagnostics {
        let place = |span| {
            let Position { file, line, column } = report.position(span);
            format!("{file}:{line}:{column}")
        };
        let severity = if diagnostic.severity == Severity::Warning { "warning" } else { "error" };
        let start = diagnostic.span().map_or("<no location info>".into(), place);
        _ = writeln!(text, "\n{start}: {severity}: [lhfluid::{}]", diagnostic.code);
        let others = diagnostic.labels.iter().skip(1).map(|(span, label)| format!("{label}: {}", place(*span)));
        for line in diagnostic.lines().into_iter().map(String::from).chain(others) {
            _ = writeln!(text, "    • {}", line.replace('\n', "\n      "));
        }
    }
    text
}
