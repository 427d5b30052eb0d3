//! Every module that a request reaches, found without parsing any.

use super::Request;
use super::files::{File, Files};
use crate::project::Scope;
use crate::source::{Name, identity};
use crate::syntax::lex::{self, Kind, Token};
use std::collections::{BTreeMap, BTreeSet};

pub struct Survey<'a> {
    pub request: &'a Request,
    pub files: Files<'a>,
    /// For each of the user's modules, the file that each import means. None where that is in doubt.
    pub links: BTreeMap<usize, Option<Vec<Option<usize>>>>,
}

impl<'a> Survey<'a> {
    pub fn new(request: &'a Request) -> Self {
        let (mut files, mut links) = (Files::new(request), BTreeMap::new());
        files.open_roots();
        let mut pending: BTreeSet<usize> = (0..files.all.len()).filter(|index| files.all[*index].root).collect();
        while let Some(index) = pending.pop_first() {
            if files.all[index].library || links.contains_key(&index) {
                continue;
            }
            let found: Vec<_> = imports(&files.all[index])
                .into_iter()
                .map(|(name, package)| files.resolve(index, &name, package.as_deref()))
                .collect();
            pending.extend(found.iter().flatten().flatten());
            links.insert(index, found.into_iter().map(Result::ok).collect());
        }
        files.embed_imports();
        Survey { request, files, links }
    }

    pub fn is_left_out(&self, file: &File) -> bool {
        self.request.build.scope == Scope::Plugin && !file.library && !file.flags.liquid
    }

    /// How many of the files that it has met are not checked.
    pub fn left_out(&self) -> usize {
        let (imported, checked): (Vec<_>, Vec<_>) =
            self.links.keys().map(|index| &self.files.all[*index]).partition(|file| self.is_left_out(file));
        let path = |file: &File| identity(&self.files.sources().file(file.id).path);
        let mut unchecked: BTreeSet<_> =
            self.files.passed_over.iter().map(|path| identity(path)).chain(imported.into_iter().map(path)).collect();
        for file in checked.into_iter().take(if unchecked.is_empty() { 0 } else { usize::MAX }) {
            unchecked.remove(&path(file));
        }
        unchecked.len()
    }
}

/// The modules that a file imports, each with its package if it names one.
fn imports(file: &File) -> Vec<(Name, Option<Name>)> {
    let code = lex::tokens(&file.text.text).filter(Token::is_code);
    let mut tokens = code.take_while(|token| !matches!(token.text, "=" | "::" | "foreign"));
    let mut found = Vec::new();
    while tokens.any(|token| token.text == "import") {
        let mut package = None;
        for token in tokens.by_ref() {
            if token.kind == Kind::Literal {
                package = Some(token.text.trim_matches('"').into());
            } else if token.text.starts_with(char::is_uppercase) {
                found.push((token.text.into(), package));
                break;
            }
        }
    }
    if file.has_implicit_prelude() && found.iter().all(|(name, _)| name != "Prelude") {
        found.push(("Prelude".into(), None));
    }
    found
}
