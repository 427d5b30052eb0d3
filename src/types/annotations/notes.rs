//! Annotations about top-level functions, methods and constructors.

use super::Reading;
use super::data::repeated;
use crate::core::*;
use crate::resolve::{self, LogicName, LogicType, Note, NoteKind, TypeName, UNIT, Value, logic_of};
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::annotation::ast::{Mark, RType, RTypeKind, Signature};
use crate::syntax::ast::Ident;
use crate::types::checker::Checker;
use crate::types::error::{Error, Problem, Res, indistinct};
use crate::types::instances::Implementation;

impl<'a> Checker<'a> {
    /// What an annotation is about: a Haskell name in scope if there is one.
    fn annotated_value(&self, name: &Ident) -> Res<Value> {
        self.scope.value(name).or_else(|error| match self.scope.logic_name(name) {
            Ok(LogicName::Value(value)) => Ok(value),
            Ok(LogicName::Alias(alias)) if alias.body.is_none() => Err(Error::Reported),
            _ => Err(error.into()),
        })
    }

    pub(super) fn annotated_global(&self, name: &Ident) -> Res<GlobalId> {
        match self.annotated_value(name)? {
            Value::Global(id) => Ok(self.on_lists(id).unwrap_or(id)),
            Value::Con(_) => Err(Problem::Not(name.name.clone(), "a function").at(name.span)),
            Value::Broken(_) => Err(Error::Reported),
            Value::Indistinct(_) => Err(indistinct(name)),
        }
    }

    pub(super) fn read_notes(&mut self, implementations: &[Implementation]) {
        for &note in &self.scope.here.notes {
            match self.annotated_value(note.name) {
                Ok(Value::Global(id)) if id.0 == self.id() => {
                    self.apply_note(id, note).unwrap_or_else(|error| self.fail(id, error));
                    // A mark on a method is about the code that implements it here.
                    let is_method =
                        matches!((note.kind, &self.global(id).def), (NoteKind::Mark(_), Def::Method { .. }));
                    for implementation in
                        implementations.iter().filter(|it| is_method && it.binder.name.name == note.name.name)
                    {
                        // What an instance defines is checked, and so need not be trusted.
                        if matches!(note.kind, NoteKind::Mark(Mark::Trusted))
                            && self.default_of(id) != Some(implementation.id)
                        {
                            continue;
                        }
                        self.apply_note(implementation.id, note).unwrap_or_else(|error| self.fail(id, error));
                    }
                }
                Ok(Value::Global(id)) => self.imported_note(id, note).unwrap_or_else(|error| self.report(error)),
                Ok(Value::Con(con)) => {
                    self.constructor_note(con, note).unwrap_or_else(|error| self.break_data(con.0, error))
                }
                Err(error) if !matches!(note.kind, NoteKind::Broken) => self.report(error),
                Ok(Value::Indistinct(_)) => self.report(indistinct(note.name)),
                Ok(Value::Broken(_)) | Err(_) => {}
            }
        }
        for Implementation { id, binder, .. } in implementations {
            for &note in self.notes_on(binder) {
                self.apply_note(*id, note).unwrap_or_else(|error| self.fail(*id, error));
            }
        }
    }

    fn apply_note(&mut self, id: GlobalId, note: Note) -> Res<()> {
        let is_library = self.scope.here.source.library;
        let global = self.global_mut(id);
        match note.kind {
            NoteKind::Spec { signature, assumed } => return self.apply_spec(id, note.name, signature, assumed),
            NoteKind::Broken => return Err(Error::Reported),
            NoteKind::Mark(Mark::Lazy) => global.marks.lazy = true,
            NoteKind::Mark(Mark::Ignore) => global.marks.ignore = true,
            NoteKind::Mark(Mark::Fail) => global.marks.fail = true,
            NoteKind::Mark(Mark::Ple) => global.marks.ple = true,
            NoteKind::Mark(Mark::Rewrite) => global.marks.rewrite = true,
            NoteKind::Mark(Mark::Trusted) => global.marks.trusted = is_library,
            NoteKind::Mark(Mark::Partial) => global.marks.partial = true,
            NoteKind::Mark(Mark::Optional) => global.marks.optional = true,
            NoteKind::Mark(mark) if global.logic == Logic::Hidden => global.logic = logic_of(mark).unwrap_or_default(),
            NoteKind::Mark(_) => {}
        }
        Ok(())
    }

