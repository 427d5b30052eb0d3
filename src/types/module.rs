//! The passes over one module, in order.

use super::bindings::{Member, Target, full_signature, spec_among};
use super::checker::{Checked, Checker};
use super::error::{Error, Res};
use super::instances::Implementation;
use super::pattern_synonyms::named_by_synonyms;
use crate::core::*;
use crate::resolve::{BUILTIN, Binder, Free, LIST, Names, Origin, Source, TypeName, UNIT, Value, components};
use crate::source::Span;
use crate::syntax::extensions;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Elaborates a module. `imported` holds all that it imports.
pub fn check_module<'a>(here: &'a Names<'a>, modules: &'a [Names<'a>], imported: &'a [Option<Checked>]) -> Checked {
    let mut checker = Checker::new(here, modules, imported);
    checker.declare_datas();
    checker.declare_classes();
    (0..here.synonyms.len()).for_each(|index| drop(checker.synonym(here.id, index)));
    checker.declare_equations();
    checker.define_superclasses();
    checker.define_datas();
    checker.declare_globals();
    let implementations = checker.declare_instances();
    checker.infer_unsigned();
    checker.check_signed();
    implementations.iter().for_each(|implementation| checker.check_implementation(implementation));
    checker.solve_remaining();
    checker.specialise_locals();
    checker.table.settle();
    checker.finish_schemes();
    checker.annotations(&implementations);
    checker.finish_bodies();
    checker.coerce_bodies();
    checker.trust_rules();
    checker.break_users_of_broken_types();
    let Checker { module, facts, mut diagnostics, .. } = checker;
    diagnostics.sort_by(|a, b| (a.span(), &a.message).cmp(&(b.span(), &b.message)));
    diagnostics.dedup();
    Checked { module: Arc::new(module), diagnostics, facts }
}

/// The types of `Builtin` that the language refers to.
pub fn known(modules: &[Names]) -> Known {
    let data = |name| match modules.get(BUILTIN.0 as usize).and_then(|builtin| builtin.declared.types.get(name)) {
        Some(&TypeName::Data(id)) => id,
        _ => UNIT,
    };
    let library = modules.iter().filter(|names| names.source.library);
    let datas = library.flat_map(|names| names.datas.iter().zip(0..).map(|(data, at)| (DataId(names.id, at), data)));
    Known {
        bounded: datas.filter_map(|(id, data)| Some((id, Bounds::of(&data.name.name)?))).collect(),
        bool: data("Bool"),
        int: data("Int"),
        char: data("Char"),
        unit: UNIT,
        list: LIST,
        ordering: data("Ordering"),
    }
}

impl<'a> Checker<'a> {
    fn declare_globals(&mut self) {
        let (here, viewed) = (self.scope.here, named_by_synonyms(self.scope));
        for declared in &here.globals {
            let (name, span) = (declared.name.name.clone(), declared.name.span);
            let id = self.add_global(name.clone(), span, Type::data(UNIT, []).into(), Def::Opaque);
            let global = self.global_mut(id);
            global.logic = declared.logic;
            if let Origin::Code(binder) = &declared.origin {
                global.extent = binder.extent;
                global.exported = here.exports.values.get(&name) == Some(&Value::Global(id))
                    || viewed.contains(&id)
                    || here.source.ast.foreign_exports.iter().any(|export| export.name == name);
            }
            self.owner = id;
            match self.scoped(|this| this.declared_type(id, &declared.origin)) {
                Ok(Some((scheme, def))) => (self.global_mut(id).scheme, self.global_mut(id).def) = (scheme, def),
                Ok(None) => {}
                Err(error) => self.fail_untyped(id, error),
            }
        }
    }

    /// The type of a global and its definition so far, unless the type is to be inferred.
    fn declared_type(&mut self, id: GlobalId, origin: &Origin<'a>) -> Res<Option<(Scheme, Def)>> {
        let name = &self.scope.here.globals[id.1 as usize].name;
        Ok(Some(match *origin {
            Origin::Code(ref binder) => match full_signature(binder) {
                Some(written) => (self.signature(written)?, Def::Opaque),
                None => return Ok(None),
            },
            Origin::Foreign(written) => (self.signature(written)?, Def::Opaque),
            Origin::Method(class, written) => self.method(id, class, written)?,
            Origin::Field(data) => self.field(data, name)?,
            Origin::Selector(data) => {
                let places = self.annotated_places(data, name);
                self.selector(places, name.span)?
            }
            Origin::Measure(measure) => (self.erased(&measure.ty)?, Def::Opaque),
            Origin::ClassMeasure(ty) => self.class_measure(id, ty)?,
            Origin::External(ty) => (self.erased(ty)?, Def::Opaque),
            Origin::Matcher => (Type::data(UNIT, []).into(), Def::Opaque),
            Origin::Splice => self.spliced(Type::data(UNIT, []).into(), name.span),
            Origin::Spliced(written) => self.signature(written).map(|scheme| self.spliced(scheme, name.span))?,
            Origin::Broken => return Err(Error::Reported),
        }))
    }

