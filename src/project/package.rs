//! A package's manifest, and the values that a build gives its flags.

use super::cabal::{Description, describe};
use super::compiler::Compiler;
use super::component::Component;
use super::condition::Facts;
use super::workspace::Workspace;
use super::{Build, Reader, Result, Scope, hpack, outline};
use crate::source::{Diagnostic, Severity, Word, folder_of, tidy};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// How many assignments of flags are tried, those that change the fewest first.
const MAX_ASSIGNMENTS: usize = 512;

pub struct Package {
    pub manifest: PathBuf,
    pub description: Description,
    pub flags: BTreeMap<String, bool>,
    pub compiler: Compiler,
    pub components: Vec<Component>,
}

/// The `.cabal` files of a folder, in order.
fn cabal_files(folder: &Path) -> Vec<PathBuf> {
    let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| tidy(&entry.path()));
    let mut found: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|it| it == "cabal") && path.is_file()).collect();
    found.sort();
    found
}

pub fn has_manifest(folder: &Path) -> bool {
    folder.join("package.yaml").is_file() || !cabal_files(folder).is_empty()
}

impl Package {
    /// The package that a `.cabal` file or a folder holds. One that cannot be read is reported, and has no components.
    pub fn read(place: &Path, workspace: &Workspace, build: &Build, reader: &mut Reader) -> Option<Package> {
        let load = |path: &Path, reader: &mut Reader| Package::from_manifest(path, workspace, build, reader);
        let cabal = if place.is_file() { vec![place.into()] } else { cabal_files(place) };
        let yaml = Some(tidy(&place.join("package.yaml"))).filter(|path| path.is_file());
        if let [first, second, ..] = &cabal[..] {
            let message = format!("both `{}` and `{}` describe one package", first.display(), second.display());
            reader.diagnostics.push(Diagnostic::new(Severity::Error, "project", message));
        }
        let (Some(cabal), Some(yaml)) = (cabal.first(), &yaml) else {
            return Some(load(cabal.first().or(yaml.as_ref())?, reader));
        };
        // Cabal reads only the `.cabal` file. Stack first writes it again, if hpack wrote it.
        let (mut from_cabal, mut from_yaml) = (Reader::default(), Reader::default());
        let differ = !load(cabal, &mut from_cabal).means_the_same(&load(yaml, &mut from_yaml));
        let is_generated =
            from_cabal.sources.files().any(|file| file.text.contains("generated from package.yaml by hpack"));
        let (used, other) =
            if is_generated && from_yaml.diagnostics.is_empty() { (yaml, cabal) } else { (cabal, yaml) };
        if differ && from_yaml.diagnostics.is_empty() {
            let message = format!("`{}` is used, and `{}` gives GHC other flags", used.display(), other.display());
            reader.diagnostics.push(
                Diagnostic::new(Severity::Warning, "project", message)
                    .help("if the `.cabal` file is only out of date, `hpack --force` writes it again"),
            );
        }
        Some(load(used, reader))
    }

    fn from_manifest(path: &Path, workspace: &Workspace, build: &Build, reader: &mut Reader) -> Package {
        let entries = reader.read(path).map(|file| match path.extension().is_some_and(|it| it == "yaml") {
            true => hpack::translate(file, reader),
            false => outline::parse(file, &reader.sources.file(file).text),
        });
        let description = entries.and_then(|entries| reader.accept(entries.and_then(|entries| describe(&entries))));
        let description = description.unwrap_or_default();
        let flags = description.flags.iter().map(|flag| (flag.name.clone(), flag.default)).collect();
        let compiler = workspace.compiler.clone();
        let mut package = Package { manifest: path.into(), description, flags, compiler, components: Vec::new() };
        let configured = package.configure(workspace, build);
        reader.accept(configured);
        package
    }

    pub fn root(&self) -> &Path {
        folder_of(&self.manifest)
    }

    fn means_the_same(&self, other: &Package) -> bool {
        self.components.iter().all(|one| {
            let twin = other.components.iter().find(|two| two.title() == one.title());
            twin.is_none_or(|two| one.folders == two.folders && one.flags.means_the_same(&two.flags))
        })
    }

    /// Sets the flags: as the user says, or else the workspace, or else so that the build works and the scope is widest.
    fn configure(&mut self, workspace: &Workspace, build: &Build) -> Result<()> {
        let name = &self.description.name;
        let mut arguments = workspace.arguments_for(name);
        arguments.extend(build.ghc_arguments.iter().map(|word| (word.clone(), None)));
        for (flag, value) in workspace.flags_for(name).chain(&build.flags) {
            self.flags.entry(flag.clone()).and_modify(|old| *old = *value);
        }
        self.components = self.components_under(&self.flags, &arguments)?;
        let is_open = |flag: &str| build.flags.iter().all(|(given, _)| given != flag);
        let open = self.description.flags.iter().filter(|flag| is_open(&flag.name));
        let mut switches: Vec<String> = open.clone().map(|flag| flag.name.clone()).collect();
        let solvable = open.filter(|flag| !flag.manual && workspace.flags_for(name).all(|(set, _)| *set != flag.name));
        let solvable: Vec<String> = solvable.map(|flag| flag.name.clone()).collect();
        if self.conflicts(&self.components) > 0 {
            self.improve(&solvable, &arguments, |package, components| (0, -package.conflicts(components)))?;
        }
        switches.retain(|_| build.scope == Scope::Plugin);
        self.improve(&switches, &arguments, |_, components| {
            let count =
                |test: fn(&Component) -> bool| components.iter().filter(|it| it.buildable && test(it)).count() as isize;
            (
                count(|it| it.flags.liquid),
                count(|it| it.dependencies.iter().any(|used| used.package == "liquidhaskell")),
            )
        })
    }

    /// How many dependencies rule out the `base` that comes with the compiler.
    fn conflicts(&self, components: &[Component]) -> isize {
        let Some(base) = self.compiler.ships("base") else { return 0 };
        let all =
            components.iter().filter(|component| component.buildable).flat_map(|component| &component.dependencies);
        all.filter(|used| used.package == "base" && !used.range.contains(&base)).count() as isize
    }

    /// Changes the fewest of these flags that give the highest score.
    fn improve(
        &mut self,
        flags: &[String],
        arguments: &[Word],
        score: impl Fn(&Package, &[Component]) -> (isize, isize),
    ) -> Result<()> {
        let mut assignments = vec![(self.flags.clone(), 0)];
        for index in 0..MAX_ASSIGNMENTS {
            let Some((assignment, first_unchanged)) = assignments.get(index).cloned() else { break };
            if index > 0 {
                let components = self.components_under(&assignment, arguments)?;
                if score(self, &components) > score(self, &self.components) {
                    (self.flags, self.components) = (assignment.clone(), components);
                }
            }
            for (position, flag) in
                flags.iter().enumerate().skip(first_unchanged).take(MAX_ASSIGNMENTS - assignments.len())
            {
                let mut changed = assignment.clone();
                changed.entry(flag.clone()).and_modify(|value| *value = !*value);
                assignments.push((changed, position + 1));
            }
        }
        Ok(())
    }

    fn components_under(&self, flags: &BTreeMap<String, bool>, arguments: &[Word]) -> Result<Vec<Component>> {
        let facts = Facts { ghc: &self.compiler.0, flags };
        let components =
            self.description.stanzas.iter().map(|stanza| Component::new(stanza, facts, self.root(), arguments));
        let mut components = components.collect::<Result<Vec<_>>>()?;
        components.sort_by_key(|component| {
            (component.kind != "library", component.kind == "library" && !component.name.is_empty())
        });
        Ok(components)
    }
}
