//! The files of a run: reading them, and finding the one that an import means.

use super::Request;
use crate::library::{self, Embedded};
use crate::project::{Candidate, ComponentId, Origin, Plan, Scope, Wanted};
use crate::source::{
    Diagnostic, Encoding, FileId, GhcFlags, Name, ReadError, Severity, SourceFile, SourceMap, Text, handed_text,
    identity, prepare, tidy,
};
use crate::syntax::lex::{self, Token};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("`{}` should hold the module `{}`, but holds `{}`", .0.display(), .1, .2)]
    Misnamed(PathBuf, Name, Name),
    #[error("these modules import each other: {0}")]
    Cycle(String),
}

impl From<LoadError> for Diagnostic {
    fn from(error: LoadError) -> Diagnostic {
        match error {
            LoadError::Read(error) => error.into(),
            _ => Diagnostic::new(Severity::Error, "import", error.to_string()),
        }
    }
}

/// A module that has been read but not parsed. A file that two components compile differently is two of these.
pub struct File {
    pub id: FileId,
    /// The module that its header names.
    pub name: Name,
    pub text: Arc<Text>,
    pub component: Option<ComponentId>,
    /// With those of its pragmas.
    pub flags: GhcFlags,
    pub library: bool,
    pub root: bool,
    /// From preparing it. They count only if the file is used.
    pub diagnostics: Vec<Diagnostic>,
}

/// An import of one of the user's files.
struct Question<'a> {
    importer: usize,
    module: &'a Name,
    package: Option<&'a str>,
}

pub struct Files<'a> {
    request: &'a Request,
    overlay: BTreeMap<PathBuf, &'a str>,
    pub plan: Plan<'a>,
    /// By the identity of a path.
    read: BTreeMap<PathBuf, FileId>,
    known: BTreeMap<(FileId, Option<ComponentId>), usize>,
    embedded: BTreeMap<&'static str, usize>,
    /// The files under the requested paths that are not roots.
    pub passed_over: BTreeSet<PathBuf>,
    pub all: Vec<File>,
}

impl<'a> Files<'a> {
    pub fn new(request: &'a Request) -> Self {
        let overlay = request.overlay.iter().map(|(path, text)| (identity(path), text.as_str())).collect();
        let (read, known, embedded, passed_over, all) = Default::default();
        let plan = Plan::new(&request.build);
        let mut files = Files { request, overlay, plan, read, known, embedded, passed_over, all };
        files.embed(library::builtin());
        files
    }

    pub fn sources(&self) -> &SourceMap {
        &self.plan.reader.sources
    }

    /// Reads the files that the user asked for.
    pub fn open_roots(&mut self) {
        let current = [PathBuf::from(".")];
        let whole_project = self.request.paths.is_empty() && !self.request.library;
        let paths = if whole_project { &current[..] } else { &self.request.paths };
        let mut candidates: Vec<Candidate> = paths.iter().flat_map(|path| self.plan.roots(path)).collect();
        if let Some(file) = &self.request.focus {
            candidates = self.plan.roots(file);
        }
        self.plan.check_flags();
        for candidate in candidates {
            match self.open_root(&candidate) {
                Ok(Some(index)) => self.all[index].root = !self.all[index].library,
                Ok(None) => _ = self.passed_over.insert(candidate.path),
                Err(error) => self.plan.reader.diagnostics.push(error.into()),
            }
        }
        if self.request.build.scope == Scope::Plugin && self.all.iter().all(|file| !file.root) {
            let error = Diagnostic::new(Severity::Error, "usage", "the build hands no module to Liquid Haskell");
            let help = "without `--scope plugin`, every module is checked";
            self.plan.reader.diagnostics.extend((!self.passed_over.is_empty()).then(|| error.help(help)));
        }
        for module in library::MODULES.iter().filter(|_| self.request.library) {
            let index = self.embed(module);
            self.all[index].root = true;
        }
    }

    /// None if the file is not in scope.
    fn open_root(&mut self, candidate: &Candidate) -> Result<Option<usize>, ReadError> {
        if candidate.dormant {
            return Ok(None);
        }
        let in_scope = self.request.build.scope != Scope::Plugin
            || candidate.listed && self.plan.flags(candidate.component).liquid;
        let index = match self.open(&candidate.path, candidate.component) {
            Err(_) if !in_scope && candidate.path.exists() => return Ok(None),
            opened => opened?,
        };
        let file = &self.all[index];
        // A tool such as hspec-discover writes the whole module.
        let is_generated = file.flags.rewriter(false).is_some() && !lex::tokens(&file.text.text).any(|it| it.is_code());
        let in_scope = in_scope || file.library || GhcFlags::default().with_pragmas(&file.text).liquid;
        Ok((in_scope && !is_generated).then_some(index))
    }

