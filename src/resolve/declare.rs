//! Gives an id to everything that a module declares, in Haskell and in annotations.

use super::unknown::{Home, Unseen};
use super::*;
use crate::core::{ClassId, ConId, DataId, GlobalId, Logic};
use crate::source::{Name, Span};
use crate::syntax::annotation::ast::{self as lh, Annotation, Mark};
use crate::syntax::ast::{self, Assoc, DeclKind, Fixity, Ident};
use crate::syntax::tuple_name;
use rustc_hash::FxHashMap;

impl<'a> Names<'a> {
    pub(super) fn declare(&mut self, modules: &[Names<'a>]) {
        if self.id == BUILTIN {
            self.declare_syntax();
        }
        let decls = &self.source.ast.decls;
        decls.iter().for_each(|decl| self.declare_type(decl));
        for decl in decls {
            match &decl.kind {
                DeclKind::Instance(instance) => instance.decls.iter().for_each(|decl| self.extend_family(decl)),
                _ => self.extend_family(decl),
            }
        }
        self.declare_bindings(modules);
        for decl in decls {
            match &decl.kind {
                DeclKind::PatternSynonym(synonym) if !self.declared.values.contains_key(&synonym.name.name) => {
                    self.define(&synonym.name, Origin::Matcher)
                }
                DeclKind::Splice => self.declare_splice(decl.span),
                _ => {}
            }
        }
        self.place_annotations(modules);
        for (annotation, _) in self.annotations.clone() {
            self.declare_annotation(annotation);
        }
        for note in self.notes.clone() {
            self.declare_note(note, modules);
        }
    }

    fn declare_syntax(&mut self) {
        let tuples = (2..=WIDEST_TUPLE).map(|width| tuple_name(width as usize));
        for (index, name) in ["[]".into(), "()".into()].into_iter().chain(tuples).enumerate() {
            let id = DataId(BUILTIN, index as u32);
            self.declared.types.insert(name.clone(), TypeName::Data(id));
            self.declared.values.insert(name.clone(), Value::Con(ConId(id, 0)));
            let name = Ident::new(name, Span { file: self.source.file, start: 0, end: 0 });
            self.datas.push(DeclaredData { name, decl: None, constructors: Vec::new() });
        }
        self.declared.values.insert(":".into(), Value::Con(CONS));
        self.fixities.insert(":".into(), Fixity { assoc: Assoc::Right, precedence: 5 });
    }

    fn declare_splice(&mut self, span: Span) {
        self.global(&Ident::new("splice", span), Origin::Splice, Logic::Hidden);
        self.splice.get_or_insert(span);
        self.declared.unseen_values = Unseen::anything_of(Home::Splice(self.source.name.clone()));
        self.declared.unseen_types = self.declared.unseen_values.clone();
    }

    fn global(&mut self, name: &Ident, origin: Origin<'a>, logic: Logic) -> GlobalId {
        self.globals.push(DeclaredGlobal { name: name.clone(), origin, logic });
        GlobalId(self.id, self.globals.len() as u32 - 1)
    }

    fn define(&mut self, name: &Ident, origin: Origin<'a>) {
        let id = self.global(name, origin, Logic::Hidden);
        if !name.name.is_empty() && !insert_once(&mut self.declared.values, name, Value::Global(id), &mut self.errors) {
            self.globals[id.1 as usize].origin = Origin::Broken;
        }
    }

    fn define_type(&mut self, name: &Ident, ty: TypeName) {
        insert_once(&mut self.declared.types, name, ty, &mut self.errors);
    }

    fn declare_type(&mut self, decl: &'a ast::Decl) {
        match &decl.kind {
            DeclKind::Data(data) => {
                let id = DataId(self.id, self.datas.len() as u32);
                self.define_type(&data.name, TypeName::Data(id));
                self.datas.push(DeclaredData { name: data.name.clone(), decl: Some(data), constructors: Vec::new() });
                self.declare_constructors(id, &data.constructors);
            }
            DeclKind::Synonym(name, params, body) => {
                self.define_type(name, TypeName::Synonym(self.id, self.synonyms.len()));
                self.synonyms.push((name, params, body));
            }
            DeclKind::Class(class) => self.declare_class(class),
            DeclKind::PatternSynonym(synonym) => drop(self.pattern_synonyms.insert(synonym.name.name.clone(), synonym)),
            DeclKind::Foreign(name, ty) => self.define(name, Origin::Foreign(ty)),
            DeclKind::Fixity(fixity, names) => self.fixities.extend(names.iter().map(|it| (it.name.clone(), *fixity))),
            DeclKind::Broken { values, types } => {
                for name in types {
                    self.declared.types.insert(name.name.clone(), TypeName::Broken(self.id));
                    self.members.insert(name.name.clone(), values.iter().map(|it| it.name.clone()).collect());
                }
                let constructors = values.iter().filter(|name| name.is_constructor());
                self.declared.values.extend(constructors.map(|name| (name.name.clone(), Value::Broken(self.id))));
            }
            _ => {}
        }
    }

    fn declare_constructors(&mut self, id: DataId, constructors: &'a [ast::Constructor]) {
        let data = self.datas[id.1 as usize].name.name.clone();
        let mut members = self.members.remove(&data).unwrap_or_default();
        for con in constructors {
            let declared = &mut self.datas[id.1 as usize].constructors;
            let value = Value::Con(ConId(id, declared.len() as u32));
            declared.push(con);
            insert_once(&mut self.declared.values, &con.name, value, &mut self.errors);
            members.push(con.name.name.clone());
            for field in con.fields.iter().filter_map(|field| field.0.as_ref()) {
                if !members.contains(&field.name) {
                    self.declare_field(field, id);
                    members.push(field.name.clone());
                }
            }
        }
        self.members.insert(data, members);
    }

    /// Under `NoFieldSelectors` the name is free for other uses, and under `DuplicateRecordFields` for other types.
    fn declare_field(&mut self, field: &Ident, id: DataId) {
        if !self.source.ast.has_extension("FieldSelectors") {
            return;
        }
        match self.declared.values.get_mut(&field.name) {
            Some(shared) if self.source.ast.has_extension("DuplicateRecordFields") => {
                *shared = Value::Indistinct(self.id)
            }
            _ => self.define(field, Origin::Field(id)),
        }
    }

    /// A data family is one type in GADT form, which has the constructors of the instances in its module.
    fn extend_family(&mut self, decl: &'a ast::Decl) {
        let DeclKind::DataInstance(family, constructors) = &decl.kind else { return };
        match self.declared.types.get(&family.name).filter(|_| family.qualifier.is_none()) {
            Some(&TypeName::Data(id)) => self.declare_constructors(id, constructors),
            _ => {
                let fields = constructors.iter().flat_map(|con| &con.fields).flat_map(|field| &field.0);
                let names = constructors.iter().map(|con| &con.name).chain(fields);
                self.declared.values.extend(names.map(|name| (name.name.clone(), Value::Indistinct(self.id))));
            }
        }
    }

    fn declare_class(&mut self, class: &'a ast::Class) {
        let id = ClassId(self.id, self.classes.len() as u32);
        self.define_type(&class.name, TypeName::Class(id));
        self.classes.push(class);
        let mut members = Vec::new();
        for decl in &class.decls {
            match &decl.kind {
                DeclKind::Signature(names, ty) => {
                    names.iter().for_each(|name| self.define(name, Origin::Method(id, ty)));
                    members.extend(names.iter().map(|name| name.name.clone()));
                }
                _ => self.declare_type(decl),
            }
        }
        self.members.insert(class.name.name.clone(), members);
        if !class.associated.is_empty() {
            self.associated.insert(class.name.name.clone(), class.associated.clone());
        }
    }

    fn declare_bindings(&mut self, modules: &[Names<'a>]) {
        let block = binders(Scope { here: self, modules }, &self.source.ast.decls);
        self.errors.extend(block.errors);
        let first = self.globals.len();
        for mut binder in block.binders {
            if let Source::Part(_, whole) = &mut binder.source {
                *whole += first;
            }
            self.define(&binder.name.clone(), Origin::Code(binder));
        }
        for (name, ty) in block.unbound {
            if self.source.library {
                self.define(name, Origin::Foreign(ty));
            } else if self.source.ast.decls.iter().any(|decl| matches!(decl.kind, DeclKind::Splice)) {
                // A splice may hold its clauses.
                self.define(name, Origin::Spliced(ty));
            } else {
                self.errors.push(Problem::Undefined(name.name.clone()).at(name.span));
                if !self.declared.values.contains_key(&name.name) {
                    self.define(name, Origin::Broken);
                }
            }
        }
    }

    fn define_measure(&mut self, name: &Ident, origin: Origin<'a>) {
        let id = self.global(name, origin, Logic::Measure);
        if !insert_once(&mut self.measures, name, id, &mut self.errors) {
            self.globals[id.1 as usize].origin = Origin::Broken;
        }
    }

    fn declare_annotation(&mut self, annotation: &'a Annotation) {
        let module = self.id;
        match annotation {
            Annotation::Measure(measure) => self.define_measure(&measure.name, Origin::Measure(measure)),
            Annotation::ClassMeasure(name, ty) => self.define_measure(name, Origin::ClassMeasure(ty)),
            Annotation::Data(data) => self.declare_selectors(data),
            Annotation::TypeAlias(name, params, body) => {
                insert_once(&mut self.type_aliases, name, Alias { module, params, body: Some(body) }, &mut self.errors);
            }
            Annotation::ExprAlias(name, params, body) => {
                insert_once(&mut self.term_aliases, name, Alias { module, params, body: Some(body) }, &mut self.errors);
            }
            Annotation::Bound(bound) => {
                insert_once(&mut self.bounds, &bound.name, NamedBound::Written(bound), &mut self.errors);
            }
            Annotation::Fixity(fixity, names) => {
                self.logic_fixities.extend(names.iter().map(|name| (name.name.clone(), *fixity)));
            }
            Annotation::Broken { values, types } => {
                for name in
                    types.iter().filter(|name| !matches!(self.declared.types.get(&name.name), Some(TypeName::Data(_))))
                {
                    self.type_aliases.insert(name.name.clone(), Alias { module, params: &[], body: None });
                }
                for name in values.iter().chain(types).filter(|name| !self.declared.values.contains_key(&name.name)) {
                    self.term_aliases.insert(name.name.clone(), Alias { module, params: &[], body: None });
                }
            }
            _ => {}
        }
    }

    /// The fields that an annotation names and Haskell does not. Two types may use one name: the first keeps it.
    fn declare_selectors(&mut self, data: &'a lh::Data) {
        let ordinary = data.constructors.iter().filter(|con| con.result.is_none());
        for name in ordinary.flat_map(|con| &con.fields).filter_map(|field| field.0.as_ref()) {
            let is_field = self.members.get(&data.name.name).is_some_and(|members| members.contains(&name.name));
            if !is_field && !self.measures.contains_key(&name.name) && !self.declares_measure(&name.name) {
                self.define_measure(name, Origin::Selector(data));
            }
        }
    }

    fn declares_measure(&self, name: &Name) -> bool {
        self.annotations.iter().any(|(annotation, _)| match annotation {
            Annotation::Measure(lh::Measure { name: declared, .. })
            | Annotation::Mark(Mark::Measure | Mark::Reflect | Mark::Inline, declared) => declared.name == *name,
            _ => false,
        })
    }

    fn declare_note(&mut self, note: Note<'a>, modules: &[Names<'a>]) {
        let scope = Scope { here: self, modules };
        match (note.kind, scope.value(note.name)) {
            (NoteKind::Spec { signature, assumed: true }, Err(_))
                if let (Ok(None), Some(unknown)) =
                    (scope.find::<Value>(note.name), scope.unknown::<Value>(note.name)) =>
            {
                let id = self.global(note.name, Origin::External(&signature.ty), Logic::Hidden);
                self.externals.entry(note.name.name.clone()).or_default().push((id, unknown));
            }
            (NoteKind::Mark(mark), Ok(Value::Global(id))) if id.0 == self.id => {
                let global = &mut self.globals[id.1 as usize];
                // Of several marks, the one that tells the logic most is kept.
                global.logic = match (logic_of(mark), global.logic) {
                    (None, old) | (Some(Logic::Opaque), old @ (Logic::Reflect | Logic::Inline)) => old,
                    (_, Logic::Measure) => Logic::Measure,
                    (Some(new), _) => new,
                };
                if let (Mark::Bound, Origin::Code(Binder { source: Source::Clauses(clauses), .. })) =
                    (mark, &global.origin)
                {
                    let mut letters = note.name.name.chars();
                    let name = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
                    self.bounds.insert(name, NamedBound::Function(clauses));
                }
            }
            _ => {}
        }
    }
}

/// How a mark makes the logic see a function.
pub fn logic_of(mark: Mark) -> Option<Logic> {
    match mark {
        Mark::Reflect => Some(Logic::Reflect),
        Mark::OpaqueReflect => Some(Logic::Opaque),
        Mark::Measure => Some(Logic::Measure),
        Mark::Inline => Some(Logic::Inline),
        _ => None,
    }
}

/// Whether the name was new. If not, that is reported and the first meaning stays.
fn insert_once<T>(table: &mut FxHashMap<Name, T>, name: &Ident, meaning: T, errors: &mut Vec<Error>) -> bool {
    let new = !table.contains_key(&name.name);
    if new {
        table.insert(name.name.clone(), meaning);
    } else {
        errors.push(Problem::Duplicate(name.name.clone()).at(name.span));
    }
    new
}
