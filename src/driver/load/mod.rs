//! Paths into parsed modules.

pub(super) mod files;
pub(super) mod frontend;
pub(super) mod owners;
pub(super) mod survey;

use crate::core::Options;
use crate::library;
use crate::project::Build;
use crate::report::{Omitted, Report};
use crate::source::{Diagnostic, Severity, Span, Text, Word};
use crate::syntax::ast::{Ident, Import, Module};
use crate::syntax::{self, Loaded, LoadedModule};
use files::{File, LoadError};
use owners::raised_by;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use survey::Survey;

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
    text: Arc<Text>,
    ast: Module,
    imports: Vec<Option<usize>>,
}

/// Reads and parses the requested modules and all that they import.
pub fn load(request: &Request) -> Loaded {
    Survey::new(request).load(None)
}

impl Survey<'_> {
    /// A report of nothing but what is wrong with the project.
    pub fn report(&self) -> Report {
        let (sources, diagnostics) = (self.files.sources().clone(), self.files.plan.reader.diagnostics.clone());
        Report {
            sources,
            diagnostics,
            omitted: Omitted { modules: self.left_out(), ..Omitted::default() },
            ..Report::default()
        }
    }

    /// Parses the modules of a slice, or else all. Either way, the library is cut down for all.
    pub fn load(&mut self, slice: Option<&BTreeSet<usize>>) -> Loaded {
        let (mut parsed, mut diagnostics) = (BTreeMap::new(), Vec::new());
        let mut wave: Vec<usize> =
            self.links.keys().copied().filter(|it| slice.is_none_or(|slice| slice.contains(it))).collect();
        while !wave.is_empty() {
            let texts = wave.iter().map(|index| (*index, self.files.all[*index].text.clone())).collect();
            self.parse(texts, &mut parsed, &mut diagnostics);
            // The parser has the last word on what a module imports.
            for index in &wave {
                let (surveyed, found) = (self.links.entry(*index).or_default(), &parsed[index].imports);
                surveyed.take_if(|surveyed| surveyed != found);
            }
            wave = wave.iter().flat_map(|index| parsed[index].imports.iter().flatten().copied()).collect();
            wave.retain(|index| !self.files.all[*index].library && !parsed.contains_key(index));
            wave.sort_unstable();
            wave.dedup();
        }
        self.files.embed_imports();
        self.parse(self.library(), &mut parsed, &mut diagnostics);

        for Parsed { ast, imports, .. } in parsed.values_mut() {
            // A boot file stands for the module there, and is not read.
            imports
                .iter_mut()
                .zip(&ast.imports)
                .filter(|(_, import)| import.source)
                .for_each(|(target, _)| *target = None);
        }
        let order = dependency_order(&self.files.all, &mut parsed, &mut diagnostics);
        let position: BTreeMap<usize, usize> = order.iter().copied().zip(0..).collect();
        let modules = order.iter().filter_map(|index| {
            let (file, Parsed { text, ast, imports }) = (&self.files.all[*index], parsed.remove(index)?);
            Some(LoadedModule {
                name: file.name.clone(),
                file: file.id,
                options: self.options(file, &ast, &mut diagnostics),
                text,
                ast,
                library: file.library,
                root: file.root,
                imports: imports.into_iter().map(|import| import.map(|index| position[&index])).collect(),
            })
        });
        let (modules, report) = (modules.collect(), self.report());
        Loaded {
            modules,
            sources: report.sources,
            diagnostics: [report.diagnostics, diagnostics].concat(),
            left_out: report.omitted.modules,
        }
    }

    /// The embedded modules, with only what the user's may need.
    fn library(&self) -> Vec<(usize, Arc<Text>)> {
        let all = &self.files.all;
        let embedded: Vec<usize> = (0..all.len()).filter(|index| all[*index].library).collect();
        let whole: Vec<&Text> = embedded.iter().map(|index| &*all[*index].text).collect();
        let users = self.links.keys().map(|index| &all[*index]);
        let texts = match self.request.library {
            true => whole.into_iter().cloned().collect(),
            false => library::prune(&whole, users.flat_map(words)),
        };
        embedded.into_iter().zip(texts.into_iter().map(Arc::new)).collect()
    }

    fn parse(
        &mut self,
        texts: Vec<(usize, Arc<Text>)>,
        parsed: &mut BTreeMap<usize, Parsed>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let asts: Vec<_> = texts.par_iter().map(|(index, text)| parse(&self.files.all[*index], text)).collect();
        for ((index, text), (ast, errors)) in texts.into_iter().zip(asts) {
            diagnostics.extend(errors);
            let resolve = |import: &Import| {
                let report = |error| diagnostics.push(Diagnostic::from(error).label(import.span, "imported here"));
                self.files.resolve(index, &import.module, import.package.as_deref()).map_err(report).ok().flatten()
            };
            parsed.insert(index, Parsed { imports: ast.imports.iter().map(resolve).collect(), text, ast });
        }
    }

    /// What the command line, the manifest and the pragmas ask of a module's check, in that order.
    fn options(&self, file: &File, ast: &Module, diagnostics: &mut Vec<Diagnostic>) -> Options {
        let placed = |(text, span): Word| (text, span.unwrap_or(header_span(file, ast)));
        let given = self.request.liquid_flags.iter().filter(|_| !file.library).map(|flag| (flag.clone(), None));
        let flags: Vec<_> = given.chain(file.flags.liquid_flags.clone()).map(placed).chain(ast.flags.clone()).collect();
        let (is_literate, mut found) = (self.files.sources().file(file.id).is_literate(), Vec::new());
        if let Some((program, _)) = file.flags.rewriter(is_literate) {
            let message = format!("GHC compiles what `{program}` makes of this module, and lhfluid does not run it");
            found.push(
                Diagnostic::new(Severity::Error, "unsupported", message).label(header_span(file, ast), "this module"),
            );
        }
        let options = syntax::options(&flags, &mut found);
        diagnostics.extend(raised_by(file.id, found));
        let caveats = file.flags.caveats(is_literate).into_iter().map(placed).collect();
        Options { left_out: self.is_left_out(file), caveats, ..options }
    }
}

/// What decides which parts of the library a module needs.
fn words(file: &File) -> impl Iterator<Item = &str> {
    file.flags.extensions.iter().map(|name| name.as_str()).chain([file.text.text.as_str()])
}

fn header_span(file: &File, ast: &Module) -> Span {
    ast.name.as_ref().map_or(Span { file: file.id, start: 0, end: 0 }, |name| name.span)
}

fn parse(file: &File, text: &Text) -> (Module, Vec<Diagnostic>) {
    let mut diagnostics = file.diagnostics.clone();
    let mut ast = syntax::parse(text, &file.flags.extensions, file.library, &mut diagnostics);
    let span = header_span(file, &ast);
    let main = file.flags.main.as_deref().and_then(|main| main.rsplit('.').next());
    ast.foreign_exports.extend(main.map(|name| Ident::new(name, span)));
    if file.has_implicit_prelude() && ast.imports.iter().all(|import| import.module != "Prelude") {
        let (qualified, alias, hiding, names, package, source) = Default::default();
        ast.imports.push(Import { module: "Prelude".into(), qualified, alias, hiding, names, package, source, span });
    }
    (ast, raised_by(file.id, diagnostics))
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
