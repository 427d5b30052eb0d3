//! Paths into parsed modules.

use super::files::{File, Files, LoadError, Question};
use crate::core::Options;
use crate::library;
use crate::project::{Build, Scope};
use crate::source::{Diagnostic, Name, Severity, SourceMap, Span, Text, Word, identity};
use crate::syntax::ast::{Ident, Import, Module};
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
    pub build: Build,
    /// Liquid Haskell's flags, which come before each module's.
    pub liquid_flags: Vec<String>,
    /// The only file to load with its imports, as the projects of `paths` compile it.
    pub focus: Option<PathBuf>,
    /// The text that GHC has made of the one file in `paths`.
    pub handed: Option<String>,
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
    imports: Vec<Question>,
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
        for question in &self.imports {
            files.all.get(question.importer)?;
            _ = files.resolve(question.clone());
        }
        files.embed_imports();
        (files.digest() == self.digest).then_some(files.plan.reader.sources)
    }
}

fn load_from(files: &mut Files, request: &Request) -> Loaded {
    files.open_roots();
    let mut diagnostics = Vec::new();

    // The user's modules come first, since they decide how much of the library is parsed.
    let mut parsed = BTreeMap::new();
    let mut wave: Vec<usize> =
        (0..files.all.len()).filter(|index| files.all[*index].root && !files.all[*index].library).collect();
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
        false => {
            let extensions = parsed.values().flat_map(|module| &module.ast.extensions).map(|name| name.as_str());
            library::prune(&whole, parsed.keys().map(|index| files.all[*index].text.text.as_str()).chain(extensions))
        }
    };
    let asts = parse_all(&files.all, embedded.into_iter().zip(&texts).collect(), &mut diagnostics);
    parsed.extend(asts.into_iter().map(|(index, ast)| (index, link(files, index, ast, &mut diagnostics))));

    for Parsed { ast, imports } in parsed.values_mut() {
        // A boot file stands for the module there, and is not read.
        imports.iter_mut().zip(&ast.imports).filter(|(_, import)| import.source).for_each(|(target, _)| *target = None);
    }
    let order = dependency_order(&files.all, &mut parsed, &mut diagnostics);
    let position: BTreeMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let modules = order.iter().filter_map(|index| {
        let (file, Parsed { ast, imports }) = (&files.all[*index], parsed.remove(index)?);
        Some(LoadedModule {
            name: file.name.clone(),
            file: file.id,
            options: options(file, &ast, files.sources(), request, &mut diagnostics),
            ast,
            library: file.library,
            root: file.root,
            imports: imports.into_iter().map(|import| import.map(|index| position[&index])).collect(),
        })
    });
    let modules: Vec<LoadedModule> = modules.collect();
    let checked =
        modules.iter().filter(|module| !module.library && !module.options.left_out && !files.passed_over.is_empty());
    let checked: Vec<_> = checked.map(|module| identity(&files.sources().file(module.file).path)).collect();
    let imported =
        modules.iter().filter(|module| module.options.left_out).map(|module| &files.sources().file(module.file).path);
    let unchecked =
        files.passed_over.iter().chain(imported).map(|path| identity(path)).filter(|path| !checked.contains(path));
    let left_out = unchecked.collect::<std::collections::BTreeSet<_>>().len();
    diagnostics.splice(0..0, files.plan.reader.diagnostics.iter().cloned());
    Loaded { modules, sources: files.sources().clone(), diagnostics, left_out }
}

fn header_span(file: &File, ast: &Module) -> Span {
    ast.name.as_ref().map_or(Span { file: file.id, start: 0, end: 0 }, |name| name.span)
}

/// What the command line, the manifest and the pragmas ask of a module's check, in that order.
fn options(
    file: &File,
    ast: &Module,
    sources: &SourceMap,
    request: &Request,
    diagnostics: &mut Vec<Diagnostic>,
) -> Options {
    let placed = |(text, span): Word| (text, span.unwrap_or(header_span(file, ast)));
    let given = request.liquid_flags.iter().filter(|_| !file.library).map(|flag| (flag.clone(), None));
    let flags: Vec<_> = given.chain(file.flags.liquid_flags.clone()).map(placed).chain(ast.flags.clone()).collect();
    let is_literate = sources.file(file.id).is_literate();
    if let Some((program, _)) = file.flags.rewriter(is_literate) {
        let message = format!("GHC compiles what `{program}` makes of this module, and lhfluid does not run it");
        diagnostics.push(
            Diagnostic::new(Severity::Error, "unsupported", message).label(header_span(file, ast), "this module"),
        );
    }
    Options {
        left_out: request.build.scope == Scope::Plugin && !file.library && !file.flags.liquid,
        caveats: file.flags.caveats(is_literate).into_iter().map(placed).collect(),
        ..syntax::options(&flags, diagnostics)
    }
}

fn parse_all(files: &[File], texts: Vec<(usize, &Text)>, diagnostics: &mut Vec<Diagnostic>) -> Vec<(usize, Module)> {
    let parse = |(index, text): (usize, &Text)| {
        let (file, mut diagnostics) = (&files[index], files[index].diagnostics.clone());
        let mut ast = syntax::parse(text, &file.flags.extensions, file.library, &mut diagnostics);
        let span = header_span(file, &ast);
        let main = file.flags.main.as_deref().and_then(|main| main.rsplit('.').next());
        ast.foreign_exports.extend(main.map(|name| Ident::new(name, span)));
        let decides =
            |name: &&Name| matches!(name.as_str(), "ImplicitPrelude" | "NoImplicitPrelude" | "RebindableSyntax");
        let implicit = file.flags.extensions.iter().rfind(decides).is_none_or(|name| name == "ImplicitPrelude");
        if implicit && file.name != "Prelude" && ast.imports.iter().all(|import| import.module != "Prelude") {
            ast.imports.push(Import {
                module: "Prelude".into(),
                qualified: false,
                alias: None,
                hiding: false,
                names: None,
                package: None,
                source: false,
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
        files
            .resolve(Question { importer: index, module: import.module.clone(), package: import.package.clone() })
            .map_err(report)
            .ok()
            .flatten()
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
