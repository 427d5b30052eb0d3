//! What each module defines and sees, and the look-up of Haskell names.

use super::unknown::{UnknownName, Unseen};
use super::{Binder, Error, Note, Problem};
use crate::core::{ClassId, ConId, DataId, GlobalId, Logic, ModuleId};
use crate::source::{Name, Span};
use crate::syntax::LoadedModule;
use crate::syntax::annotation::ast::{self as lh, Annotation};
use crate::syntax::ast::{self, Assoc, Fixity, Ident};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The module that is always loaded first.
pub const BUILTIN: ModuleId = ModuleId(0);
pub const LIST: DataId = DataId(BUILTIN, 0);
pub const UNIT: DataId = DataId(BUILTIN, 1);
pub const NIL: ConId = ConId(LIST, 0);
pub const CONS: ConId = ConId(LIST, 1);
/// Tuples follow unit in `Builtin`, each at the index that is its width.
pub const WIDEST_TUPLE: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Global(GlobalId),
    Con(ConId),
    /// A constructor whose declaration has a reported error.
    Broken(ModuleId),
    /// A field that several types share, or a constructor of a data instance that stands apart from its family.
    Indistinct(ModuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeName {
    Data(DataId),
    Class(ClassId),
    Synonym(ModuleId, usize),
    /// Its declaration has a reported error.
    Broken(ModuleId),
}

/// What a name may stand for.
pub trait Meaning: Copy + PartialEq {
    fn module(self) -> ModuleId;
    /// What to call such a name.
    fn kind(ident: &Ident) -> &'static str;
    fn table(namespace: &Namespace) -> &FxHashMap<Name, Self>;
    fn unseen(namespace: &Namespace) -> &Unseen;
    fn parts(namespace: &mut Namespace) -> (&mut FxHashMap<Name, Self>, &mut Unseen);
}

impl Meaning for Value {
    fn module(self) -> ModuleId {
        let (Value::Global(GlobalId(id, _))
        | Value::Con(ConId(DataId(id, _), _))
        | Value::Broken(id)
        | Value::Indistinct(id)) = self;
        id
    }

    fn table(namespace: &Namespace) -> &FxHashMap<Name, Self> {
        &namespace.values
    }

    fn kind(ident: &Ident) -> &'static str {
        if ident.is_constructor() { "constructor" } else { "variable" }
    }

    fn unseen(namespace: &Namespace) -> &Unseen {
        &namespace.unseen_values
    }

    fn parts(namespace: &mut Namespace) -> (&mut FxHashMap<Name, Self>, &mut Unseen) {
        (&mut namespace.values, &mut namespace.unseen_values)
    }
}

impl Meaning for TypeName {
    fn module(self) -> ModuleId {
        use TypeName::*;
        let (Data(DataId(id, _)) | Class(ClassId(id, _)) | Synonym(id, _) | Broken(id)) = self;
        id
    }

    fn table(namespace: &Namespace) -> &FxHashMap<Name, Self> {
        &namespace.types
    }

