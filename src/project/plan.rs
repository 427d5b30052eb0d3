//! The packages that a run has met, and which component a file belongs to.

use super::compiler::version_macros;
use super::component::Component;
use super::imports::Place;
use super::package::Package;
use super::version::Range;
use super::workspace::Workspace;
use super::{Build, Reader};
use crate::source::{GhcFlags, Word, ancestors, folder_of, identity};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A package of the plan, and one of its components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentId(pub(super) usize, pub(super) usize);

pub struct Plan<'a> {
    pub(super) build: &'a Build,
    pub reader: Reader,
    pub(super) packages: Vec<Package>,
    /// For each package, all those of its workspace.
    pub(super) siblings: Vec<Arc<[usize]>>,
    pub(super) workspaces: Vec<(Arc<Workspace>, Arc<[usize]>)>,
    /// By the identity of a folder: its package, and the position of its workspace. Each is None if there is none.
    package_in: BTreeMap<PathBuf, Option<usize>>,
    workspace_in: BTreeMap<PathBuf, Option<usize>>,
    /// By the identity of a file: the buildable components that list it.
    pub(super) listers: FxHashMap<PathBuf, Vec<ComponentId>>,
    /// What a module outside every component is compiled with.
    loose: GhcFlags,
}

impl<'a> Plan<'a> {
    pub fn new(build: &'a Build) -> Self {
        let (compiler, mut loose) = (Workspace::none(build).compiler, GhcFlags::in_folder(Path::new(".")));
        (loose.predefined, loose.any_package) = ((compiler.macros() + &compiler.shipped_macros()).into(), true);
        loose.read(&build.ghc_arguments.iter().map(|word| (word.clone(), None)).collect::<Vec<Word>>());
        let (reader, packages, siblings, workspaces, package_in, workspace_in, listers) = Default::default();
        Plan { build, reader, packages, siblings, workspaces, package_in, workspace_in, listers, loose }
    }

    pub(super) fn component(&self, id: ComponentId) -> &Component {
        &self.packages[id.0].components[id.1]
    }

    pub(super) fn components(&self, package: usize) -> impl Iterator<Item = ComponentId> + use<> {
        (0..self.packages[package].components.len()).map(move |index| ComponentId(package, index))
    }

    /// What the modules of a component, or those of none, are compiled with before their pragmas are read.
    pub fn flags(&self, component: Option<ComponentId>) -> &GhcFlags {
        component.map_or(&self.loose, |id| &self.component(id).flags)
    }

    /// The workspace whose file is in this folder. Its members join the plan, unless a nearer workspace has them.
    pub(super) fn workspace_at(&mut self, folder: &Path) -> Option<usize> {
        let key = identity(folder);
        if let Some(known) = self.workspace_in.get(&key) {
            return *known;
        }
        let found = Workspace::read(folder, self.build, &mut self.reader).map(|workspace| {
            let members = self.add(&workspace.members, &workspace);
            self.workspaces.push((workspace.into(), members));
            self.workspaces.len() - 1
        });
        *self.workspace_in.entry(key).or_insert(found)
    }

    /// The package whose manifest is in this folder, as the nearest workspace builds it if that lists it.
    pub(super) fn package_at(&mut self, folder: &Path) -> Option<usize> {
        let key = identity(folder);
        if !self.package_in.contains_key(&key) && super::package::has_manifest(folder) {
            ancestors(folder).find_map(|above| self.workspace_at(&above));
            self.add(&[folder.into()], &Workspace::none(self.build));
        }
        *self.package_in.entry(key).or_default()
    }

    /// The package of this folder or of the nearest one above it.
    pub(super) fn package_above(&mut self, folder: &Path) -> Option<usize> {
        ancestors(folder)
            .find_map(|above| self.package_at(&above).map(Some).or_else(|| self.workspace_at(&above).map(|_| None)))?
    }

    fn add(&mut self, places: &[PathBuf], workspace: &Workspace) -> Arc<[usize]> {
        let (first, mut members) = (self.packages.len(), Vec::new());
        for place in places {
            let key = identity(if place.is_file() { folder_of(place) } else { place });
            if self.package_in.get(&key).is_none_or(Option::is_none) {
                let package = Package::read(place, workspace, self.build, &mut self.reader);
                self.package_in.insert(key.clone(), package.is_some().then_some(self.packages.len()));
                self.packages.extend(package);
            }
            members.extend(self.package_in[&key].filter(|index| !members.contains(index)));
        }
        let members: Arc<[usize]> = members.into();
        self.siblings.resize(self.packages.len(), members.clone());
        for id in (first..self.packages.len()).flat_map(|package| self.components(package)).collect::<Vec<_>>() {
            let macros = self.macros(id, workspace);
            let component = &mut self.packages[id.0].components[id.1];
            (component.flags.predefined, component.flags.any_package) =
                (macros.into(), component.dependencies.is_empty());
            for (_, place) in component.listed().filter(|_| component.buildable) {
                if let Place::File(path) = place {
                    self.listers.entry(identity(&path)).or_default().push(id);
                }
            }
        }
        members
    }

    /// What GHC and Cabal define for a component.
    fn macros(&self, id: ComponentId, workspace: &Workspace) -> String {
        let (package, component) = (&self.packages[id.0], self.component(id));
        let mut allowed = BTreeMap::from([(&package.description.name, Range::any())]);
        allowed.extend(component.dependencies.iter().map(|used| (&used.package, Range::any())));
        let bounds = component.dependencies.iter().map(|used| (&used.package, &used.range));
        for (name, range) in bounds.chain(workspace.bounds.iter().map(|(name, range)| (name, range))) {
            allowed.entry(name).and_modify(|all| *all = all.intersect(range));
        }
        let mut text = package.compiler.macros();
        if component.dependencies.is_empty() {
            text += &package.compiler.shipped_macros();
        }
        for (name, range) in
            allowed.iter().filter(|(name, _)| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))
        {
            let local =
                self.siblings[id.0].iter().map(|other| &self.packages[*other].description).find(|it| it.name == **name);
            text += &version_macros(name, local.map_or(package.compiler.ships(name), |it| it.version.clone()), range);
        }
        let version = package.description.version.clone().unwrap_or_default();
        text + &format!("#define CURRENT_PACKAGE_VERSION \"{version}\"\n")
    }

    /// The component to read a file in when `wanted` compiles it: the first that lists it, if that makes no difference.
    pub(super) fn share(&self, file: &Path, wanted: ComponentId) -> ComponentId {
        let is_alike = |other: &ComponentId| {
            let (one, two) = (self.component(*other), self.component(wanted));
            let is_shadowed = |name| matches!(two.find(name), place @ Place::File(_) if place != one.find(name));
            *other == wanted
                || one.flags.means_the_same(&two.flags)
                    && (one.folders == two.folders || !one.modules().any(is_shadowed))
        };
        self.listers.get(&identity(file)).and_then(|all| all.iter().copied().find(is_alike)).unwrap_or(wanted)
    }

    /// The component whose source folder is the nearest one above a file that none lists. A buildable one is preferred.
    pub(super) fn holder(&self, package: usize, file: &Path) -> Option<ComponentId> {
        let file = identity(file);
        let rank = |id: ComponentId| {
            let component = self.component(id);
            let folders = component.folders.iter().chain(&component.dormant_folders).map(|folder| identity(folder));
            let depth =
                folders.filter(|folder| file.starts_with(folder)).map(|folder| folder.components().count()).max()?;
            Some(((depth, component.buildable, std::cmp::Reverse(id)), id))
        };
        self.components(package).filter_map(rank).max().map(|(_, id)| id)
    }
}
