//! The text of one file into a module.

use super::annotation::{self, Context};
use super::ast::{Decl, DeclKind, Ident, Module};
use super::blocks::variables;
use super::error::{Problem, SyntaxError};
use super::haskell::{self, Item};
use super::lex::{self, Kind, Token};
use super::repair::{Repaired, repair};
use super::scope::{self, Placed};
use super::{outline, pragma, quasi, refusal, rules};
use crate::source::{Diagnostic, Name, Text};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// Fewer declarations than this are not worth another thread.
const BATCH: usize = 256;

/// Parses a prepared file. `extensions` include those of its pragmas, and `library` admits the library's own annotations.
pub fn parse(text: &Text, extensions: &[Name], library: bool, diagnostics: &mut Vec<Diagnostic>) -> Module {
    let mut module = Module { extensions: extensions.to_vec(), ..Module::default() };
    let mut errors = Vec::new();
    let has_quotes = module.has_extension("TemplateHaskellQuotes");
    let blanked = module.has_extension("QuasiQuotes").then(|| quasi::blank_bodies(text, has_quotes));
    let text = blanked.as_ref().unwrap_or(text);
    let tokens: Vec<Token> = lex::tokens(&text.text).collect();
    let mut comments = Vec::new();
    for token in &tokens {
        match token.kind {
            Kind::Annotation => comments.push((token.inside(), token.column)),
            Kind::Pragma => comments.extend(pragma::read(token, text, &mut module).map(|inside| (inside, 0))),
            Kind::Unclosed => errors.push(Problem::Unclosed("comment").at(text.span(token.start..token.start + 2))),
            _ => {}
        }
    }

    diagnostics.extend(refusal::refused_module(&module.extensions, &tokens, text));

    let source = repair(text, &tokens, &module.extensions);
    let code: Vec<Token> = lex::tokens(&source.code.text).collect();
    let pieces = outline::split(&code);
    read_code(&source, &pieces, &mut module, &mut errors);

    let margin = pieces.last().map_or(0, |piece| piece[0].column);
    let mut context = Context::new(library, module.has_extension("MagicHash"));
    let mut annotations = Vec::new();
    for (inside, column) in comments {
        let parsed = annotation::parse(text, inside, column + 3, &mut context);
        annotations.extend(parsed.into_iter().map(|(annotation, span)| Placed {
            annotation,
            span,
            indented: column > margin,
        }));
    }
    let starts = || code.iter().map(|token| source.code.span(token.range()).start).collect();
    pragma::mark_boot_imports(&tokens, text, &mut module);
    scope::place(&mut module.decls, annotations, &starts);
    rules::read(&tokens, text, margin, &mut module);
    module.flags.extend(context.flags);
    errors.extend(context.errors);
    errors.sort_by_key(|error| error.span);
    diagnostics.extend(errors.into_iter().map(Diagnostic::from));
    module
}

fn read_code(source: &Repaired, pieces: &[&[Token]], module: &mut Module, errors: &mut Vec<SyntaxError>) {
    let read = |batch: &[&[Token]]| -> Vec<_> {
        let mut parser = haskell::parser();
        let refused = |piece| refusal::refused_construct(piece, &module.extensions, &source.code);
        batch
            .iter()
            .map(|piece| refused(piece).map_or_else(|| haskell::parse(&mut parser, source, piece), Err))
            .collect()
    };
    let parsed =
        if pieces.len() <= BATCH { read(pieces) } else { pieces.par_chunks(BATCH).flat_map_iter(read).collect() };
    let mut decls = Vec::new();
    for (piece, items) in pieces.iter().zip(parsed) {
        let items = items.unwrap_or_else(|error| {
            errors.push(error);
            vec![stand_in(piece, &source.code)]
        });
        for item in items {
            match item {
                Item::Header(name, exports) => (module.name, module.exports) = (Some(name), exports),
                Item::Import(import) => module.imports.push(import),
                Item::ForeignExport(name) => module.foreign_exports.push(name),
                Item::Decl(decl) => decls.push(*decl),
            }
        }
    }
    haskell::sign_pattern_synonyms(&mut decls);
    module.decls = drop_broken(haskell::group_clauses(decls));
}

fn stand_in(piece: &[Token], code: &Text) -> Item {
    match piece {
        [keyword, name, ..] if keyword.text == "module" => {
            Item::Header(Ident::new(name.text, code.span(name.range())), None)
        }
        _ => {
            let span = code.span(piece[0].start..piece[piece.len() - 1].range().end);
            Item::Decl(Box::new(Decl { kind: outline::broken(piece, code), span }))
        }
    }
}

/// A function with one broken clause, or a broken signature, is broken as a whole.
fn drop_broken(mut decls: Vec<Decl>) -> Vec<Decl> {
    let is_broken = |decl: &&Decl| matches!(decl.kind, DeclKind::Broken { .. });
    let broken: FxHashSet<Name> =
        decls.iter().filter(is_broken).flat_map(variables).map(|name| name.name.clone()).collect();
    if broken.is_empty() {
        return decls;
    }
    let mut seen = FxHashSet::default();
    for decl in &mut decls {
        if matches!(decl.kind, DeclKind::Function(..) | DeclKind::Pattern(..))
            && variables(decl).iter().any(|name| broken.contains(&name.name))
        {
            decl.kind = DeclKind::Broken { values: variables(decl).into_iter().cloned().collect(), types: Vec::new() };
        }
        if let DeclKind::Broken { values, .. } = &mut decl.kind {
            values.retain(|name| seen.insert(name.name.clone()));
        }
    }
    decls
}
