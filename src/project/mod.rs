//! Paths, manifests and flags into a plan: what a build compiles, and how.

mod cabal;
mod compiler;
mod component;
mod condition;
mod dump;
mod hpack;
mod imports;
mod outline;
mod package;
mod plan;
mod roots;
mod version;
mod workspace;
mod yaml;

pub use dump::line as dump_line;
pub use imports::{Origin, Wanted};
pub use plan::{ComponentId, Plan};
pub use roots::Candidate;
pub use version::Version;
pub use workspace::flag_setting;

use crate::source::{Diagnostic, FileId, Severity, SourceFile, SourceMap, Span};
use std::path::{Path, PathBuf};

/// Which modules are checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Scope {
    /// Every module
    #[default]
    All,
    /// The modules that the build hands to Liquid Haskell
    Plugin,
    /// The declarations that have a spec or must meet one, and what they rest on
    Annotated,
}

/// What the user says of the build.
#[derive(Clone, Debug, Default)]
pub struct Build {
    pub scope: Scope,
    /// Cabal's flags, each with its value.
    pub flags: Vec<(String, bool)>,
    /// Arguments for GHC, which come after the manifest's.
    pub ghc_arguments: Vec<String>,
    pub ghc_version: Option<Version>,
    /// More folders to look for imports in.
    pub import_dirs: Vec<PathBuf>,
}

/// Something in a manifest that cannot be read or obeyed.
#[derive(Clone, Debug)]
struct Fault {
    message: String,
    span: Span,
}

type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Fault {
        Fault { message: message.into(), span }
    }

    fn diagnostic(self, severity: Severity) -> Diagnostic {
        Diagnostic::new(severity, "project", self.message).label(self.span, "here")
    }
}

/// The files that a run has read, and what is wrong with the manifests among them.
#[derive(Default)]
pub struct Reader {
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
}

impl Reader {
    fn read(&mut self, path: &Path) -> Option<FileId> {
        let file = SourceFile::read(path, None).map_err(|error| self.diagnostics.push(error.into())).ok()?;
        Some(self.sources.add(file))
    }

    fn fail(&mut self, fault: Fault) {
        self.diagnostics.push(fault.diagnostic(Severity::Error));
    }

    fn warn(&mut self, fault: Fault) {
        self.diagnostics.push(fault.diagnostic(Severity::Warning));
    }

    fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|fault| self.fail(fault)).ok()
    }
}

/// How deeply the sections, conditions and includes of a manifest may nest.
const MAX_DEPTH: usize = 64;
/// How many entries a manifest may have once what it shares is copied out.
const MAX_ENTRIES: usize = 200_000;
