//! The files of a run: reading them, and finding the one that an import means.

use super::load::Request;
use super::manifest::Component;
use super::project::{Projects, folder_of, identity, tidy};
use crate::library::{self, Embedded};
use crate::source::{Diagnostic, Encoding, FileId, Name, Severity, SourceFile, SourceMap, Text, prepare};
use crate::syntax::lex::{self, Token};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 16 << 20;

/// How the names of packages' modules begin. An import of any other name that has no dot is taken for a local module.
const PACKAGE_PREFIXES: &str = "Codec Conduit Control Criterion Crypto Data Database Debug Foreign GHC Graphics Hedgehog \
    Language Network Numeric Optics Pipes Prettyprinter Protolude RIO Relude Servant Streaming System Test Text Turtle \
    Type UnliftIO Unsafe Web Yesod";

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot read `{}`: {}", .0.display(), .1)]
    Unreadable(PathBuf, std::io::Error),
    #[error("cannot list a folder: {0}")]
    Unlisted(ignore::Error),
    #[error("`{}` is larger than {} MB", .0.display(), MAX_BYTES >> 20)]
    TooLarge(PathBuf),
    #[error("`{}` is not a text file", .0.display())]
    Binary(PathBuf),
    #[error("the lines of `{}` end in a lone carriage return, which GHC does not read either", .0.display())]
    CarriageReturns(PathBuf),
    #[error("there are no Haskell files in `{}`", .0.display())]
    Empty(PathBuf),
    #[error("cannot find the module `{0}`")]
    Missing(Name),
    #[error("`{}` should hold the module `{}`, but holds `{}`", .0.display(), .1, .2)]
    Misnamed(PathBuf, Name, Name),
    #[error("these modules import each other: {0}")]
    Cycle(String),
}

impl From<LoadError> for Diagnostic {
    fn from(error: LoadError) -> Diagnostic {
        let diagnostic = |code| Diagnostic::new(Severity::Error, code, error.to_string());
        match error {
            LoadError::Missing(_) => diagnostic("import").help("give the folder that holds it with `-i DIR`"),
            LoadError::Misnamed(..) | LoadError::Cycle(_) => diagnostic("import"),
            LoadError::TooLarge(_) => diagnostic("limit"),
            _ => diagnostic("io"),
        }
    }
}

/// A file that has been read but not parsed.
pub struct File {
    pub id: FileId,
    /// The module that its header names.
    pub name: Name,
    pub text: Text,
    pub settings: Component,
    pub library: bool,
    pub root: bool,
    /// From preparing it. They count only if the file is used.
    pub diagnostics: Vec<Diagnostic>,
}

pub struct Files<'a> {
    request: &'a Request,
    overlay: BTreeMap<PathBuf, &'a String>,
    projects: Projects,
    known: BTreeMap<PathBuf, usize>,
    embedded: BTreeMap<&'static str, usize>,
    /// The errors and the answers to `asked`.
    seen: blake3::Hasher,
    /// The imports of the user's files, in the order in which they were resolved.
    pub asked: Vec<(usize, Name)>,
    pub sources: SourceMap,
    pub all: Vec<File>,
}

impl<'a> Files<'a> {
    pub fn new(request: &'a Request) -> Self {
        let overlay = request.overlay.iter().map(|(path, text)| (identity(path), text)).collect();
        let (projects, known, embedded, seen, asked, sources, all) = Default::default();
        let mut files = Files { request, overlay, projects, known, embedded, seen, asked, sources, all };
        files.embed(library::builtin());
        files
    }

    /// Reads the files that the user asked for.
    pub fn open_roots(&mut self) -> Vec<LoadError> {
        let mut errors = Vec::new();
        let current = [PathBuf::from(".")];
        let whole_project = self.request.paths.is_empty() && !self.request.library;
        for path in if whole_project { &current[..] } else { &self.request.paths } {
            let (files, unlisted) =
                if path.is_dir() { self.projects.modules_in(path) } else { (vec![path.clone()], vec![]) };
            errors.extend((files.is_empty() && unlisted.is_empty()).then(|| LoadError::Empty(path.clone())));
            errors.extend(unlisted.into_iter().map(LoadError::Unlisted));
            for file in files {
                match self.open(&file) {
                    Ok(index) => self.all[index].root = !self.all[index].library,
                    Err(error) => errors.push(error),
                }
            }
        }
        for module in library::MODULES.iter().filter(|_| self.request.library) {
            let index = self.embed(module);
            self.all[index].root = true;
        }
        self.seen.update(format!("{errors:?}").as_bytes());
        errors
    }

    pub fn embed(&mut self, module: &'static Embedded) -> usize {
        if let Some(index) = self.embedded.get(module.path) {
            return *index;
        }
        self.embedded.insert(module.path, self.all.len());
        let file = SourceFile::new(Path::new("<library>").join(module.path), module.text.into(), Encoding::Utf8);
        self.add(file, Component::default(), true)
    }

    /// Adds the library modules that those already here import.
    pub fn embed_imports(&mut self) {
        let mut pending: Vec<_> = library::MODULES.iter().filter(|it| self.embedded.contains_key(it.path)).collect();
        while let Some(module) = pending.pop() {
            for import in module.imports() {
                pending.extend((!self.embedded.contains_key(import.path)).then_some(import));
                self.embed(import);
            }
        }
    }

