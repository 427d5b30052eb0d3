//! The look-up of names in annotations, which see more than Haskell code does.

use super::names::admits;
use super::*;
use crate::core::{Logic, ModuleId};
use crate::syntax::annotation::ast::{RType, Term};
use crate::syntax::ast::{Assoc, Fixity, Ident, TypeKind};

#[derive(Clone, Copy)]
pub enum LogicName<'s, 'a> {
    Value(Value),
    Alias(&'s Alias<'a, Term>),
}

#[derive(Clone, Copy)]
pub enum LogicType<'s, 'a> {
    Haskell(TypeName),
    Alias(&'s Alias<'a, RType>),
}

/// How strong a claim to a name is, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The user's, known to the logic, and in Haskell's scope.
    Imported,
    /// A measure or an alias of the user's.
    Annotated,
    /// A measure or an alias that every module sees. Code may define a `len` of its own and specify it by this one.
    Standard,
    /// The user's and in Haskell's scope, but not known to the logic.
    Hidden,
    /// The user's and known to the logic, but not in Haskell's scope.
    Distant,
    LibraryImported,
    LibraryAnnotated,
    /// Anything else that some imported module defines.
    Remote,
}

struct Candidate<T> {
    rank: Rank,
    module: ModuleId,
    meaning: T,
}

impl<'s, 'a> Scope<'s, 'a> {
    fn in_logic(self, value: Value) -> bool {
        let Value::Global(id) = value else { return true };
        let global = &self.module(id.0).globals[id.1 as usize];
        global.logic != Logic::Hidden || matches!(global.origin, Origin::Field(_))
    }

    fn is_measure(self, value: Value) -> bool {
        matches!(value, Value::Global(id) if self.module(id.0).globals[id.1 as usize].logic == Logic::Measure)
    }

    /// The modules whose own names an annotation may mean by `ident`.
    fn homes(self, ident: &Ident) -> impl Iterator<Item = &'s Names<'a>> {
        self.reachable().filter(move |names| {
            let through = |import: &names::Imported| {
                admits(import.decl, ident)
                    && import.module.is_some_and(|it| it == names.id || self.reexports(it, names.id))
            };
            ident.qualifier.as_ref().is_none_or(|it| *it == names.source.name || self.here.imports.iter().any(through))
        })
    }

    /// A library module stands for those that it is built from.
    fn reexports(self, outer: ModuleId, inner: ModuleId) -> bool {
        self.is_library(outer) && self.module(outer).closure.contains(&inner)
    }

    /// What a module that is named in full exports, even if it is imported under another name.
    fn exported<T: Meaning>(self, ident: &Ident) -> Option<T> {
        let home = self.reachable().find(|names| ident.qualifier.as_ref() == Some(&names.source.name))?;
        T::table(&home.exports).get(&ident.name).copied()
    }

    /// The same name without a qualifier that names a part of GHC's own library, as in `GHC.Types.Int`.
    fn in_base<T: Meaning>(self, ident: &Ident) -> Option<Ident> {
        let qualifier = ident.qualifier.as_ref()?;
        let is_base = ["GHC.", "Data.", "Prelude"].iter().any(|prefix| qualifier.starts_with(prefix));
        (is_base && self.likely_unknown::<T>(ident).is_none()).then(|| Ident::new(ident.name.clone(), ident.span))
    }

    /// The strongest claim. Of two equal ones a module's wins over one that it imports.
    fn strongest<T: Copy>(self, ident: &Ident, candidates: &[Candidate<T>]) -> Result<Option<T>, Error> {
        let Some(best) = candidates.iter().min_by_key(|it| (it.rank, std::cmp::Reverse(it.module))) else {
            return Ok(None);
        };
        let rival = |other: &&Candidate<T>| {
            let shadowed = other.module == best.module || self.module(best.module).closure.contains(&other.module);
            other.rank == best.rank && !shadowed && !self.is_library(other.module)
        };
        match candidates.iter().find(rival) {
            Some(other) => Err(self.ambiguous(ident, best.module, other.module)),
            None => Ok(Some(best.meaning)),
        }
    }

    fn annotated_rank(self, names: &Names) -> Rank {
        match names.source.library {
            false => Rank::Annotated,
            true if names.id == BUILTIN => Rank::Standard,
            true => Rank::LibraryAnnotated,
        }
    }