    pub fn embed(&mut self, module: &'static Embedded) -> usize {
        if let Some(index) = self.embedded.get(module.path) {
            return *index;
        }
        self.embedded.insert(module.path, self.all.len());
        let file = SourceFile::new(Path::new("<library>").join(module.path), module.text.into(), Encoding::Utf8);
        let (id, mut diagnostics) = (self.plan.reader.sources.add(file), Vec::new());
        let prepared = prepare(id, self.sources().file(id), &GhcFlags::default(), &mut |_| None, &mut diagnostics);
        self.add(File { library: true, diagnostics, ..File::new(id, prepared) })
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

    fn source(&mut self, path: &Path) -> Result<FileId, ReadError> {
        let key = identity(path);
        if let Some(id) = self.read.get(&key) {
            return Ok(*id);
        }
        let id = self.plan.reader.sources.add(SourceFile::read(path, self.overlay.get(&key).copied())?);
        Ok(*self.read.entry(key).or_insert(id))
    }

    fn open(&mut self, path: &Path, component: Option<ComponentId>) -> Result<usize, ReadError> {
        let id = self.source(path)?;
        if let Some(index) = self.known.get(&(id, component)) {
            return Ok(*index);
        }
        let (source, flags, mut diagnostics) =
            (self.sources().file(id).clone(), self.plan.flags(component).clone(), Vec::new());
        if let Some(module) =
            library::MODULES.iter().find(|it| path.ends_with(it.path) && library::is_export(&source.text))
        {
            return Ok(self.embed(module));
        }
        let prepared = match self.request.handed.as_ref().filter(|_| self.request.paths.iter().any(|it| it == path)) {
            Some(handed) => {
                let text = handed_text(id, &source, handed);
                let flags = flags.with_pragmas(&text);
                (text, flags)
            }
            None => {
                let mut header = |path: &Path| {
                    let id = path.is_file().then(|| self.source(path).ok())??;
                    Some(self.sources().file(id).text.clone())
                };
                prepare(id, &source, &flags, &mut header, &mut diagnostics)
            }
        };
        self.known.insert((id, component), self.all.len());
        Ok(self.add(File { component, diagnostics, ..File::new(id, prepared) }))
    }

    fn add(&mut self, file: File) -> usize {
        self.all.push(file);
        self.all.len() - 1
    }

    /// The file that an import means. There is none for a module that is generated, or of an unknown package.
    pub fn resolve(
        &mut self,
        importer: usize,
        module: &Name,
        package: Option<&str>,
    ) -> Result<Option<usize>, LoadError> {
        match self.all[importer].library {
            true => Ok(library::find(module).map(|module| self.embed(module))),
            false => self.search(&Question { importer, module, package }),
        }
    }

    fn search(&mut self, question: &Question) -> Result<Option<usize>, LoadError> {
        let mut misnamed = None;
        for origin in self.origins(question) {
            match origin {
                Origin::File(path, component, name) => {
                    let index = self.open(&path, component)?;
                    let file = &self.all[index];
                    if !file.library && file.name != name && file.flags.rewriter(false).is_none() {
                        misnamed.get_or_insert(LoadError::Misnamed(path, name, file.name.clone()));
                    } else if index != question.importer || library::find(&name).is_none() {
                        return Ok(Some(index).filter(|_| file.library || file.name == name));
                    }
                }
                Origin::Package(name) => {
                    if let Some(module) = library::find(&name) {
                        return Ok(Some(self.embed(module)));
                    }
                }
                Origin::Unknown => return Ok(None),
            }
        }
        self.root_named(question).map(|index| Ok(Some(index))).unwrap_or(misnamed.map_or(Ok(None), Err))
    }

    /// What an import may mean, in order.
    fn origins(&mut self, question: &Question) -> Vec<Origin> {
        let (file, overlay) = (&self.all[question.importer], &self.overlay);
        let exists = |path: &Path| path.is_file() || !overlay.is_empty() && overlay.contains_key(&identity(path));
        let wanted = Wanted { module: question.module, package: question.package, exists: &exists };
        let source = self.plan.reader.sources.file(file.id).clone();
        let given = self
            .request
            .paths
            .iter()
            .filter(|path| path.is_dir() && (tidy(path) == Path::new(".") || source.path.starts_with(tidy(path))));
        self.plan.origins(
            file.component,
            &source.path,
            &file.name,
            &given.map(PathBuf::as_path).collect::<Vec<_>>(),
            wanted,
        )
    }

    /// Outside a package: a requested file that holds the module under another name, if it is the only one, or the only
    /// one beside the importer.
    fn root_named(&self, question: &Question) -> Option<usize> {
        let folder = |index: usize| self.sources().file(self.all[index].id).path.parent();
        let is_loose = |index: usize| {
            let (file, path) = (&self.all[index], &self.sources().file(self.all[index].id).path);
            file.component.is_none_or(|component| !self.plan.reaches(component, path, &file.name))
        };
        let holds = |index: &usize| self.all[*index].root && self.all[*index].name == *question.module;
        let others = (0..self.all.len()).filter(|index| *index != question.importer && question.package.is_none());
        let all: Vec<_> = others.filter(holds).filter(|_| is_loose(question.importer)).collect();
        let beside: Vec<_> = all.iter().filter(|index| folder(**index) == folder(question.importer)).collect();
        match (&all[..], &beside[..]) {
            (&[only], _) | (_, &[&only]) => Some(only),
            _ => None,
        }
    }
}

impl File {
    pub fn has_implicit_prelude(&self) -> bool {
        let decides =
            |name: &&Name| matches!(name.as_str(), "ImplicitPrelude" | "NoImplicitPrelude" | "RebindableSyntax");
        self.name != "Prelude"
            && self.flags.extensions.iter().rfind(decides).is_none_or(|name| name == "ImplicitPrelude")
    }

    fn new(id: FileId, (text, flags): (Text, GhcFlags)) -> File {
        let name = match lex::tokens(&text.text).filter(Token::is_code).take(2).collect::<Vec<_>>()[..] {
            [keyword, name] if keyword.text == "module" => name.text.into(),
            _ => "Main".into(),
        };
        File {
            id,
            name,
            text: text.into(),
            component: None,
            flags,
            library: false,
            root: false,
            diagnostics: Vec::new(),
        }
    }
}
