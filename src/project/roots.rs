//! Which files a path means.

use super::imports::Place;
use super::{ComponentId, Fault, Plan};
use crate::source::{Diagnostic, Name, Severity, folder_of, identity, tidy};
use std::path::{Path, PathBuf};

/// Folders of build products.
const SKIPPED: [&str; 4] = ["dist-newstyle", "dist", ".stack-work", ".liquid"];

/// A file, as one component compiles it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub path: PathBuf,
    pub component: Option<ComponentId>,
    /// The component names it, or the user does.
    pub listed: bool,
    /// The manifest keeps it out of this build: it is for another system or flag, or another file takes its place.
    pub dormant: bool,
}

impl Plan<'_> {
    /// The Haskell files of a file or a folder, in order. Those of a package are the ones in its source folders.
    pub fn roots(&mut self, path: &Path) -> Vec<Candidate> {
        if !path.is_dir() {
            return self
                .candidates(path)
                .into_iter()
                .map(|file| Candidate { listed: true, dormant: false, ..file })
                .collect();
        }
        let (mut files, reported) = (Vec::new(), self.reader.diagnostics.len());
        self.collect(path, &mut files);
        files.sort();
        files.dedup();
        if files.is_empty() && self.reader.diagnostics[reported..].iter().all(|it| it.severity < Severity::Error) {
            let message = format!("there are no Haskell files in `{}`", path.display());
            self.reader.diagnostics.push(Diagnostic::new(Severity::Error, "io", message));
        }
        files.iter().flat_map(|file| self.candidates(file)).collect()
    }

    fn collect(&mut self, folder: &Path, files: &mut Vec<PathBuf>) {
        let mut packages = Vec::new();
        if let Some(index) = self.workspace_at(folder) {
            let (workspace, members) = self.workspaces[index].clone();
            workspace.missing.iter().for_each(|fault| self.reader.warn(fault.clone()));
            packages.extend(members.iter());
        }
        packages.extend(self.package_at(folder).filter(|package| !packages.contains(package)));
        if packages.is_empty() {
            // What a component lists is compiled even if Git ignores it.
            self.package_above(folder);
            let inside = identity(folder);
            let listed = self.listers.keys().filter_map(|file| file.strip_prefix(&inside).ok());
            files.extend(listed.map(|file| tidy(&folder.join(file))));
            self.walk(folder, files).iter().for_each(|nested| self.collect(nested, files));
        }
        packages.into_iter().for_each(|package| self.collect_package(package, files));
    }

    fn collect_package(&mut self, package: usize, files: &mut Vec<PathBuf>) {
        let (mut folders, mut missing) = (Vec::new(), Vec::new());
        for component in &self.packages[package].components {
            folders.extend(component.folders.iter().chain(&component.dormant_folders).cloned());
            for (name, place) in component.listed().filter(|_| component.buildable) {
                match place {
                    Place::File(path) => files.push(path),
                    Place::Generated => {}
                    Place::Nowhere => {
                        missing.push(Fault::new(component.span, format!("`{name}` is listed, but has no file")))
                    }
                }
            }
        }
        missing.into_iter().for_each(|fault| self.reader.warn(fault));
        folders.sort();
        folders.dedup();
        let mut unlisted = Vec::new();
        folders.iter().filter(|folder| folder.is_dir()).for_each(|folder| drop(self.walk(folder, &mut unlisted)));
        let is_script = |file: &Path| {
            file.file_stem().is_some_and(|it| it == "Setup") && folder_of(file) == self.packages[package].root()
        };
        files.extend(unlisted.into_iter().filter(|file| !is_script(file)));
    }

    /// Adds the Haskell files under a folder. Returns the folders with a manifest of their own, which it does not enter.
    fn walk(&mut self, folder: &Path, files: &mut Vec<PathBuf>) -> Vec<PathBuf> {
        let (sender, nested) = std::sync::mpsc::channel();
        let mut walk = ignore::WalkBuilder::new(folder);
        walk.require_git(false).git_global(false).sort_by_file_name(Ord::cmp).filter_entry(move |entry| {
            let is_project = |path: &Path| super::package::has_manifest(path) || path.join("cabal.project").is_file();
            if SKIPPED.iter().any(|name| entry.file_name() == *name) {
                return false;
            }
            let is_nested = entry.file_type().is_some_and(|it| it.is_dir()) && is_project(entry.path());
            !is_nested || sender.send(tidy(entry.path())).is_err()
        });
        for entry in walk.build() {
            match entry {
                Ok(entry) => files.extend(is_haskell(entry.path()).then(|| tidy(entry.path()))),
                Err(error) => {
                    self.reader.diagnostics.push(Diagnostic::new(
                        Severity::Error,
                        "io",
                        format!("cannot list a folder: {error}"),
                    ));
                }
            }
        }
        nested.try_iter().collect()
    }

    /// One for each way in which the build compiles a file, and at least one.
    pub(super) fn candidates(&mut self, path: &Path) -> Vec<Candidate> {
        let package = self.package_above(folder_of(path));
        let candidate = |component, listed, dormant| Candidate { path: path.into(), component, listed, dormant };
        if let Some(listers) = self.listers.get(&identity(path)) {
            let mut all: Vec<_> =
                listers.iter().map(|id| candidate(Some(self.share(path, *id)), true, false)).collect();
            all.sort();
            all.dedup();
            return all;
        }
        // A package may keep its sources outside its folder, as in `hs-source-dirs: ../src`.
        let mut packages = package.into_iter().chain(0..self.packages.len());
        let holder = packages.find_map(|package| self.holder(package, path));
        vec![candidate(holder, false, holder.is_some_and(|id| self.is_dormant(id, path)))]
    }

    /// Whether the manifest accounts for a file that no buildable component of this build lists.
    fn is_dormant(&self, holder: ComponentId, path: &Path) -> bool {
        let file = identity(path);
        let named = |id: ComponentId| {
            let component = self.component(id);
            let mut inside = component.folders.iter().filter_map(|folder| file.strip_prefix(identity(folder)).ok());
            inside.any(|relative| {
                let module = Name::from(relative.with_extension("").to_string_lossy().replace('/', "."));
                component
                    .modules()
                    .chain(&component.dormant_modules)
                    .chain(&component.generated)
                    .any(|name| *name == module)
                    || component.main.as_ref().is_some_and(|main| Path::new(main) == relative)
            })
        };
        let component = self.component(holder);
        let depth = |folders: &[PathBuf]| {
            folders
                .iter()
                .map(|folder| identity(folder))
                .filter(|it| file.starts_with(it))
                .map(|it| it.components().count())
                .max()
        };
        !component.buildable
            || depth(&component.dormant_folders) > depth(&component.folders)
            || self.components(holder.0).any(named)
    }

    /// An error for each flag of the command line that no package has.
    pub fn check_flags(&mut self) {
        for (flag, _) in &self.build.flags {
            if self.packages.iter().all(|package| !package.flags.contains_key(flag)) {
                let message = format!("no package here has the flag `{flag}`");
                self.reader.diagnostics.push(Diagnostic::new(Severity::Error, "usage", message));
            }
        }
    }
}

fn is_haskell(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "hs" || extension == "lhs") && !path.is_dir()
}

/// The modules under a source folder, as hpack finds them.
pub fn module_names(folder: &Path) -> Vec<String> {
    let is_module = |name: &str| {
        name.starts_with(char::is_uppercase) && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
    };
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.standard_filters(false).follow_links(true).sort_by_file_name(Ord::cmp);
    walk.filter_entry(move |entry| entry.path().file_stem().and_then(|stem| stem.to_str()).is_some_and(is_module));
    let is_source = |path: &PathBuf| {
        is_haskell(path) || super::imports::GENERATED_FROM.iter().any(|it| path.extension() == Some(it.as_ref()))
    };
    let files = walk.build().flatten().map(ignore::DirEntry::into_path).filter(is_source);
    files
        .filter_map(|path| Some(path.strip_prefix(folder).ok()?.with_extension("").to_str()?.replace('/', ".")))
        .collect()
}
