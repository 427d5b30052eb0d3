//! The parsed modules of one run, as the loader hands them to the later stages.

use super::ast;
use crate::core::Options;
use crate::source::{Diagnostic, FileId, Name, SourceMap, Text};
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Loaded {
    pub sources: SourceMap,
    /// Each after those that it imports. The first is `Builtin`.
    pub modules: Vec<LoadedModule>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many of the user's modules are not checked.
    pub left_out: usize,
}

#[derive(Debug)]
pub struct LoadedModule {
    pub name: Name,
    pub file: FileId,
    /// What was parsed.
    pub text: Arc<Text>,
    pub ast: ast::Module,
    pub options: Options,
    /// Part of the embedded library. Unless it is a root too, it holds only what the run may need, so its import and
    /// export lists may name what is absent.
    pub library: bool,
    /// The user asked for it. Other modules are there because they are imported.
    pub root: bool,
    /// For each of `ast.imports`, an index into `Loaded::modules`, unless the module is unknown.
    pub imports: Vec<Option<usize>>,
}