    pub fn logic_name(self, ident: &Ident) -> Result<LogicName<'s, 'a>, Error> {
        let annotated = |names: &'s Names<'a>| {
            let measure = names.measures.get(&ident.name).map(|&id| LogicName::Value(Value::Global(id)));
            measure.or_else(|| names.term_aliases.get(&ident.name).map(LogicName::Alias))
        };
        let is_here = ident.qualifier.as_ref().is_none_or(|qualifier| *qualifier == self.here.source.name);
        let declared = self.declared::<Value>(ident);
        let declared_logic = declared.filter(|&value| self.in_logic(value)).map(LogicName::Value);
        if let Some(name) = annotated(self.here).filter(|_| is_here).or(declared_logic) {
            return Ok(name);
        }
        let mut candidates = Vec::new();
        for value in declared.into_iter().chain(self.imported(ident)).chain(self.exported(ident)) {
            let rank = match (self.is_library(value.module()) && Some(value) != declared, self.in_logic(value)) {
                (false, true) => Rank::Imported,
                (false, false) => Rank::Hidden,
                (true, _) => Rank::LibraryImported,
            };
            candidates.push(Candidate { rank, module: value.module(), meaning: LogicName::Value(value) });
        }
        // `S.size` means the function that `S` exports, whatever measures there are.
        let is_settled = ident.qualifier.is_some() && candidates.iter().any(|it| it.rank != Rank::Hidden);
        for names in self.homes(ident).filter(|_| !is_settled) {
            let mut claim = |rank, meaning| candidates.push(Candidate { rank, module: names.id, meaning });
            if let Some(meaning) = annotated(names) {
                claim(self.annotated_rank(names), meaning);
            } else if let Some(&value) = names.declared.values.get(&ident.name) {
                let rank = match (names.source.library, self.in_logic(value)) {
                    (true, _) if self.is_measure(value) && STANDARD_MEASURES.contains(&&*ident.name) => Rank::Standard,
                    (false, true) => Rank::Distant,
                    (true, true) => Rank::LibraryAnnotated,
                    (_, false) => Rank::Remote,
                };
                claim(rank, LogicName::Value(value));
            }
        }
        match (self.strongest(ident, &candidates)?, self.in_base::<Value>(ident)) {
            (Some(name), _) => Ok(name),
            (None, Some(plain)) => self.logic_name(&plain),
            (None, None) => self.value(ident).map(LogicName::Value),
        }
    }

    /// `skip` tells the aliases that are being expanded: in `type T = {v:T | ..}` the second `T` is Haskell's.
    pub fn logic_type(self, ident: &Ident, skip: impl Fn(&RType) -> bool) -> Result<LogicType<'s, 'a>, Error> {
        let alias = |names: &'s Names<'a>| names.type_aliases.get(&ident.name).filter(|it| !it.body.is_some_and(&skip));
        let is_here = ident.qualifier.as_ref().is_none_or(|qualifier| *qualifier == self.here.source.name);
        if let Some(alias) = alias(self.here).filter(|_| is_here) {
            return Ok(LogicType::Alias(alias));
        }
        let declared = self.declared::<TypeName>(ident);
        if let Some(ty) = declared.filter(|&ty| !self.is_int_synonym(ty)) {
            return Ok(LogicType::Haskell(ty));
        }
        let mut candidates = Vec::new();
        for ty in declared.into_iter().chain(self.imported(ident)).chain(self.exported(ident)) {
            let is_refined = alias(self.module(ty.module())).is_some();
            let rank = match ty {
                _ if self.is_library(ty.module()) && is_refined => Rank::Remote,
                _ if self.is_library(ty.module()) => Rank::LibraryImported,
                _ if is_refined || self.is_int_synonym(ty) => Rank::Hidden,
                TypeName::Synonym(..) => Rank::Annotated,
                _ => Rank::Imported,
            };
            candidates.push(Candidate { rank, module: ty.module(), meaning: LogicType::Haskell(ty) });
        }
        for names in self.homes(ident) {
            let mut claim = |rank, meaning| candidates.push(Candidate { rank, module: names.id, meaning });
            if let Some(alias) = alias(names) {
                claim(self.annotated_rank(names), LogicType::Alias(alias));
            } else if let Some(&ty) = names.declared.types.get(&ident.name) {
                claim(Rank::Remote, LogicType::Haskell(ty));
            }
        }
        if self.likely_unknown::<TypeName>(ident).is_some() {
            candidates.retain(|candidate| candidate.rank != Rank::Remote);
        }
        match (self.strongest(ident, &candidates)?, self.in_base::<TypeName>(ident)) {
            (Some(ty), _) => Ok(ty),
            (None, Some(plain)) => self.logic_type(&plain, skip),
            (None, None) => Err(self.missing::<TypeName>(ident)),
        }
    }

    /// `type Nat = Int` lets Haskell signatures use the name of an alias, and does not hide that alias.
    fn is_int_synonym(self, ty: TypeName) -> bool {
        let TypeName::Synonym(module, index) = ty else { return false };
        matches!(&self.module(module).synonyms[index].2.kind, TypeKind::Con(body) if body.name == "Int")
    }

    pub fn bound(self, ident: &Ident) -> Option<(ModuleId, NamedBound<'a>)> {
        self.homes(ident).find_map(|names| Some((names.id, *names.bounds.get(&ident.name)?)))
    }

    /// Arithmetic has its usual fixity. An `infixl` or `infixr` annotation wins over Haskell's declaration.
    pub fn logic_fixity(self, operator: &Ident) -> Fixity {
        let fixity = |assoc, precedence| Fixity { assoc, precedence };
        match operator.name.as_str() {
            "+" | "-" => return fixity(Assoc::Left, 6),
            "*" | "/" | "mod" | "div" => return fixity(Assoc::Left, 7),
            _ => {}
        }
        self.annotated_fixity(operator).filter(|fixity| fixity.assoc != Assoc::None).unwrap_or_else(|| {
            let home = match self.logic_name(operator) {
                Ok(LogicName::Value(value)) => Some(value.module()),
                _ => None,
            };
            self.declared_fixity(home, &operator.name)
        })
    }
}

/// The library's functions that Liquid Haskell has as measures in every module.
const STANDARD_MEASURES: [&str; 7] = ["fst", "snd", "head", "tail", "isJust", "fromJust", "isLeft"];
