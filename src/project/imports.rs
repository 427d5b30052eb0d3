//! Which module an import means.

use super::component::{Component, Dependency, Mixin};
use super::{ComponentId, MAX_DEPTH, Plan};
use crate::source::{Name, folder_of, identity, tidy};
use std::path::{Path, PathBuf};

/// The files that Cabal runs a tool on. One of them wins over a Haskell file of the same name.
pub const GENERATED_FROM: [&str; 7] = ["gc", "chs", "hsc", "x", "y", "ly", "cpphs"];

/// The packages whose modules the embedded library stands for.
const MODELLED: &str = "base containers ghc-prim ghc-internal array bytestring deepseq mtl parsec text transformers vector \
    liquid-bytestring liquid-vector liquid-base liquid-containers liquid-ghc-prim \
    liquid-prelude liquidhaskell QuickCheck tasty-quickcheck";

#[derive(Debug, PartialEq, Eq)]
pub enum Place {
    File(PathBuf),
    Generated,
    Nowhere,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A file, the component to read it in, and the module that it should hold.
    File(PathBuf, Option<ComponentId>, Name),
    /// The module of this name in a package that is not local, which the embedded library may have.
    Package(Name),
    /// A generated module, or one that is known not to be the embedded library's.
    Unknown,
}

fn paths<'a>(folder: &'a Path, module: &str, extensions: &'a [&str]) -> impl Iterator<Item = PathBuf> + use<'a> {
    let stem = module.replace('.', "/");
    extensions.iter().map(move |extension| tidy(&folder.join(format!("{stem}.{extension}"))))
}

impl Component {
    pub fn find(&self, module: &Name) -> Place {
        self.search(module, &|path| path.is_file())
    }

    fn search(&self, module: &Name, exists: &dyn Fn(&Path) -> bool) -> Place {
        let mut folders = self.folders.iter().chain(&self.flags.import_dirs);
        let mut sources = self.folders.iter().flat_map(|folder| paths(folder, module, &GENERATED_FROM));
        let is_listed = self.modules().any(|name| name == module);
        let by_cabal = is_listed && (module.starts_with("Paths_") || module.starts_with("PackageInfo_"));
        if by_cabal || self.generated.contains(module) || is_listed && sources.any(|path| path.is_file()) {
            return Place::Generated;
        }
        let found = folders.find_map(|folder| paths(folder, module, &["hs", "lhs"]).find(|path| exists(path)));
        found.map_or(Place::Nowhere, Place::File)
    }

    /// Its modules and its main file, and where each is.
    pub fn listed(&self) -> impl Iterator<Item = (&str, Place)> {
        let main = self.main.iter().map(|main| {
            let files = || self.folders.iter().map(|folder| tidy(&folder.join(main)));
            let is_generated = !main.ends_with("hs")
                || files().any(|path| GENERATED_FROM.iter().any(|extension| path.with_extension(extension).is_file()));
            let file = files().find(|path| path.is_file());
            (main.as_str(), if is_generated { Place::Generated } else { file.map_or(Place::Nowhere, Place::File) })
        });
        self.modules().map(|name| (name.as_str(), self.find(name))).chain(main)
    }

    /// The module of a dependency that goes by this name here, unless `mixins` hides it.
    fn sees(&self, used: &Dependency, name: &Name) -> Option<Name> {
        let mixins = self.mixins.iter().filter(|it| it.package == used.package || used.libraries.contains(&it.package));
        let mut mixins = mixins.peekable();
        if mixins.peek().is_none() {
            return Some(name.clone());
        }
        mixins.find_map(|mixin| {
            let mentioned = mixin.names.iter().find(|(_, here)| here == name).map(|(original, _)| original.clone());
            if mixin.hiding { mentioned.is_none().then(|| name.clone()) } else { mentioned }
        })
    }
}

fn is_modelled(package: &str) -> bool {
    MODELLED.split_whitespace().any(|known| known == package)
}

/// An import.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub module: &'a Name,
    /// From `import "package" M`.
    pub package: Option<&'a str>,
    /// Whether there is a file at a path, saved or not.
    pub exists: &'a dyn Fn(&Path) -> bool,
}

