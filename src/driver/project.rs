//! Which files a path means, and what their project says about them.

use super::manifest::{Component, components};
use crate::source::Encoding;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Folders of build products.
const SKIPPED: [&str; 4] = ["dist-newstyle", "dist", ".stack-work", ".liquid"];

/// The manifests read so far, by folder.
#[derive(Default)]
pub struct Projects {
    read: BTreeMap<PathBuf, Arc<[Component]>>,
}

/// What tells two paths of one file apart from two files, also when the file is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.into())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path without the `.` that stands for the current folder.
pub fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != std::path::Component::CurDir).collect()
}

impl Projects {
    /// The components of the manifest in a folder, if it has one. Their folders are relative to it.
    fn at(&mut self, folder: &Path) -> Arc<[Component]> {
        let read = || {
            let files = folder.read_dir().ok()?.flatten().map(|entry| entry.file_name());
            let cabal = files.filter(|name| Path::new(name).extension().is_some_and(|it| it == "cabal")).min();
            // A `.cabal` file beside a `package.yaml` is generated from it.
            let candidates = [(folder.join("package.yaml"), true), (folder.join(cabal.unwrap_or_default()), false)];
            let (path, yaml) = candidates.into_iter().find(|(path, _)| path.is_file())?;
            Some(components(&Encoding::decode(&std::fs::read(path).ok()?).0, yaml))
        };
        self.read.entry(identity(folder)).or_insert_with(|| read().unwrap_or_default().into()).clone()
    }

    /// The settings of the component that holds a file, with its own folders first and then the project's others.
    pub fn settings(&mut self, file: &Path) -> Component {
        let file = identity(file);
        for root in file.ancestors().skip(1) {
            let all = self.at(root);
            let depth = |component: &Component| {
                let folders = component.folders.iter().map(|folder| identity(&root.join(folder)));
                folders.filter(|folder| file.starts_with(folder)).map(|folder| folder.components().count()).max()
            };
            if let Some(own) = all.iter().rev().filter(|it| depth(it).is_some()).max_by_key(|it| depth(it)) {
                let folders = own.folders.iter().chain(all.iter().flat_map(|other| &other.folders));
                return Component { folders: folders.map(|folder| root.join(folder)).collect(), ..own.clone() };
            }
            if !all.is_empty() || root.join(".git").exists() {
                break;
            }
        }
        Component::default()
    }

    /// The Haskell files in a folder, in order: in a project, those in its source folders. Also what could not be read.
    pub fn modules_in(&mut self, folder: &Path) -> (Vec<PathBuf>, Vec<ignore::Error>) {
        let project = self.at(folder);
        let sources = project.iter().flat_map(|component| &component.folders).map(|source| folder.join(source));
        let roots = if project.is_empty() { vec![folder.into()] } else { sources.filter(|it| it.is_dir()).collect() };
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        for root in roots {
            let mut walk = ignore::WalkBuilder::new(root);
            walk.require_git(false).git_global(false);
            walk.filter_entry(|entry| !SKIPPED.iter().any(|name| entry.file_name() == *name));
            for entry in walk.build() {
                match entry {
                    Ok(entry) if is_module(entry.path()) => files.push(tidy(entry.path())),
                    Ok(_) => {}
                    Err(error) => errors.push(error),
                }
            }
        }
        files.sort();
        (files, errors)
    }
}

fn is_module(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "hs" || extension == "lhs")
        && path.file_stem().is_some_and(|stem| stem != "Setup")
        && !path.is_dir()
}
