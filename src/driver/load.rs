//! Paths into parsed modules.

use super::files::{File, Files, LoadError};
use crate::library;
use crate::source::{Diagnostic, Name, SourceMap, Span, Text};
use crate::syntax::ast::{Import, Module};
use crate::syntax::{self, Loaded, LoadedModule};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What to load.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Files and folders. None means the project in the current folder.
    pub paths: Vec<PathBuf>,
    /// `-i`: more folders to look for imports in.
    pub include: Vec<PathBuf>,
    /// Unsaved texts, which stand in for the files at these paths.
    pub overlay: BTreeMap<PathBuf, String>,
    /// Load every module of the embedded library whole, as a root.
    pub library: bool,
}

/// A parsed file, with the file that each of its imports means.
struct Parsed {
    ast: Module,
    imports: Vec<Option<usize>>,
}

/// Reads and parses the requested modules and all that they import.
pub fn load(request: &Request) -> Loaded {
    load_from(&mut Files::new(request), request)
}

/// What a load looked at, so that another can tell without parsing that it would find the same.
#[derive(Serialize, Deserialize)]
pub struct Trail {
    imports: Vec<(usize, Name)>,
    digest: String,
}

pub fn load_with_trail(request: &Request) -> (Loaded, Trail) {
    let mut files = Files::new(request);
    let loaded = load_from(&mut files, request);
    (loaded, Trail { digest: files.digest(), imports: files.asked })
}

impl Trail {
    /// The files of the request, if they are as they were.
    pub fn retrace(&self, request: &Request) -> Option<SourceMap> {
        let mut files = Files::new(request);
        files.open_roots();
        for (importer, name) in &self.imports {
            files.all.get(*importer)?;
            _ = files.resolve(*importer, name);
        }
        files.embed_imports();
        (files.digest() == self.digest).then_some(files.sources)
    }
}

fn load_from(files: &mut Files, request: &Request) -> Loaded {
    let mut diagnostics: Vec<Diagnostic> = files.open_roots().into_iter().map(Into::into).collect();

    // The user's modules come first, since they decide how much of the library is parsed.
    let mut parsed = BTreeMap::new();
    let mut wave: Vec<usize> = (0..files.all.len()).filter(|index| !files.all[*index].library).collect();
    while !wave.is_empty() {
        let texts: Vec<_> = wave.iter().map(|index| (*index, &files.all[*index].text)).collect();
        let asts = parse_all(&files.all, texts, &mut diagnostics);
        parsed.extend(asts.into_iter().map(|(index, ast)| (index, link(files, index, ast, &mut diagnostics))));
        wave = wave.iter().flat_map(|index| parsed[index].imports.iter().flatten().copied()).collect();
        wave.retain(|index| !files.all[*index].library && !parsed.contains_key(index));
        wave.sort_unstable();
        wave.dedup();
    }

    files.embed_imports();
    let embedded: Vec<usize> = (0..files.all.len()).filter(|index| files.all[*index].library).collect();
    let whole: Vec<&Text> = embedded.iter().map(|index| &files.all[*index].text).collect();
    let texts = match request.library {
        true => whole.into_iter().cloned().collect(),
        false => library::prune(&whole, parsed.keys().map(|index| &files.all[*index].text)),
    };
    let asts = parse_all(&files.all, embedded.into_iter().zip(&texts).collect(), &mut diagnostics);
    parsed.extend(asts.into_iter().map(|(index, ast)| (index, link(files, index, ast, &mut diagnostics))));

    let order = dependency_order(&files.all, &mut parsed, &mut diagnostics);
    let position: BTreeMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let modules = order.iter().filter_map(|index| {
        let (file, Parsed { ast, imports }) = (&files.all[*index], parsed.remove(index)?);
        Some(LoadedModule {
            name: file.name.clone(),
            file: file.id,
            options: syntax::options(&ast.flags, &mut diagnostics),
            ast,
            library: file.library,
            root: file.root,
            imports: imports.into_iter().map(|import| import.map(|index| position[&index])).collect(),
        })
    });
    Loaded { modules: modules.collect(), sources: files.sources.clone(), diagnostics }
}

fn parse_all(files: &[File], texts: Vec<(usize, &Text)>, diagnostics: &mut Vec<Diagnostic>) -> Vec<(usize, Module)> {
    let parse = |(index, text): (usize, &Text)| {
        let (file, mut diagnostics) = (&files[index], files[index].diagnostics.clone());
        let mut ast = syntax::parse(text, &file.settings.extensions, file.library, &mut diagnostics);
        let span = ast.name.as_ref().map_or(Span { file: file.id, start: 0, end: 0 }, |name| name.span);
        ast.flags.splice(0..0, file.settings.flags.iter().map(|flag| (flag.clone(), span)));
        let implicit = !ast.extensions.iter().any(|it| it == "NoImplicitPrelude" || it == "RebindableSyntax");
        if implicit && file.name != "Prelude" && ast.imports.iter().all(|import| import.module != "Prelude") {
            ast.imports.push(Import {
                module: "Prelude".into(),
                qualified: false,
                alias: None,
                hiding: false,
                names: None,
                span,
            });
        }
        ((index, ast), diagnostics)
    };
    let (asts, found): (_, Vec<_>) = texts.into_par_iter().map(parse).unzip();
    diagnostics.extend(found.into_iter().flatten());
    asts
}

fn link(files: &mut Files, index: usize, ast: Module, diagnostics: &mut Vec<Diagnostic>) -> Parsed {
    let resolve = |import: &Import| {
        let report = |error| diagnostics.push(Diagnostic::from(error).label(import.span, "imported here"));
        files.resolve(index, &import.module).map_err(report).ok().flatten()
    };
    Parsed { imports: ast.imports.iter().map(resolve).collect(), ast }
}

/// The library first, and each module after its imports. An import that closes a cycle is reported and cut.
fn dependency_order(
    files: &[File],
    parsed: &mut BTreeMap<usize, Parsed>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<usize> {
    let mut starts: Vec<usize> = parsed.keys().copied().collect();
    starts.sort_by_key(|index| !files[*index].library);
    let (mut order, mut seen, mut done) = (Vec::new(), vec![false; files.len()], vec![false; files.len()]);
    for start in starts {
        // The modules being visited, each with the number of imports that it has followed.
        let mut path = if std::mem::replace(&mut seen[start], true) { vec![] } else { vec![(start, 0)] };
        while let Some((index, next)) = path.pop() {
            let Some(module) = parsed.get_mut(&index).filter(|module| next < module.imports.len()) else {
                done[index] = true;
                order.push(index);
                continue;
            };
            path.push((index, next + 1));
            match module.imports[next] {
                Some(target) if !std::mem::replace(&mut seen[target], true) => path.push((target, 0)),
                Some(target) if !done[target] => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|index| *index != target).chain([target]);
                    let names: Vec<_> = cycle.map(|index| files[index].name.as_str()).collect();
                    let error = Diagnostic::from(LoadError::Cycle(names.join(" -> ")));
                    diagnostics.push(error.label(module.ast.imports[next].span, "this closes the cycle"));
                    module.imports[next] = None;
                }
                _ => {}
            }
        }
    }
    order
}

#[cfg(test)]
mod tests;