    fn apply_spec(&mut self, id: GlobalId, name: &Ident, signature: &Signature, assumed: bool) -> Res<()> {
        let (scheme, global) = (self.scheme_of(id)?, self.global(id));
        if global.spec.is_some() {
            return Err(repeated(name));
        }
        // A theorem must hold for all its arguments, not only for those that the module gives it.
        let is_theorem = scheme.ty.uncurry().1.as_data().is_some_and(|(data, _)| data == UNIT);
        let holes = !(global.exported || assumed || is_theorem) && global.logic == Logic::Hidden;
        let reading = Reading { exact: !assumed && global.marks.implements.is_none(), holes };
        let spec = self.global_spec(signature, &scheme, reading)?;
        let global = self.global_mut(id);
        (global.spec, global.marks.assumed) = (Some(spec), assumed);
        Ok(())
    }

    fn global_spec(&mut self, signature: &Signature, scheme: &Scheme, reading: Reading) -> Res<Spec> {
        self.annotation(|this, env| {
            this.read_signature(&signature.ty, signature.metric.as_deref(), env, scheme, reading)
        })
    }

    fn imported_note(&mut self, id: GlobalId, note: Note) -> Res<()> {
        let special = self.on_lists(id);
        match note.kind {
            NoteKind::Spec { .. } if self.module.assumed_specs.iter().any(|it| it.0 == special.unwrap_or(id)) => {
                return Err(repeated(note.name));
            }
            // There is no code here to check it against, so it is an assumption with or without `assume`.
            NoteKind::Spec { signature, assumed } => {
                // A spec of `sum` may be for lists alone, and one for any `Foldable` is for lists too.
                let mut read = |id| Ok((id, self.global_spec(signature, &self.scheme_of(id)?, Reading::default())?));
                let specs = match (read(id), special.and_then(|special| read(special).ok())) {
                    (Err(error), None) => return self.assume_at_instance(id, note.name, signature).map_err(|_| error),
                    (general, special) => general.into_iter().chain(special),
                };
                if !assumed {
                    let message = format!("`{}` is imported, so this spec is not checked", note.name.name);
                    let warning = Diagnostic::new(Severity::Warning, "assumption", message)
                        .label(note.name.span, "assumed wherever it is used")
                        .help("write `assume` before the name if that is meant");
                    self.diagnostics.push(warning);
                }
                self.module.assumed_specs.extend(specs);
            }
            NoteKind::Mark(Mark::Fail | Mark::Rewrite) => {
                return Err(Problem::Unsupported("this annotation on an imported function").at(note.name.span));
            }
            NoteKind::Mark(_) if special.is_some() => {}
            NoteKind::Mark(mark) => self.module.reflected_imports.extend(logic_of(mark).map(|logic| (id, logic))),
            NoteKind::Broken => {}
        }
        Ok(())
    }

    /// `assume xor :: Int -> Int -> ..` is about the uses at that type. They become uses of a function that has this spec.
    fn assume_at_instance(&mut self, id: GlobalId, name: &Ident, signature: &Signature) -> Res<()> {
        let (general, mut narrow) = (self.scheme_of(id)?, self.erased(&signature.ty)?);
        let types = general
            .instance_at(&narrow.ty)
            .filter(|types| types.iter().all(|ty| general.vars.iter().all(|var| !ty.mentions(var))));
        let types = types.ok_or(Error::Reported)?;
        let context = general.context.iter().map(|constraint| constraint.instantiate(&general.vars, &types));
        narrow.context =
            context.filter(|it| it.args.iter().any(|ty| narrow.vars.iter().any(|var| ty.mentions(var)))).collect();
        let spec = self.global_spec(signature, &narrow, Reading::default())?;
        let code = Expr { kind: ExprKind::Global(id, types), ty: narrow.ty.clone(), span: name.span };
        let special = self.add_global(name.name.clone(), name.span, narrow, Def::Body(code));
        let global = self.global_mut(special);
        (global.spec, global.logic, global.marks.assumed) = (Some(spec), Logic::Inline, true);
        self.facts.specialised.push((id, special));
        Ok(())
    }

