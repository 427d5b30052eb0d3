//! Copies of the proof combinator modules, for GHC. An unedited copy stands for the embedded module.

use super::{Embedded, MODULES};

const HEADER: &str = "-- Written by `lhfluid lib`, which reads its own module instead while this is unedited: ";

/// Each module that GHC cannot find in base, with the text of its copy.
pub fn exported() -> impl Iterator<Item = (&'static Embedded, String)> {
    let modules = MODULES.iter().filter(|module| module.path.starts_with("Language/"));
    modules.map(|module| (module, format!("{HEADER}{}\n{}", checksum(module.text), module.text)))
}

/// Whether some release wrote this text.
pub fn is_export(text: &str) -> bool {
    let parts = text.strip_prefix(HEADER).and_then(|rest| rest.split_once('\n'));
    parts.is_some_and(|(written, rest)| written.trim_end() == checksum(rest))
}

fn checksum(text: &str) -> String {
    blake3::hash(text.replace('\r', "").as_bytes()).to_hex()[..16].into()
}