impl Plan<'_> {
    /// What an import may mean, in order. The importer `holds` a module, and lies under the folders `roots` that the user gave.
    ///
    /// Cabal's rules decide for a file that the build reaches. For any other, the files nearby come first.
    pub fn origins(
        &mut self,
        from: Option<ComponentId>,
        importer: &Path,
        holds: &Name,
        roots: &[&Path],
        wanted: Wanted,
    ) -> Vec<Origin> {
        let mut folders = Vec::new();
        if from.is_none_or(|id| !self.reaches(id, importer, holds)) {
            let beside = folder_of(importer);
            let parents: PathBuf = holds.rsplit_once('.').map_or("", |(parents, _)| parents).split('.').collect();
            let implied = tidy(&holds.matches('.').fold(beside.to_owned(), |folder, _| folder.join("..")));
            folders.extend(identity(beside).ends_with(parents).then_some(implied).into_iter().chain([beside.into()]));
        }
        let is_loose = !folders.is_empty();
        let mut by_build = from.map(|id| self.origin_within(id, wanted, 0));
        let mut origins = self.in_folders(folders, wanted);
        origins.extend(by_build.take_if(|origin| matches!(origin, Origin::File(..))));
        let given = self.build.import_dirs.iter().chain(&self.flags(None).import_dirs).map(PathBuf::as_path);
        let given = given.chain(roots.iter().copied().filter(|_| is_loose));
        origins.extend(self.in_folders(given.map(Path::to_owned).collect(), wanted));
        if from.is_none() && wanted.package.is_none() {
            let package = self.package_above(folder_of(importer));
            origins.extend(package.and_then(|package| self.at_home(self.components(package).next()?, wanted)));
        }
        let is_foreign = wanted.package.is_some_and(|package| !is_modelled(package));
        origins.push(by_build.unwrap_or(if is_foreign {
            Origin::Unknown
        } else {
            Origin::Package(wanted.module.clone())
        }));
        origins
    }

    /// One of the component's own modules, or else one that a dependency exposes.
    fn origin_within(&self, from: ComponentId, wanted: Wanted, depth: usize) -> Origin {
        let (component, name) = (self.component(from), wanted.module);
        let at_home = |package| package == "this" || package == self.packages[from.0].description.name;
        if let Some(found) = self.at_home(from, wanted).filter(|_| wanted.package.is_none_or(at_home)) {
            return found;
        }
        let (mut modelled, mut hidden) = (None, false);
        for used in component.dependencies.iter().filter(|used| wanted.package.is_none_or(|it| it == used.package)) {
            let Some(original) = component.sees(used, name) else {
                let hides = |mixin: &Mixin| {
                    mixin.package == used.package
                        && (mixin.hiding || name == "Prelude" && used.package.ends_with("base"))
                };
                hidden |= is_modelled(&used.package) && component.mixins.iter().any(hides);
                continue;
            };
            let libraries = self.libraries(from, used);
            let inner = Wanted { module: &original, package: None, ..wanted };
            if let Some(found) = libraries.iter().find_map(|library| self.exposed(*library, inner, depth + 1)) {
                return found;
            }
            let is_named = |mixin: &Mixin| !mixin.hiding && mixin.package == used.package;
            if libraries.is_empty() && (original != *name || component.mixins.iter().any(is_named)) {
                modelled = Some(if is_modelled(&used.package) { Origin::Package(original) } else { Origin::Unknown });
            }
        }
        // A manifest that names no dependency cannot be built, and is taken to mean all of its package's libraries.
        let mut others =
            self.components(from.0).filter(|_| component.dependencies.is_empty() && wanted.package.is_none());
        let has_base = component.dependencies.iter().any(|used| matches!(&*used.package, "base" | "liquid-base"));
        let lacks_prelude = name == "Prelude" && !has_base && !component.dependencies.is_empty();
        let is_foreign = hidden || lacks_prelude || wanted.package.is_some_and(|package| !is_modelled(package));
        let fallback = if is_foreign { Origin::Unknown } else { Origin::Package(name.clone()) };
        modelled.or_else(|| others.find_map(|other| self.at_home(other, wanted))).unwrap_or(fallback)
    }

    fn at_home(&self, id: ComponentId, wanted: Wanted) -> Option<Origin> {
        match self.component(id).search(wanted.module, wanted.exists) {
            Place::File(path) => Some(Origin::File(path.clone(), Some(self.share(&path, id)), wanted.module.clone())),
            Place::Generated => Some(Origin::Unknown),
            Place::Nowhere => None,
        }
    }

    /// The local libraries that a dependency names. One of the package's own wins over a package of that name.
    fn libraries(&self, from: ComponentId, used: &Dependency) -> Vec<ComponentId> {
        let named = |package: usize, name: &str| {
            let name = if name == self.packages[package].description.name { "" } else { name };
            self.components(package)
                .find(|id| self.component(*id).kind == "library" && self.component(*id).name == name)
        };
        if let Some(internal) = named(from.0, &used.package).filter(|_| used.libraries.is_empty()) {
            return vec![internal];
        }
        let package =
            self.siblings[from.0].iter().find(|other| self.packages[**other].description.name == used.package);
        let names = if used.libraries.is_empty() { std::slice::from_ref(&used.package) } else { &used.libraries };
        names.iter().filter_map(|name| named(*package?, name)).collect()
    }

    fn exposed(&self, library: ComponentId, wanted: Wanted, depth: usize) -> Option<Origin> {
        let component = self.component(library);
        if let Some(reexport) = component.reexports.iter().find(|it| it.name == *wanted.module) {
            let inner = Wanted { module: &reexport.original, package: reexport.package.as_deref(), ..wanted };
            return Some(if depth < MAX_DEPTH / 4 {
                self.origin_within(library, inner, depth)
            } else {
                Origin::Unknown
            });
        }
        match component.exposed.contains(wanted.module) {
            true => self.at_home(library, wanted).or(Some(Origin::Unknown)),
            false => self.at_home(library, wanted).filter(|_| component.modules().next().is_none()),
        }
    }

    fn in_folders(&mut self, folders: Vec<PathBuf>, wanted: Wanted) -> Vec<Origin> {
        let folders = folders.iter().filter(|_| wanted.package.is_none_or(|package| package == "this"));
        let files = folders.flat_map(|folder| paths(folder, wanted.module, &["hs", "lhs"]));
        let placed =
            |path: PathBuf| Origin::File(path.clone(), self.candidates(&path)[0].component, wanted.module.clone());
        files.filter(|path| (wanted.exists)(path)).map(placed).collect()
    }

    /// Whether the component's search path leads to this file, which holds this module, or it is the main file.
    pub fn reaches(&self, id: ComponentId, file: &Path, module: &Name) -> bool {
        let file = identity(file);
        self.listers.contains_key(&file)
            || matches!(self.component(id).find(module), Place::File(path) if identity(&path) == file)
    }
}