    fn kind(_: &Ident) -> &'static str {
        "type or class"
    }

    fn unseen(namespace: &Namespace) -> &Unseen {
        &namespace.unseen_types
    }

    fn parts(namespace: &mut Namespace) -> (&mut FxHashMap<Name, Self>, &mut Unseen) {
        (&mut namespace.types, &mut namespace.unseen_types)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Namespace {
    pub values: FxHashMap<Name, Value>,
    pub types: FxHashMap<Name, TypeName>,
    /// The pattern synonyms that `T(..)` includes.
    pub bundled: FxHashMap<Name, Vec<Name>>,
    pub unseen_values: Unseen,
    pub unseen_types: Unseen,
}

/// What declares a global.
pub enum Origin<'a> {
    Code(Binder<'a>),
    /// A foreign import, or a library signature without a binding.
    Foreign(&'a ast::Type),
    Method(ClassId, &'a ast::Type),
    /// A field of a Haskell record.
    Field(DataId),
    /// A field that only a `data` annotation names.
    Selector(&'a lh::Data),
    Measure(&'a lh::Measure),
    ClassMeasure(&'a lh::RType),
    /// A name from an unknown module, known by its `assume`.
    External(&'a lh::RType),
    /// A pattern synonym that cannot be used as an expression.
    Matcher,
    /// A splice among the declarations.
    Splice,
    /// A signature whose clauses only a splice can hold.
    Spliced(&'a ast::Type),
    Broken,
}

pub struct DeclaredGlobal<'a> {
    pub name: Ident,
    pub origin: Origin<'a>,
    pub logic: Logic,
}

pub struct DeclaredData<'a> {
    pub name: Ident,
    /// Absent for lists, unit and tuples.
    pub decl: Option<&'a ast::Data>,
    /// A data family has those of all its instances.
    pub constructors: Vec<&'a ast::Constructor>,
}

/// A `type` or `predicate` annotation.
pub struct Alias<'a, T> {
    pub module: ModuleId,
    pub params: &'a [Ident],
    /// Absent when it has a reported error.
    pub body: Option<&'a T>,
}

/// A `bound` annotation.
#[derive(Clone, Copy)]
pub enum NamedBound<'a> {
    Written(&'a lh::NamedBound),
    Function(&'a [ast::Clause]),
}

pub(super) struct Imported<'a> {
    pub decl: &'a ast::Import,
    /// None if it is unknown.
    pub module: Option<ModuleId>,
    pub names: Arc<Namespace>,
}

/// The names of one module. An id's index is a position in one of its lists.
pub struct Names<'a> {
    pub id: ModuleId,
    pub source: &'a LoadedModule,
    /// All that it imports, directly or not, and `Builtin`; the latest first.
    pub closure: Vec<ModuleId>,
    pub declared: Namespace,
    pub exports: Arc<Namespace>,
    pub globals: Vec<DeclaredGlobal<'a>>,
    pub datas: Vec<DeclaredData<'a>>,
    pub classes: Vec<&'a ast::Class>,
    pub synonyms: Vec<(&'a Ident, &'a [Ident], &'a ast::Type)>,
    /// Annotations that are about the module, wherever they stand.
    pub annotations: Vec<(&'a Annotation, Span)>,
    /// Annotations about top-level and imported values.
    pub notes: Vec<Note<'a>>,
    /// Annotations about local bindings and the methods of instances, by the span of the name that they bind.
    pub local_notes: FxHashMap<Span, Vec<Note<'a>>>,
    /// Measures and selectors that exist only in the logic.
    pub measures: FxHashMap<Name, GlobalId>,
    pub pattern_synonyms: FxHashMap<Name, &'a ast::PatternSynonym>,
    pub errors: Vec<Error>,
    pub(super) imports: Vec<Imported<'a>>,
    /// The first splice among its declarations, which may define any name.
    pub(super) splice: Option<Span>,
    /// What `assume` declares under each name, with where it may come from.
    pub(super) externals: FxHashMap<Name, Vec<(GlobalId, UnknownName)>>,
    /// The type and data families of each class.
    pub(super) associated: FxHashMap<Name, Vec<Name>>,
    /// The constructors, fields or methods of each type and class.
    pub(super) members: FxHashMap<Name, Vec<Name>>,
    pub(super) fixities: FxHashMap<Name, Fixity>,
    pub(super) logic_fixities: FxHashMap<Name, Fixity>,
    pub(super) type_aliases: FxHashMap<Name, Alias<'a, lh::RType>>,
    pub(super) term_aliases: FxHashMap<Name, Alias<'a, lh::Term>>,
    pub(super) bounds: FxHashMap<Name, NamedBound<'a>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(id: ModuleId, source: &'a LoadedModule) -> Self {
        Names {
            id,
            source,
            closure: Vec::new(),
            declared: Namespace::default(),
            exports: Arc::default(),
            globals: Vec::new(),
            datas: Vec::new(),
            classes: Vec::new(),
            synonyms: Vec::new(),
            annotations: Vec::new(),
            notes: Vec::new(),
            local_notes: FxHashMap::default(),
            measures: FxHashMap::default(),
            errors: Vec::new(),
            imports: Vec::new(),
            splice: None,
            associated: FxHashMap::default(),
            pattern_synonyms: FxHashMap::default(),
            externals: FxHashMap::default(),
            members: FxHashMap::default(),
            fixities: FxHashMap::default(),
            logic_fixities: FxHashMap::default(),
            type_aliases: FxHashMap::default(),
            term_aliases: FxHashMap::default(),
            bounds: FxHashMap::default(),
        }
    }
}

/// The point of view of one module. `modules` holds at least all that it imports.
#[derive(Clone, Copy)]
pub struct Scope<'s, 'a> {
    pub here: &'s Names<'a>,
    pub modules: &'s [Names<'a>],
}

pub const DEFAULT_FIXITY: Fixity = Fixity { assoc: Assoc::Left, precedence: 9 };

impl<'s, 'a> Scope<'s, 'a> {
    pub fn module(self, id: ModuleId) -> &'s Names<'a> {
        if id == self.here.id { self.here } else { &self.modules[id.0 as usize] }
    }

    /// The point of view of a module that this one imports.
    pub fn of(self, id: ModuleId) -> Self {
        Scope { here: self.module(id), ..self }
    }

    pub fn is_library(self, id: ModuleId) -> bool {
        self.module(id).source.library
    }

    /// This module, and then all that it imports.
    pub fn reachable(self) -> impl Iterator<Item = &'s Names<'a>> {
        std::iter::once(self.here).chain(self.here.closure.iter().map(move |&id| self.module(id)))
    }

    pub(super) fn declared<T: Meaning>(self, ident: &Ident) -> Option<T> {
        let is_syntax = ident.name.starts_with(['(', '[']) || ident.name == ":";
        let home = if is_syntax { self.module(BUILTIN) } else { self.here };
        let here = ident.qualifier.as_ref().is_none_or(|qualifier| *qualifier == self.here.source.name);
        T::table(&home.declared).get(&ident.name).copied().filter(|_| here)
    }

    pub(super) fn imported<T: Meaning>(self, ident: &Ident) -> impl Iterator<Item = T> {
        let imports = self.here.imports.iter().filter(|import| admits(import.decl, ident));
        imports.filter_map(|import| T::table(&import.names).get(&ident.name).copied())
    }

    /// The library may export more than the packages that it stands for, so a user's name wins over it.
    pub fn find<T: Meaning>(self, ident: &Ident) -> Result<Option<T>, Error> {
        if let Some(found) = self.declared(ident) {
            return Ok(Some(found));
        }
        let library = |meaning: &T| self.is_library(meaning.module());
        let Some(best) = self.imported::<T>(ident).min_by_key(library) else { return Ok(None) };
        match self.imported::<T>(ident).find(|other| *other != best && library(other) == library(&best)) {
            Some(other) => Err(self.ambiguous(ident, best.module(), other.module())),
            None => Ok(Some(best)),
        }
    }

    pub(super) fn ambiguous(self, ident: &Ident, first: ModuleId, second: ModuleId) -> Error {
        let name = |id| self.module(id).source.name.clone();
        Problem::Ambiguous(ident.to_string(), name(first), name(second)).at(ident.span)
    }

    pub fn value(self, ident: &Ident) -> Result<Value, Error> {
        self.find(ident)?.or_else(|| self.external(ident)).ok_or_else(|| self.missing::<Value>(ident))
    }

    /// An assumed name from the same unknown module.
    fn external(self, ident: &Ident) -> Option<Value> {
        let mut all = self.reachable().filter_map(|names| names.externals.get(&ident.name)).flatten().peekable();
        let unknown = all.peek().and_then(|_| self.unknown::<Value>(ident))?;
        all.find(|(_, assumed)| assumed.shares_home(&unknown)).map(|(id, _)| Value::Global(*id))
    }

    pub fn type_name(self, ident: &Ident) -> Result<TypeName, Error> {
        self.find(ident)?.ok_or_else(|| self.missing::<TypeName>(ident))
    }

    pub(super) fn missing<T: Meaning>(self, ident: &Ident) -> Error {
        match self.likely_unknown::<T>(ident) {
            Some(unknown) => Problem::Unknown(ident.to_string(), unknown.candidates()).at(ident.span),
            None => Problem::NotInScope(T::kind(ident), ident.to_string()).at(ident.span),
        }
    }

    /// The pattern synonym that a constructor's name means, with its module.
    pub fn pattern_synonym(self, ident: &Ident) -> Option<(ModuleId, &'a ast::PatternSynonym)> {
        let Ok(Value::Global(id)) = self.value(ident) else { return None };
        Some((id.0, *self.module(id.0).pattern_synonyms.get(&ident.name)?))
    }

    /// What the library defines under a name, whether it is in scope or not.
    pub fn library<T: Meaning>(self, name: &str) -> Option<T> {
        let modules = self.here.closure.iter().rev().map(|&id| self.module(id)).chain([self.here]);
        modules.filter(|names| names.source.library).find_map(|names| T::table(&names.declared).get(name).copied())
    }

    pub(super) fn declared_fixity(self, module: Option<ModuleId>, name: &Name) -> Fixity {
        module.and_then(|id| self.module(id).fixities.get(name).copied()).unwrap_or(DEFAULT_FIXITY)
    }

    /// None if the operator comes from a module that we cannot see, and no annotation gives its fixity.
    pub fn fixity<T: Meaning>(self, operator: &Ident) -> Option<Fixity> {
        match self.find::<T>(operator).ok().flatten() {
            Some(found) => Some(self.declared_fixity(Some(found.module()), &operator.name)),
            None => self.annotated_fixity(operator),
        }
    }

    pub(super) fn annotated_fixity(self, operator: &Ident) -> Option<Fixity> {
        self.reachable().find_map(|names| names.logic_fixities.get(&operator.name).copied())
    }

    /// The name of each field of a constructor, if it is a record.
    pub fn field_names(self, con: ConId) -> Vec<&'a Ident> {
        let declared = self.module(con.0.0).datas[con.0.1 as usize].constructors.get(con.1 as usize);
        declared.into_iter().flat_map(|con| &con.fields).filter_map(|field| field.0.as_ref()).collect()
    }

    /// Whether a field is in scope under some name. `C {..}` leaves out the others.
    pub fn sees_field(self, con: ConId, field: &Ident) -> bool {
        let Some(selector) = self.module(con.0.0).declared.values.get(&field.name) else { return true };
        let imports = |import: &Imported| import.names.values.get(&field.name) == Some(selector);
        con.0.0 == self.here.id || self.here.imports.iter().any(imports)
    }

    /// The fields that `C {..}` stands for beside those that are `given`.
    pub(super) fn wildcard_fields<T>(self, con: &Ident, given: &ast::Fields<T>) -> Vec<Ident> {
        let fields = match given.wildcard.then(|| (self.value(con), self.pattern_synonym(con))) {
            Some((Ok(Value::Con(id)), _)) => {
                self.field_names(id).into_iter().filter(|field| self.sees_field(id, field)).collect()
            }
            Some((_, Some((_, synonym)))) if synonym.is_record => synonym.params.iter().collect(),
            _ => Vec::new(),
        };
        let rest = fields.into_iter().filter(|field| given.fields.iter().all(|it| it.0.name != field.name));
        rest.map(|field| Ident::new(field.name.clone(), con.span)).collect()
    }
}

/// Whether an import can supply a name that is qualified in this way.
pub(super) fn admits(import: &ast::Import, ident: &Ident) -> bool {
    match &ident.qualifier {
        None => !import.qualified,
        Some(qualifier) => qualifier == import.alias.as_ref().unwrap_or(&import.module),
    }
}