    fn spliced(&mut self, scheme: Scheme, span: Span) -> (Scheme, Def) {
        self.doubt(Trust::Splice, span);
        self.global_mut(self.owner).marks.unread = true;
        let number = self.unknown_number();
        let code = self.numbered(number, scheme.ty.clone(), span);
        (scheme, Def::Body(code))
    }

    fn code(&self) -> impl Iterator<Item = (GlobalId, &'a Binder<'a>)> + use<'a> {
        let module = self.id();
        self.scope.here.globals.iter().enumerate().filter_map(move |(index, global)| match &global.origin {
            Origin::Code(binder) => Some((GlobalId(module, index as u32), binder)),
            _ => None,
        })
    }

    fn whole_of(&self, id: GlobalId, binder: &Binder) -> GlobalId {
        if let Source::Part(_, whole) = binder.source { GlobalId(id.0, whole as u32) } else { id }
    }

    /// Checks one top-level declaration. What it leaves unsolved waits for the end of the module.
    fn top_level<T>(&mut self, check: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        if extensions::refused(&self.scope.here.source.ast.extensions).is_some() {
            return Err(Error::Reported);
        }
        let (wanted, specs) = (self.wanted.len(), self.local_specs.len());
        self.expansions = 0;
        let result = self.scoped(check).and_then(|result| self.simplify(wanted).map(|()| result));
        if result.is_err() {
            self.wanted.truncate(wanted);
            self.local_specs.truncate(specs);
        }
        result
    }

    fn infer_unsigned(&mut self) {
        let unsigned: FxHashMap<_, _> = self
            .code()
            .filter(|it| full_signature(it.1).is_none())
            .map(|(id, binder)| (id.1 as usize, binder))
            .collect();
        let mut order: Vec<_> = unsigned.keys().copied().collect();
        order.sort_unstable();
        let (scope, module) = (self.scope, self.id());
        let declared_here =
            |value| if let Ok(Value::Global(id)) = value { Some(id).filter(|id| id.0 == module) } else { None };
        let mut notes = FxHashMap::<GlobalId, Vec<_>>::default();
        for note in scope.here.notes.iter().filter(|_| !order.is_empty()) {
            declared_here(scope.value(note.name)).into_iter().for_each(|id| notes.entry(id).or_default().push(*note));
        }
        // Any pattern may be a synonym, with its views.
        let viewed = if order.is_empty() { Vec::new() } else { named_by_synonyms(scope) };
        let needs = |index: usize| {
            let binder = unsigned[&index];
            let used = Free::of(scope, binder.name.span, binder.source).variables.into_iter();
            let whole = self.whole_of(GlobalId(module, index as u32), binder);
            used.filter_map(move |name| declared_here(scope.value(name)))
                .chain([whole])
                .chain(viewed.clone())
                .map(|id| id.1 as usize)
        };
        for group in components(&order, needs) {
            let ids: Vec<_> = group.iter().map(|&index| GlobalId(module, index as u32)).collect();
            let member = |&id: &GlobalId| {
                let (binder, spec) = (unsigned[&(id.1 as usize)], notes.get(&id).and_then(|notes| spec_among(notes)));
                Member { binder, target: Target::Global(id), whole: Target::Global(self.whole_of(id, binder)), spec }
            };
            let members: Vec<_> = ids.iter().map(member).collect();
            match self.top_level(|this| this.infer_group(&members)) {
                Ok(bodies) => {
                    if ids.iter().any(|id| self.facts.guessed.contains(id)) {
                        self.facts.guessed.extend(&ids);
                    }
                    ids.into_iter().zip(bodies).for_each(|(id, body)| self.global_mut(id).def = Def::Body(body))
                }
                Err(error) => {
                    self.report(error);
                    ids.into_iter().for_each(|id| self.fail_untyped(id, Error::Reported));
                }
            }
        }
    }

    fn check_signed(&mut self) {
        for (id, binder) in self.code().filter(|it| full_signature(it.1).is_some()) {
            self.check_global(id, binder, binder.signature, |_, _| Ok(()));
        }
    }

    fn check_implementation(&mut self, Implementation { id, binder, scoped }: &Implementation) {
        self.global_mut(*id).extent = binder.extent;
        let is_default =
            self.global(*id).marks.implements.as_ref().is_some_and(|it| self.default_of(it.method) == Some(*id));
        self.check_global(*id, binder, None, |this, ty| {
            if this.has_extension("ScopedTypeVariables") {
                this.bind_type_variables(scoped);
            }
            if this.is_unsigned(*id) {
                this.leave_to_unknown(ty);
            }
            // A signature in an instance only gives names to the method's own type variables.
            let Some(written) = binder.signature.filter(|_| !is_default) else { return Ok(()) };
            let scheme = this.scoped(|this| {
                this.bind_type_variables(scoped);
                this.signature(written)
            })?;
            let (types, found) = this.instantiate(&scheme, written.span);
            if matches!(written.kind, crate::syntax::ast::TypeKind::Forall(Some(_), ..)) {
                scheme.vars.iter().zip(types).for_each(|(var, ty)| this.type_variables.push(var.name.clone(), ty));
            }
            this.expect(&found, ty, written.span)
        });
    }

    pub(super) fn default_of(&self, method: GlobalId) -> Option<GlobalId> {
        if let Def::Method { default, .. } = self.global(method).def { default } else { None }
    }

    fn check_global(
        &mut self,
        id: GlobalId,
        binder: &Binder,
        written: Option<&crate::syntax::ast::Type>,
        prepare: impl FnOnce(&mut Self, &Type) -> Res<()>,
    ) {
        let Ok(scheme) = self.scheme_of(id) else { return };
        self.owner = id;
        let whole = Target::Global(self.whole_of(id, binder));
        let check = |this: &mut Self, ty: &Type| prepare(this, ty).and_then(|()| this.definition(binder, whole, ty));
        match self.top_level(|this| this.against(&scheme, written, check)) {
            Ok(body) => self.global_mut(id).def = Def::Body(body),
            Err(error) => self.fail_code(id, error),
        }
    }

    fn finish_schemes(&mut self) {
        for index in 0..self.module.globals.len() {
            self.module.globals[index].scheme = self.finished_scheme(&self.module.globals[index].scheme);
        }
    }

    fn finish_bodies(&mut self) {
        let mut specs = self.read_local_specs();
        for index in 0..self.module.globals.len() {
            let mut def = std::mem::replace(&mut self.module.globals[index].def, Def::Broken);
            let Global { scheme, marks, .. } = &self.module.globals[index];
            if let (Def::Body(body), None) = (&mut def, marks.local_of) {
                self.finish_code(body, &scheme.clone(), &mut specs);
            }
            self.module.globals[index].def = def;
        }
    }

    /// Puts coercions where inference forgave a mismatch, and notes whose types are guesses.
    fn coerce_bodies(&mut self) {
        for index in 0..self.module.globals.len() as u32 {
            let id = GlobalId(self.id(), index);
            let is_guessed = self.facts.guessed.contains(&id);
            self.global_mut(id).marks.typing = match (self.is_unsigned(id), is_guessed) {
                (true, _) => Typing::Guessed,
                (false, true) => Typing::Parameters,
                (false, false) => Typing::Exact,
            };
            let mut def = std::mem::replace(&mut self.global_mut(id).def, Def::Broken);
            if let Def::Body(body) = &mut def
                && (is_guessed || self.gradual.uncoerced.contains(&id))
            {
                self.owner = id;
                self.insert_coercions(body, &self.global(id).scheme.ty.clone());
            }
            self.global_mut(id).def = def;
        }
    }

    /// A type with a broken field is broken, and so is all code about a broken type or for a broken method.
    fn break_users_of_broken_types(&mut self) {
        let is_tainted =
            |this: &Self, ty: &Type| ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if this.is_broken(*id)));
        let any_broken = self.reachable_facts().any(|facts| !facts.broken_datas.is_empty());
        let datas: Vec<_> = (0..self.module.datas.len() as u32).map(|index| DataId(self.id(), index)).collect();
        while any_broken
            && let Some(&id) = datas.iter().find(|&&id| {
                let mut fields = self.data(id).constructors.iter().flat_map(|con| &con.fields);
                !self.is_broken(id) && fields.any(|field| is_tainted(self, field))
            })
        {
            self.break_data(id, Error::Reported);
        }
        for index in 0..self.module.globals.len() {
            let global = &self.module.globals[index];
            let source = global.marks.implements.as_ref().map(|it| it.method).or(global.marks.local_of);
            let mut broken = source.is_some_and(|id| matches!(self.global(id).def, Def::Broken));
            broken |= any_broken && is_tainted(self, &global.scheme.ty);
            if let (Def::Body(body), true) = (&global.def, any_broken) {
                body.walk(&mut |expr| broken |= is_tainted(self, &expr.ty));
            }
            if broken {
                let global = &mut self.module.globals[index];
                (global.def, global.marks.unread) = (Def::Broken, false);
            }
        }
    }
}
