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
    let request = Request { paths: vec![args.original.clone()], include: args.include.clone(), ..Request::default() };
    let options = driver::Options { deny_assumptions: args.deny_assumptions, ..args.proving.options() };
    let report = driver::check(&request, &options, &Progress::default());
    eprint!("{}", report::ghc(&report));
    if report.exit_code() > 0 {
        return report.exit_code();
    }
    let read = std::fs::read(&args.input).map_err(|error| (&args.input, error));
    let passed = read.map(|bytes| for_ghc(&args.original, &Encoding::decode(&bytes).0));
    match passed.and_then(|text| std::fs::write(&args.output, text).map_err(|error| (&args.output, error))) {
        Ok(()) => 0,
        Err((path, error)) => {
            eprintln!("lhfluid: {}: {error}", path.display());
            2
        }
    }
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