    fn open(&mut self, path: &Path) -> Result<usize, LoadError> {
        let key = identity(path);
        if let Some(index) = self.known.get(&key) {
            return Ok(*index);
        }
        let (text, encoding) = match self.overlay.get(&key) {
            Some(text) => (text.to_string(), Encoding::Utf8),
            None => Encoding::decode(&read(path)?),
        };
        if text.contains('\0') {
            return Err(LoadError::Binary(path.into()));
        }
        if text.contains('\r') && !text.contains('\n') {
            return Err(LoadError::CarriageReturns(path.into()));
        }
        let exported = |module: &&Embedded| path.ends_with(module.path) && library::is_export(&text);
        if let Some(module) = library::MODULES.iter().find(exported) {
            return Ok(self.embed(module));
        }
        self.known.insert(key, self.all.len());
        let settings = self.projects.settings(path);
        Ok(self.add(SourceFile::new(path.into(), text, encoding), settings, false))
    }

    fn add(&mut self, file: SourceFile, settings: Component, library: bool) -> usize {
        let (id, mut diagnostics) = (self.sources.add(file), Vec::new());
        let text = prepare(id, self.sources.file(id), &settings.extensions, &settings.compiler_flags, &mut diagnostics);
        let name = match lex::tokens(&text.text).filter(Token::is_code).take(2).collect::<Vec<_>>()[..] {
            [keyword, name] if keyword.text == "module" => name.text.into(),
            _ => "Main".into(),
        };
        self.all.push(File { id, name, text, settings, library, root: false, diagnostics });
        self.all.len() - 1
    }

    /// The file that an import means. There is none for a module of an unknown package.
    pub fn resolve(&mut self, importer: usize, name: &Name) -> Result<Option<usize>, LoadError> {
        let found = self.search(importer, name);
        if !self.all[importer].library {
            self.asked.push((importer, name.clone()));
            self.seen.update(format!("{found:?}").as_bytes());
        }
        found
    }

    /// A hash of all that has been read and found.
    pub fn digest(&self) -> String {
        let mut hasher = self.seen.clone();
        for (source, file) in self.sources.files().zip(&self.all).filter(|(_, file)| !file.library) {
            hasher.update(
                format!("{:?} {:?} {} {}", source.path, file.settings, file.root, source.text.len()).as_bytes(),
            );
            hasher.update(source.text.as_bytes());
        }
        hasher.finalize().to_string()
    }

    fn search(&mut self, importer: usize, name: &Name) -> Result<Option<usize>, LoadError> {
        let embedded = library::find(name);
        let folders = if self.all[importer].library { Vec::new() } else { self.folders(importer) };
        let mut misnamed = None;
        for folder in &folders {
            for extension in ["hs", "lhs"] {
                let path = tidy(&folder.join(format!("{}.{extension}", name.replace('.', "/"))));
                if !path.is_file() && (self.overlay.is_empty() || !self.overlay.contains_key(&identity(&path))) {
                    continue;
                }
                let index = self.open(&path)?;
                if self.all[index].library {
                    return Ok(Some(index));
                }
                if self.all[index].name != *name {
                    misnamed.get_or_insert(LoadError::Misnamed(path, name.clone(), self.all[index].name.clone()));
                } else if index != importer || embedded.is_none() {
                    return Ok(Some(index));
                }
            }
        }
        if let Some(index) = embedded.map(|module| self.embed(module)).or_else(|| self.root_named(name, importer)) {
            return Ok(Some(index));
        }
        let prefix = name.split('.').next().unwrap_or_default();
        let packaged = prefix.starts_with("Paths_") || PACKAGE_PREFIXES.split(' ').any(|known| known == prefix);
        let local = !packaged && (prefix == name || folders.iter().any(|folder| folder.join(prefix).is_dir()));
        if local { Err(misnamed.unwrap_or_else(|| LoadError::Missing(name.clone()))) } else { Ok(None) }
    }

    fn path(&self, index: usize) -> &Path {
        &self.sources.file(self.all[index].id).path
    }

    /// Where a file's imports are looked for, in order.
    fn folders(&self, importer: usize) -> Vec<PathBuf> {
        let (file, beside) = (&self.all[importer], folder_of(self.path(importer)));
        let implied = file.name.matches('.').fold(beside.to_path_buf(), |folder, _| match folder.file_name() {
            Some(_) => folder_of(&folder).into(),
            None => folder.join(".."),
        });
        let parents: PathBuf = file.name.rsplit_once('.').map_or("", |(parents, _)| parents).split('.').collect();
        let implied = identity(beside).ends_with(parents).then_some(implied);
        let given =
            self.request.paths.iter().filter(|path| self.path(importer).starts_with(tidy(path)) && path.is_dir());
        let others = file.settings.folders.iter().chain(&self.request.include).chain(given).cloned();
        let mut folders: Vec<_> = implied.into_iter().chain([beside.into()]).chain(others).collect();
        folders.dedup();
        folders
    }

    /// A requested file that holds this module under another file name: the only one, or the one beside the importer.
    fn root_named(&self, name: &Name, importer: usize) -> Option<usize> {
        let holds = |index: &usize| self.all[*index].root && self.all[*index].name == *name && *index != importer;
        let all: Vec<_> = (0..self.all.len()).filter(holds).collect();
        let beside: Vec<_> =
            all.iter().filter(|index| self.path(**index).parent() == self.path(importer).parent()).collect();
        match (&all[..], &beside[..]) {
            (&[only], _) | (_, &[&only]) => Some(only),
            _ => None,
        }
    }
}

fn read(path: &Path) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(|error| LoadError::Unreadable(path.into(), error))? as u64 {
        0..=MAX_BYTES => Ok(bytes),
        _ => Err(LoadError::TooLarge(path.into())),
    }
}
