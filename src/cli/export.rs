//! `lhfluid lib`.

use super::Output;
use crate::library;
use crate::report::Report;
use crate::source::{Diagnostic, Severity};
use std::io::{self, Write};
use std::path::Path;

pub fn run(folder: &Path, output: Output) -> u8 {
    let mut report = Report::default();
    for (module, text) in library::exported() {
        let path = folder.join(module.path);
        match write(&path, &text) {
            Ok(()) => output.print(&format!("{}\n", path.display())),
            Err(error) => report.diagnostics.push(Diagnostic::new(
                Severity::Error,
                "io",
                format!("cannot write `{}`: {error}", path.display()),
            )),
        }
    }
    output.complain(&report)
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    if std::fs::read(path).is_ok_and(|old| !library::is_export(&String::from_utf8_lossy(&old))) {
        return Err(io::Error::other("it holds a module of your own, or an edited copy"));
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut file = std::fs::File::create(path)?;
    file.write_all(text.as_bytes())
}
