//! `cabal.project` and `stack.yaml`: which packages are built together, with what flags, by which compiler.

use super::compiler::Compiler;
use super::component::{dependency, options};
use super::condition::Facts;
use super::outline::{self, Entry};
use super::package::has_manifest;
use super::version::Range;
use super::yaml::{self, Node};
use super::{Build, Fault, Reader, Result};
use crate::source::{Span, Word, folder_of, tidy, words};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The name under which settings for every local package are kept.
const EVERY: &str = "*";
/// How many files a `cabal.project` may import.
const MAX_IMPORTS: usize = 64;

#[derive(Default)]
pub struct Workspace {
    pub file: Option<PathBuf>,
    /// Folders and `.cabal` files.
    pub members: Vec<PathBuf>,
    /// The members that are not there. They matter only to a run on the whole workspace.
    pub missing: Vec<Fault>,
    pub compiler: Compiler,
    /// The versions that its constraints allow.
    pub bounds: Vec<(String, Range)>,
    flags: Vec<(String, (String, bool))>,
    arguments: Vec<(String, Word)>,
}

impl Workspace {
    /// What a package that no workspace lists is built with.
    pub fn none(build: &Build) -> Workspace {
        Workspace { compiler: build.ghc_version.clone().map(Compiler).unwrap_or_default(), ..Workspace::default() }
    }

    pub fn read(folder: &Path, build: &Build, reader: &mut Reader) -> Option<Workspace> {
        let path =
            ["cabal.project", "stack.yaml"].map(|name| tidy(&folder.join(name))).into_iter().find(|it| it.is_file())?;
        let mut workspace = Workspace { file: Some(path.clone()), ..Workspace::none(build) };
        let result = match path.ends_with("stack.yaml") {
            true => reader
                .read(&path)
                .map_or(Ok(()), |file| workspace.read_stack(&yaml::parse(file, reader)?, folder, build)),
            false => workspace.read_cabal(&path, build, reader),
        };
        reader.accept(result);
        Some(workspace)
    }

    pub fn flags_for<'a>(&'a self, package: &'a str) -> impl Iterator<Item = &'a (String, bool)> {
        settings_for(&self.flags, package)
    }

    pub fn arguments_for(&self, package: &str) -> Vec<Word> {
        settings_for(&self.arguments, package).cloned().collect()
    }

    fn use_compiler(&mut self, name: &str, build: &Build) {
        if let Some(compiler) = Compiler::named(name).filter(|_| build.ghc_version.is_none()) {
            self.compiler = compiler;
        }
    }

    fn read_cabal(&mut self, path: &Path, build: &Build, reader: &mut Reader) -> Result<()> {
        let mut imports = 0;
        let companions = ["project.freeze", "project.local"].map(|extension| path.with_extension(extension));
        for file in [path.to_owned()].iter().chain(companions.iter().filter(|file| file.is_file())) {
            self.read_project(file, folder_of(path), build, reader, &mut imports)?;
        }
        if self.members.is_empty() && self.missing.is_empty() && has_manifest(folder_of(path)) {
            self.members.push(folder_of(path).into());
        }
        Ok(())
    }

    fn read_project(
        &mut self,
        path: &Path,
        root: &Path,
        build: &Build,
        reader: &mut Reader,
        imports: &mut usize,
    ) -> Result<()> {
        let Some(file) = reader.read(path) else { return Ok(()) };
        let entries = outline::parse(file, &reader.sources.file(file).text)?;
        outline::field(&entries, "with-compiler").into_iter().for_each(|entry| self.use_compiler(&entry.text, build));
        let ghc = self.compiler.0.clone();
        let facts = Facts { ghc: &ghc, flags: &BTreeMap::new() };
        for entry in facts.select(&entries)?.taken {
            match (entry.name.as_str(), &entry.body) {
                ("packages" | "optional-packages", None) => {
                    for pattern in entry.items().into_iter().flat_map(|item| words(item, false)) {
                        self.add_members(root, &pattern, (entry.name == "packages").then_some(entry.span));
                    }
                }
                ("import", None) if entry.text.contains("://") => {
                    reader.warn(entry.fault("this import is not fetched"))
                }
                ("import", None) if *imports == MAX_IMPORTS => return Err(entry.fault("the project imports itself")),
                ("import", None) => {
                    *imports += 1;
                    self.read_project(&tidy(&folder_of(path).join(entry.text.trim())), root, build, reader, imports)?;
                }
                ("constraints", None) => entry.items().into_iter().for_each(|item| self.constrain(item)),
                ("package" | "program-options", Some(body)) => {
                    let package = if entry.name == "package" { &entry.text } else { EVERY };
                    facts.select(body)?.taken.into_iter().for_each(|field| self.set(package, field));
                }
                _ => self.set(EVERY, entry),
            }
        }
        Ok(())
    }