    fn constructor_note(&mut self, id: ConId, note: Note) -> Res<()> {
        let trusted = match note.kind {
            NoteKind::Spec { signature, assumed } => {
                self.constructor_signature(Value::Con(id), note.name, signature)?;
                assumed
            }
            NoteKind::Mark(mark) => mark == Mark::Trusted,
            NoteKind::Broken => return Err(Error::Reported),
        };
        if trusted && id.0.0 == self.id() {
            self.module.datas[id.0.1 as usize].constructors.get_mut(id.1 as usize).ok_or(Error::Reported)?.trusted =
                true;
        }
        Ok(())
    }

    pub(super) fn primitive(&mut self, name: &Ident, prim: Prim) -> Res<()> {
        let id = match self.scope.here.measures.get(&name.name) {
            Some(&id) => id,
            None => self.annotated_global(name)?,
        };
        if id.0 != self.id() || !self.scope.here.source.library {
            return Err(Problem::Unsupported("`primitive` outside the library").at(name.span));
        }
        match &mut self.global_mut(id).def {
            Def::Method { prim: meaning, .. } => *meaning = Some(prim),
            Def::Broken => {}
            def => *def = Def::Prim(prim),
        }
        Ok(())
    }

    pub(super) fn rewrite_with(&mut self, name: &Ident, lemmas: &[Ident]) -> Res<()> {
        let id = self.annotated_global(name)?;
        if id.0 != self.id() {
            return Err(Problem::Unsupported("this annotation on an imported function").at(name.span));
        }
        match lemmas.iter().map(|lemma| self.annotated_global(lemma)).collect::<Res<Vec<_>>>() {
            Ok(lemmas) => self.global_mut(id).marks.rewrite_with.extend(lemmas),
            Err(error) => self.fail(id, error),
        }
        Ok(())
    }

    pub(super) fn assume_reflect(&mut self, actual: &Ident, pretended: &Ident, span: Span) -> Res<()> {
        let (from, to) = (self.annotated_global(actual)?, self.annotated_global(pretended)?);
        if self.module.assumed_reflections.iter().any(|earlier| earlier.0 == from) {
            return Err(resolve::Problem::Repeated(actual.name.clone(), "`assume reflect`").at(actual.span).into());
        }
        if self.global(to).logic == Logic::Hidden && self.module.reflected_imports.iter().all(|it| it.0 != to) {
            return Err(Problem::Not(pretended.name.clone(), "reflected").at(pretended.span));
        }
        let (expected, general) = (self.scheme_of(from)?.ty, self.scheme_of(to)?);
        let types = self.table.several(general.vars.len());
        self.expect(&general.ty.instantiate(&general.vars, &types), &expected, pretended.span)?;
        self.module.assumed_reflections.push((from, to, span));
        Ok(())
    }

    fn annotated_class(&self, name: &Ident) -> Res<ClassId> {
        match self.scope.logic_type(name, |_| true)? {
            LogicType::Haskell(TypeName::Class(class)) => Ok(class),
            LogicType::Haskell(TypeName::Broken(_)) | LogicType::Alias(_) => Err(Error::Reported),
            LogicType::Haskell(_) => Err(Problem::Not(name.name.clone(), "a class").at(name.span)),
        }
    }

    fn annotated_method(&self, class: ClassId, name: &Ident) -> Res<GlobalId> {
        let lacks = || Problem::Lacks(self.class(class).name.clone(), "method", name.name.clone()).at(name.span);
        self.method_named(class, name).ok_or_else(lacks)
    }

