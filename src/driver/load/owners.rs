//! Which top-level function a piece of a module's text is about.

use crate::core::Program;
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::annotation::ast::{Annotation, Mark};
use crate::syntax::ast::{Decl, DeclKind, Ident};
use crate::syntax::{Loaded, LoadedModule};

/// The functions that a declaration defines, or says something of that concerns only them and their callers.
pub fn functions_of(decl: &Decl) -> &[Ident] {
    match &decl.kind {
        DeclKind::Function(name, _) => std::slice::from_ref(name),
        DeclKind::Signature(names, _) => names,
        DeclKind::Broken { values, types } if types.is_empty() => values,
        DeclKind::Annotation(annotation) => match &**annotation {
            Annotation::Signature(signature) => &signature.names,
            Annotation::Broken { values, types } if types.is_empty() => values,
            Annotation::RewriteWith(name, _)
            | Annotation::Mark(
                Mark::Reflect | Mark::Inline | Mark::Lazy | Mark::Ignore | Mark::Fail | Mark::Ple,
                name,
            ) => std::slice::from_ref(name),
            _ => &[],
        },
        _ => &[],
    }
}

/// The top-level declaration that holds the start of a span.
pub fn decl_at(module: &LoadedModule, span: Span) -> Option<&Decl> {
    module.ast.decls.iter().find(|decl| decl.span.contains(Span { end: span.start, ..span }))
}

/// Gives each diagnostic that lacks a subject the function or method that it is in.
pub fn attribute(loaded: &Loaded, program: &Program, diagnostics: &mut [Diagnostic]) {
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.subject.is_none()) {
        let Some(span) = diagnostic.span() else { continue };
        let Some((source, module)) = loaded.modules.iter().zip(&program.modules).find(|(it, _)| it.file == span.file)
        else {
            continue;
        };
        let named = decl_at(source, span).and_then(|decl| functions_of(decl).first());
        let by_name = named
            .and_then(|name| module.globals.iter().find(|it| it.name == name.name && it.marks.implements.is_none()));
        let by_place = || module.globals.iter().find(|global| global.extent.contains(span));
        diagnostic.subject = by_name.or_else(by_place).map(|global| global.span);
    }
}

/// Notes the module that raised these diagnostics, in those that point elsewhere.
pub fn raised_by(file: FileId, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let elsewhere = diagnostics.iter_mut().filter(|diagnostic| diagnostic.span().is_none_or(|span| span.file != file));
    elsewhere.for_each(|diagnostic| diagnostic.subject = Some(Span { file, start: 0, end: 0 }));
    diagnostics
}
