//! `--only` and `--scope annotated`: which declarations a run is about, and a report of those alone.

use crate::core::{Def, Global, Refinement, Shape, SpecType};
use crate::driver::load::owners::{decl_at, functions_of};
use crate::report::Report;
use crate::source::{Diagnostic, Name, Severity, Span};
use crate::syntax::Loaded;
use crate::syntax::ast::DeclKind;
use crate::syntax::lex;
use crate::verify::{Subject, Verdict, Verifier};
use rustc_hash::FxHashSet;

/// The user's globals with these names, and all the subjects of the modules with these names.
pub fn select(verifier: &Verifier, names: &[String], diagnostics: &mut Vec<Diagnostic>) -> Vec<Subject> {
    let program = verifier.program();
    let mut selected = Vec::new();
    for name in names {
        let before = selected.len();
        for module in program.module_ids().filter(|&module| !program.module(module).library) {
            let qualifier = format!("{}.", program.module(module).name);
            let bare = name.strip_prefix(&qualifier).unwrap_or(name).trim_start_matches('(').trim_end_matches(')');
            selected.extend(
                program
                    .globals_of(module)
                    .filter(|(_, global)| global.name == bare && global.marks.local_of.is_none())
                    .map(|(id, _)| Subject::Global(id)),
            );
            if program.module(module).name == name {
                selected.extend(verifier.subjects().filter(|subject| subject.module() == module));
            }
        }
        if selected.len() == before {
            diagnostics.push(Diagnostic::new(Severity::Error, "usage", format!("no declaration is named `{name}`")));
        }
    }
    selected
}

pub fn is_refined(ty: &SpecType) -> bool {
    let mut found = false;
    ty.for_each_refinement(&mut |refinement| found |= !matches!(refinement, Refinement::Hole));
    found
}

/// Whether a caller must prove something: an argument is refined, here or in a function that is returned.
fn asks(ty: &SpecType) -> bool {
    match &ty.shape {
        Shape::Fun(_, argument, result) => is_refined(argument) || asks(result),
        Shape::App(_, arguments, _) => arguments.iter().any(asks),
        Shape::Forall(_, body) => asks(body),
    }
}

/// What has an annotation, and what must meet one that the user wrote elsewhere.
pub fn annotated(loaded: &Loaded, verifier: &Verifier) -> Vec<Subject> {
    let program = verifier.program();
    let users = || program.modules.iter().filter(|module| !module.library);
    let assumed = users().flat_map(|module| &module.assumed_specs).filter(|(_, spec)| asks(&spec.ty));
    let mut demanding: FxHashSet<Subject> = assumed.map(|(id, _)| Subject::Global(*id)).collect();
    let built = users().flat_map(|module| &module.invariants).filter(|invariant| invariant.using);
    demanding.extend(built.filter_map(|invariant| Some(Subject::Data(invariant.ty.as_data()?.0))));
    let subjects = || verifier.subjects().filter(|subject| !program.module(subject.module()).library);
    demanding.extend(subjects().filter(|subject| match *subject {
        Subject::Global(id) => {
            program.global(id).spec.as_ref().is_some_and(|spec| asks(&spec.ty) || !spec.bounds.is_empty())
        }
        Subject::Data(id) => {
            program.data(id).constructors.iter().flat_map(|con| &con.spec).any(|spec| is_refined(&spec.ty))
        }
        _ => false,
    }));
    let names = |subject: &Subject| match *subject {
        Subject::Data(id) => program.data(id).constructors.iter().map(|con| con.name.clone()).collect(),
        _ => vec![verifier.describe(*subject).0],
    };
    let demanding_names: FxHashSet<Name> = demanding.iter().flat_map(names).collect();
    let marked = |module: &crate::syntax::LoadedModule| -> FxHashSet<Name> {
        let annotations = module.ast.decls.iter().filter(|decl| matches!(decl.kind, DeclKind::Annotation(_)));
        annotations.flat_map(functions_of).map(|name| name.name.clone()).collect()
    };
    let marked: Vec<_> = loaded.modules.iter().map(marked).collect();
    let has_annotation = |global: &Global, subject: Subject| {
        // Code that could not be read may call anything that its text names.
        let is_unread = matches!(global.def, Def::Broken) || global.marks.unread;
        let text = decl_at(&loaded.modules[subject.module().0 as usize], global.span).filter(|_| is_unread);
        let mut words = lex::tokens(text.map_or("", |decl| loaded.sources.text(decl.span)));
        let mut has_local_spec = false;
        global.code().into_iter().for_each(|code| {
            code.walk(&mut |expr| has_local_spec |= expr.bindings().iter().any(|it| it.spec.is_some()))
        });
        let method = global.marks.implements.iter().map(|implements| implements.method);
        global.spec.is_some()
            || global.logic != crate::core::Logic::Hidden
            || has_local_spec
            || marked[subject.module().0 as usize].contains(&global.name)
            || method.into_iter().any(|id| program.global(id).spec.is_some() && !program.module(id.0).library)
            || words
                .any(|word| word.kind == lex::Kind::Annotation || demanding_names.contains(lex::unqualified(word.text)))
    };
    let is_selected = |subject: &Subject| match *subject {
        Subject::Global(id) => {
            has_annotation(program.global(id), *subject) || verifier.needs(*subject).any(|it| demanding.contains(&it))
        }
        Subject::Invariant(..) => true,
        _ => demanding.contains(subject),
    };
    subjects().filter(is_selected).collect()
}

/// Leaves the declarations that are `wanted`, and the failures that they rest on. `causes` keep some from being checked.
pub fn narrow(
    loaded: &Loaded,
    wanted: &FxHashSet<Span>,
    causes: &[Span],
    keeps_annotations: bool,
    report: &mut Report,
) {
    let chosen = || report.declarations.iter().filter(|declaration| wanted.contains(&declaration.span));
    let is_blocked = chosen().any(|declaration| declaration.verdict == Verdict::Unsupported);
    let trusted: FxHashSet<Span> = chosen().flat_map(|it| &it.assumptions).map(|assumption| assumption.span).collect();
    let failed = report.declarations.iter().filter(|it| it.verdict > Verdict::Assumed && trusted.contains(&it.span));
    let kept: FxHashSet<Span> = failed.map(|it| it.span).chain(wanted.iter().chain(causes).copied()).collect();
    report.declarations.retain(|declaration| kept.contains(&declaration.span));
    let holder = |span: Span| decl_at(loaded.modules.iter().find(|module| module.file == span.file)?, span);
    report.diagnostics.retain(|diagnostic| {
        let decl = diagnostic.span().and_then(holder);
        let is_annotation = decl.is_some_and(|decl| matches!(decl.kind, DeclKind::Annotation(_)));
        match diagnostic.subject.filter(|subject| subject.end > 0) {
            _ if keeps_annotations && is_annotation && diagnostic.severity != Severity::Failure => true,
            Some(subject) => kept.contains(&subject),
            // It is in a type or a class, or about the whole file.
            None if decl.is_some() => is_blocked && diagnostic.severity == Severity::Error,
            None => keeps_annotations || diagnostic.code != "expectation",
        }
    });
}
