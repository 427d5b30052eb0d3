//! Names that may exist without our seeing their definitions, and where each may come from.

use super::names::admits;
use super::{Meaning, Scope};
use crate::source::{Name, Span};
use crate::syntax::ast::{Entity, Ident, Import};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// A module whose source we do not have.
    Module(Name),
    /// A module of the library, whose model may lack a name that the real one has.
    Library(Name),
    /// The declaration splices of a module.
    Splice(Name),
}

impl std::fmt::Display for Home {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Home::Module(name) | Home::Library(name) => write!(f, "`{name}`"),
            Home::Splice(name) => write!(f, "a splice in `{name}`"),
        }
    }
}

/// The unknown values, or the unknown types, that a module exports or an import brings.
#[derive(Clone, Debug, Default)]
pub struct Unseen {
    /// Those that an import or export list names.
    pub listed: FxHashMap<Name, Vec<Home>>,
    /// Where any other name may come from.
    pub open: Vec<Home>,
}

impl Unseen {
    pub fn anything_of(home: Home) -> Self {
        Unseen { listed: FxHashMap::default(), open: vec![home] }
    }

    pub fn homes_of(&self, name: &Name) -> &[Home] {
        self.listed.get(name).unwrap_or(&self.open)
    }

    pub fn leave_open(&mut self, homes: &[Home]) {
        for home in homes {
            if !self.open.contains(home) {
                self.open.push(home.clone());
            }
        }
    }

    pub fn extend(&mut self, other: &Unseen) {
        self.listed.extend(other.listed.clone());
        self.leave_open(&other.open);
    }
}

/// A name that is not in sight, but that GHC may find.
#[derive(Clone, Debug)]
pub struct UnknownName {
    /// One at least.
    pub homes: Vec<Home>,
    /// The first import that may supply it, or the splice.
    pub span: Span,
    /// Only a gap in the library's model could explain it, so a slip of the pen is as likely.
    pub is_unlikely: bool,
}

impl UnknownName {
    /// Its homes, as in "`A`, `B` or `C`".
    pub fn candidates(&self) -> String {
        let mut all: Vec<_> = self.homes.iter().map(Home::to_string).collect();
        let last = all.pop().unwrap_or_default();
        if all.is_empty() { last } else { format!("{} or {last}", all.join(", ")) }
    }

    /// Whether two uses of one name may well mean the same. Most modules share some import of the library.
    pub fn shares_home(&self, other: &UnknownName) -> bool {
        let counts = |home: &&Home| {
            !matches!(home, Home::Library(_))
                || [self, other].iter().all(|name| name.homes.iter().all(|home| matches!(home, Home::Library(_))))
        };
        self.homes.iter().filter(counts).any(|home| other.homes.contains(home))
    }
}

impl Scope<'_, '_> {
    /// Where a name that is not in sight may come from. An import list that names it settles that.
    pub fn unknown<T: Meaning>(self, ident: &Ident) -> Option<UnknownName> {
        let imports =
            self.here.imports.iter().filter(|import| admits(import.decl, ident) && !hides(import.decl, ident));
        let is_here = ident.qualifier.as_ref().is_none_or(|qualifier| *qualifier == self.here.source.name);
        let spliced = self.here.splice.filter(|_| is_here).map(|span| (T::unseen(&self.here.declared), span));
        let all: Vec<_> = imports.map(|import| (T::unseen(&import.names), import.decl.span)).chain(spliced).collect();
        let is_listed = all.iter().any(|(unseen, _)| unseen.listed.contains_key(&ident.name));
        let suppliers = all.iter().filter(|(unseen, _)| !is_listed || unseen.listed.contains_key(&ident.name));
        let mut found: Vec<_> = suppliers
            .flat_map(|(unseen, span)| unseen.homes_of(&ident.name).iter().map(|home| (home, *span)))
            .collect();
        found.sort_by_key(|(home, _)| matches!(home, Home::Library(_)));
        let &(first, span) = found.first().filter(|_| !self.here.source.library)?;
        let homes = found.iter().map(|(home, _)| (*home).clone()).collect::<IndexSet<_>>().into_iter().collect();
        Some(UnknownName { homes, span, is_unlikely: !is_listed && matches!(first, Home::Library(_)) })
    }

    /// The same, unless only a gap in the library's model could explain the name.
    pub fn likely_unknown<T: Meaning>(self, ident: &Ident) -> Option<UnknownName> {
        self.unknown::<T>(ident).filter(|unknown| !unknown.is_unlikely)
    }

    /// Whether a splice, or a module behind an `hs-boot` file, may hold instances for the project's own types.
    pub fn has_unseen_instances(self) -> bool {
        self.reachable().any(|names| names.splice.is_some() || names.imports.iter().any(|it| it.decl.source))
    }
}

fn hides(import: &Import, ident: &Ident) -> bool {
    let names = |entity: &Entity| match entity {
        Entity::Value(name) => name.name == ident.name,
        Entity::Type { name, members, .. } => [name].into_iter().chain(members).any(|it| it.name == ident.name),
        Entity::Module(_) => false,
    };
    import.hiding && import.names.iter().flatten().any(names)
}