    pub(super) fn class_specs(&mut self, name: &Ident, signatures: &'a [Signature]) -> Res<()> {
        let class = self.annotated_class(name)?;
        for (signature, name) in signatures.iter().flat_map(|it| it.names.iter().map(move |name| (it, name))) {
            match self.annotated_method(class, name) {
                Ok(id) if id.0 == self.id() => {
                    self.apply_spec(id, name, signature, false).unwrap_or_else(|it| self.fail(id, it))
                }
                Ok(id) => self.imported_note(id, Note { name, kind: NoteKind::Spec { signature, assumed: true } })?,
                Err(error) => self.report(error),
            }
        }
        Ok(())
    }

    pub(super) fn instance_specs(
        &mut self,
        name: &Ident,
        args: &[RType],
        signatures: &[(Signature, bool)],
        span: Span,
    ) -> Res<()> {
        let class = self.annotated_class(name)?;
        let missing = || Problem::Unsupported("refining an instance that this module does not declare").at(name.span);
        let instance = self.annotated_instance(class, args, span).ok_or_else(missing)?;
        for (signature, assumed) in signatures {
            for name in &signature.names {
                let method = self.annotated_method(class, name)?;
                match self.implementation_in(instance, method, name.span) {
                    Ok(id) => {
                        self.apply_spec(id, name, signature, *assumed).unwrap_or_else(|error| self.fail(id, error))
                    }
                    Err(error) => self.report(error),
                }
            }
        }
        Ok(())
    }

    /// The code of a method in an instance. One that is left to its default gets code that calls the default.
    fn implementation_in(&mut self, index: usize, method: GlobalId, span: Span) -> Res<GlobalId> {
        let mut instance = self.module.instances[index].clone();
        if let Some(&(_, id)) = instance.methods.iter().find(|defined| defined.0 == method) {
            return Ok(id);
        }
        let Def::Method { default: Some(default), .. } = self.global(method).def else {
            return Err(Problem::Unsupported("refining a derived method").at(span));
        };
        let id = self.implement(&mut instance, method, span)?;
        self.module.instances[index] = instance;
        let global = self.global_mut(id);
        let types = global.marks.implements.iter().flat_map(|implements| implements.types.clone()).collect();
        global.def = Def::Body(Expr { kind: ExprKind::Global(default, types), ty: global.scheme.ty.clone(), span });
        Ok(id)
    }

    /// The instance whose head the annotation spells, else the one that it stands in, else the only one for its type.
    /// Liquid Haskell reads `instance Monad ST s` as it does `instance Monad (ST s)`.
    fn annotated_instance(&mut self, class: ClassId, args: &[RType], span: Span) -> Option<usize> {
        let candidates: Vec<_> =
            (0..self.module.instances.len()).filter(|&at| self.module.instances[at].class == class).collect();
        let mut spelled = Vec::new();
        for &at in &candidates {
            let head = self.module.instances[at].head.clone();
            let spells = |this: &mut Self, env: &_| {
                args.iter().zip(&head).try_for_each(|(written, ty)| this.erase(written, env, ty))?;
                Ok(this.spec.variables.values().all(|ty| matches!(this.table.head(ty), Type::App(Head::Var(_), _))))
            };
            if args.len() == head.len() && self.annotation(spells).is_ok_and(|exact| exact) {
                spelled.push(at);
            }
        }
        let written =
            args.first().and_then(|arg| if let RTypeKind::App(name, ..) = &arg.kind { Some(name) } else { None });
        let data = written.and_then(|name| self.annotated_data(name).ok());
        let instances = &self.module.instances;
        let is_for =
            |at: &usize| data.is_some() && instances[*at].head.first().and_then(Type::as_data).map(|it| it.0) == data;
        let pool = if spelled.is_empty() { candidates.into_iter().filter(is_for).collect() } else { spelled };
        let around = pool.iter().copied().find(|&at| instances[at].span.contains(span));
        around.or_else(|| pool.into_iter().min_by_key(|&at| instances[at].span.start.abs_diff(span.start)))
    }
}
