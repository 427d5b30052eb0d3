//! `lhfluid` as GHC's preprocessor, which is run as `lhfluid ORIGINAL INPUT OUTPUT OPTIONS...`.

use super::args::Preprocess;
use crate::driver::{self, Progress, Request};
use crate::report;
use crate::source::Encoding;
use crate::syntax::lex::{self, Kind};
use std::ffi::OsString;
use std::path::Path;

/// GHC gives its preprocessor's output this extension.
pub fn is_invocation(args: &[OsString]) -> bool {
    args.get(3).and_then(|output| Path::new(output).extension()).is_some_and(|extension| extension == "hspp")
}

pub fn run(args: &Preprocess) -> u8 {
    let failed = |path: &Path, error| {
        eprintln!("lhfluid: {}: {error}", path.display());
        2
    };
    let handed = match std::fs::read(&args.input) {
        Ok(bytes) => Encoding::decode(&bytes).0,
        Err(error) => return failed(&args.input, error),
    };
    let passed = for_ghc(&args.original, &handed);
    let mut request = Request { handed: Some(handed), ..args.building.request(std::slice::from_ref(&args.original)) };
    request.build.ghc_arguments.splice(0..0, compiler_arguments().unwrap_or_default());
    let options = driver::Options { deny_assumptions: args.deny_assumptions, ..args.proving.options() };
    let report = driver::check(&request, &options, &Progress::default());
    eprint!("{}", report::ghc(&report));
    match report.exit_code() {
        0 => std::fs::write(&args.output, passed).map_or_else(|error| failed(&args.output, error), |()| 0),
        code => code,
    }
}

/// The arguments of the GHC that runs us. It does not pass them on, though `-XStrict` changes what the text means, and
/// `-D` what its imports do. Only Linux tells them.
fn compiler_arguments() -> Option<Vec<String>> {
    let line = std::fs::read(format!("/proc/{}/cmdline", std::os::unix::process::parent_id())).ok()?;
    let line = String::from_utf8_lossy(&line);
    let mut words = line.split('\0');
    Path::new(words.next()?).file_name()?.to_str()?.starts_with("ghc").then_some(())?;
    let expand = |word: &str| match word.strip_prefix('@').and_then(|file| std::fs::read_to_string(file).ok()) {
        Some(text) => text.lines().map(unescaped).collect(),
        None => vec![word.to_owned()],
    };
    Some(words.flat_map(expand).collect())
}

/// A line of a response file, in which a backslash protects the next character.
fn unescaped(line: &str) -> String {
    let mut chars = line.chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })).collect()
}

/// The same lines and columns under the original's name, with every annotation a comment.
fn for_ghc(original: &Path, text: &str) -> String {
    let mut passed = text.to_owned();
    for token in lex::tokens(text).filter(|token| token.kind == Kind::Annotation && token.text.starts_with("<-@")) {
        let range = token.range();
        passed.replace_range(range.start..range.start + 1, "{");
        if token.text.ends_with("@->") {
            passed.replace_range(range.end - 1..range.end, "}");
        }
    }
    let name = original.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"");
    format!("{{-# LINE 1 \"{name}\" #-}}\n{passed}")
}