    fn set(&mut self, package: &str, field: &Entry) {
        match field.name.as_str() {
            "flags" => self.flags.extend(field.words().iter().map(|word| (package.into(), flag_setting(word)))),
            "ghc-options" | "ghc-option" => {
                self.arguments.extend(options(field).into_iter().map(|word| (package.into(), word)))
            }
            _ => {}
        }
    }

    /// `p +a -b`, or `any.p == 1.2`.
    fn constrain(&mut self, constraint: &str) {
        let constraint = constraint.strip_prefix("any.").unwrap_or(constraint);
        let mut words = constraint.split_whitespace();
        match (dependency(constraint), words.next()) {
            (Some(bound), _) => self.bounds.push((bound.package, bound.range)),
            (_, Some(package)) => self.flags.extend(words.map(|word| (package.into(), flag_setting(word)))),
            _ => {}
        }
    }

    fn read_stack(&mut self, node: &Node, root: &Path, build: &Build) -> Result<()> {
        let named = ["resolver", "snapshot", "compiler"].into_iter().filter_map(|key| node.get(key)?.text().ok());
        named.for_each(|name| self.use_compiler(name, build));
        if node.get("packages").is_none() {
            self.members.push(tidy(root));
        }
        for item in node.get("packages").map_or(&[][..], Node::items) {
            // Old versions of Stack list dependencies here too.
            if item.get("extra-dep").and_then(Node::truth) != Some(true) {
                match item.get("location").unwrap_or(item).text() {
                    Ok(folder) => self.add_members(root, &globset::escape(folder), Some(item.span)),
                    Err(_) => {
                        self.missing.push(Fault::new(item.span, "this package is not fetched, so it is not checked"))
                    }
                }
            }
        }
        for (package, flags) in node.get("flags").map_or(&[][..], Node::pairs) {
            for (flag, value) in flags.pairs() {
                let value = value.truth().ok_or_else(|| Fault::new(value.span, "a flag is `true` or `false`"))?;
                self.flags.push((package.clone(), (flag.to_lowercase(), value)));
            }
        }
        for (target, given) in node.get("ghc-options").map_or(&[][..], Node::pairs) {
            let package = if target.starts_with('$') { EVERY } else { target };
            let arguments = words(&given.texts()?.join(" "), false);
            self.arguments.extend(arguments.into_iter().map(|word| (package.into(), (word, Some(given.span)))));
        }
        Ok(())
    }

    /// Adds the packages that match a glob. With a span, one is required.
    fn add_members(&mut self, root: &Path, pattern: &str, required: Option<Span>) {
        let mut paths = vec![if pattern.starts_with('/') { "/".into() } else { root.to_owned() }];
        for part in pattern.split('/').filter(|part| !part.is_empty()) {
            let glob =
                globset::Glob::new(part).ok().filter(|_| part.contains(['*', '{', '['])).map(|it| it.compile_matcher());
            let inside = |folder: &PathBuf| match &glob {
                Some(glob) => {
                    let names = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
                    let visible = names.filter(|name| !name.as_encoded_bytes().starts_with(b"."));
                    visible.filter(|name| glob.is_match(name)).map(|name| folder.join(name)).collect()
                }
                None => vec![folder.join(part)],
            };
            paths = paths.iter().flat_map(inside).collect();
        }
        paths.retain(|path| has_manifest(path) || path.is_file() && path.extension().is_some_and(|it| it == "cabal"));
        paths.sort();
        if let Some(span) = required.filter(|_| paths.is_empty()) {
            self.missing.push(Fault::new(span, format!("there is no package at `{pattern}`, so it is not checked")));
        }
        self.members.extend(paths.iter().map(|path| tidy(path)));
    }
}

/// Those for every package, and then those for this one.
fn settings_for<'a, T>(settings: &'a [(String, T)], package: &'a str) -> impl Iterator<Item = &'a T> {
    let of = move |wanted| settings.iter().filter(move |(name, _)| name == wanted).map(|(_, setting)| setting);
    of(EVERY).chain(of(package))
}

/// `a` and `+a` set a flag, and `-a` clears it.
pub fn flag_setting(word: &str) -> (String, bool) {
    (word.trim_start_matches(['+', '-']).to_lowercase(), !word.starts_with('-'))
}
