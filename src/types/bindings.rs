//! Groups of bindings, at the top level and in `let` and `where`.

use super::checker::{Checker, LocalSpec};
use super::convert::has_wildcard;
use super::error::{Error, Problem, Res};
use super::type_arguments::skipped_variables;
use super::unify::as_unknown;
use crate::core::*;
use crate::resolve::{self, Binder, Free, Mentions, Note, NoteKind, Source, Value, binders, components};
use crate::source::Name;
use crate::syntax::annotation::ast::{Mark, Signature};
use crate::syntax::ast::{self, DeclKind, TypeKind};
use rustc_hash::FxHashMap;

/// One step of a block, in dependency order.
pub(super) enum Layer {
    Let(Box<Binding>),
    Rec(Vec<Binding>),
    /// A pattern binding that cannot fail.
    Match(Expr, Box<Pattern>),
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Global(GlobalId),
    Local(LocalId),
}

/// A binding whose type is to be inferred.
pub(super) struct Member<'m> {
    pub binder: &'m Binder<'m>,
    pub target: Target,
    /// For a variable of a pattern binding, what holds the whole value.
    pub whole: Target,
    pub spec: Option<&'m Signature>,
}

/// The signature of a binding, unless wildcards leave it to inference.
pub(super) fn full_signature<'b>(binder: &Binder<'b>) -> Option<&'b ast::Type> {
    binder.signature.filter(|ty| !has_wildcard(ty))
}

pub(super) fn spec_among<'n>(notes: &[Note<'n>]) -> Option<&'n Signature> {
    notes.iter().find_map(|note| if let NoteKind::Spec { signature, .. } = note.kind { Some(signature) } else { None })
}

/// The bindings of one block, with what each of them needs.
struct Block<'b> {
    binders: Vec<Binder<'b>>,
    ids: Vec<LocalId>,
    needs: Vec<Vec<usize>>,
}

impl<'a> Checker<'a> {
    /// Checks code against a signature. The variables that it quantifies explicitly are in scope.
    pub(super) fn against(
        &mut self,
        scheme: &Scheme,
        written: Option<&ast::Type>,
        check: impl FnOnce(&mut Self, &Type) -> Res<Expr>,
    ) -> Res<Expr> {
        self.scoped(|this| {
            this.enter(scheme);
            if let Some(ast::Type { kind: TypeKind::Forall(Some(_), ..), .. }) = written
                && this.has_extension("ScopedTypeVariables")
            {
                this.bind_type_variables(&scheme.vars);
            }
            check(this, &scheme.ty)
        })
    }

    pub(super) fn definition(&mut self, binder: &Binder, whole: Target, ty: &Type) -> Res<Expr> {
        match binder.source {
            Source::Clauses(clauses) => self.clauses(clauses, ty, binder.name.span, binder.extent),
            Source::Whole(pat, rhs) => {
                let value = self.exhaustive(pat.span, |this| this.rhs(rhs, ty))?;
                self.exhaustive(pat.span, |this| this.scoped(|this| this.pattern(pat, ty)).map(|_| value))
            }
            Source::Part(pat, _) => {
                let whole = match whole {
                    Target::Global(id) => self.use_value(Value::Global(id), pat.span)?,
                    Target::Local(id) => self.use_local(id, pat.span),
                };
                self.projection(whole, pat, &binder.name, ty)
            }
            Source::Broken => Err(Error::Reported),
        }
    }

    /// Nothing else says which monad is meant in `main = return ()`.
    fn run_main_in_io(&mut self, member: &Member, ty: &Type) -> Res<()> {
        let is_main = matches!(member.target, Target::Global(_)) && member.binder.name.name == "main";
        match self.table.head(ty) {
            Type::App(head, args)
                if is_main && self.module.name == "Main" && as_unknown(&head).is_some() && args.len() == 1 =>
            {
                self.expect(ty, &self.basic("IO").applied(&args), member.binder.name.span)
            }
            _ => Ok(()),
        }
    }

    /// Infers a group of bindings without signatures, and gives each its scheme.
    /// A type that is more general than a binding's refined signature is narrowed to that.
    pub(super) fn infer_group(&mut self, members: &[Member]) -> Res<Vec<Expr>> {
        let (first, mut named) = (self.wanted.len(), Vec::new());
        let (types, bodies) = self.scoped(|this| -> Res<_> {
            this.table.level += 1;
            let types = this.table.several(members.len());
            members.iter().zip(&types).for_each(|(member, ty)| this.set_scheme(member.target, ty.clone().into(), &[]));
            let mut bodies = Vec::new();
            for (member, ty) in members.iter().zip(&types) {
                if let Target::Global(id) = member.target {
                    this.owner = id;
                }
                if let Some(partial) = member.binder.signature {
                    let (scheme, span) = (this.signature(partial)?, partial.span);
                    let (_, written) = this.instantiate(&scheme, span);
                    this.expect(&written, ty, span)?;
                }
                bodies.push(this.definition(member.binder, member.whole, ty)?);
                this.run_main_in_io(member, ty)?;
            }
            for (member, ty) in members.iter().zip(&types) {
                let Some(spec) = member.spec else { continue };
                let variables = this.narrow(&spec.ty, ty);
                // A spec about enclosing variables needs their types, not variables of its own.
                if Mentions::of_signature(spec).free().all(|name| this.variables.get(&name).is_none()) {
                    named.extend(variables);
                }
            }
            Ok((types, bodies))
        })?;
        let is_function =
            |it: &Member| matches!(it.binder.source, Source::Clauses([first, ..]) if !first.pats.is_empty());
        let is_open = |it: &Member| matches!(it.target, Target::Local(id) if !self.closed.contains(&id));
        let restricted = !members.iter().all(is_function) && self.has_extension("MonomorphismRestriction")
            || self.has_extension("MonoLocalBinds") && members.iter().any(is_open);
        let schemes = self.generalise(&types, first, restricted)?;
        let named: Vec<_> = named.iter().map(|ty| self.table.resolve(ty)).collect();
        for (member, scheme) in members.iter().zip(schemes) {
            let optional: Vec<_> =
                scheme.vars.iter().filter(|var| !named.iter().any(|ty| ty.mentions(var))).cloned().collect();
            self.set_scheme(member.target, scheme, &optional);
        }
        Ok(bodies)
    }

    fn set_scheme(&mut self, target: Target, scheme: Scheme, optional: &[TyVar]) {
        match target {
            Target::Global(id) => self.global_mut(id).scheme = scheme,
            Target::Local(id) => self.set_local_scheme(id, scheme, optional),
        }
    }

    /// Checks `body` in the scope of a `let` or `where` block.
    pub(super) fn block(&mut self, decls: &[ast::Decl], body: impl FnOnce(&mut Self) -> Res<Expr>) -> Res<Expr> {
        if decls.is_empty() {
            return body(self);
        }
        self.scoped(|this| {
            let layers = this.layers(decls)?;
            let body = body(this)?;
            Ok(this.wrap(layers, body))
        })
    }

    pub(super) fn notes_on(&self, binder: &Binder) -> &'a [Note<'a>] {
        self.scope.here.local_notes.get(&binder.name.span).map_or(&[], Vec::as_slice)
    }

    fn layers(&mut self, decls: &[ast::Decl]) -> Res<Vec<Layer>> {
        let (binders, ids) = self.declare_block(decls)?;
        let positions: FxHashMap<&Name, usize> =
            binders.iter().enumerate().map(|(at, it)| (&it.name.name, at)).collect();
        let (mut needs, mut mentions) = (Vec::new(), Vec::<Vec<usize>>::new());
        let mut open = Vec::new();
        for binder in &binders {
            let free = Free::of(self.scope, binder.name.span, binder.source);
            let used = free.variables.iter().filter(|it| it.qualifier.is_none()).map(|it| &it.name).chain(&free.fields);
            let mut outer = used.clone().filter(|name| !positions.contains_key(name));
            open.push(outer.any(|name| self.variables.get(name).is_some_and(|id| !self.closed.contains(id))));
            let whole = if let Source::Part(_, whole) = binder.source { Some(whole) } else { None };
            needs.push(used.filter_map(|name| positions.get(name).copied()).chain(whole).collect::<Vec<_>>());
            mentions.push(free.mentioned.iter().filter_map(|name| positions.get(name).copied()).collect());
        }
        let all: Vec<_> = (0..binders.len()).collect();
        self.closed.extend(all.iter().filter(|&&at| full_signature(&binders[at]).is_some()).map(|&at| ids[at]));
        for group in components(&all, |at| needs[at].iter().copied()) {
            let is_closed = |at: &usize| group.contains(at) || self.closed.contains(&ids[*at]);
            if group.iter().all(|&at| !open[at] && needs[at].iter().all(is_closed)) {
                self.closed.extend(group.iter().map(|&at| ids[at]));
            }
        }
        let (block, mut layers) = (Block { binders, ids, needs }, Vec::new());
        // What a refined signature mentions is bound before it too, unless that would make a cycle.
        for loose in components(&all, |at| block.needs[at].iter().chain(&mentions[at]).copied()) {
            for group in components(&loose, |at| block.needs[at].iter().copied()) {
                if self.unbound.contains(&block.ids[group[0]]) {
                    let layer = self.layer(&block, &group)?;
                    let is_matched = matches!(layer, Layer::Match(..));
                    layers.push(layer);
                    for &at in group.iter().filter(|_| !is_matched) {
                        layers.extend(self.forcing(&block.binders[at], block.ids[at])?);
                    }
                }
            }
        }
        Ok(layers)
    }

    /// For a strict binding, one that nothing uses and that matches its value: that is checked where it stands.
    fn forcing(&mut self, binder: &Binder, id: LocalId) -> Res<Option<Layer>> {
        let (span, ty) = (binder.name.span, self.bool_type());
        let strict = match binder.source {
            Source::Whole(pat, _) if self.is_strict(pat) || self.module.unboxes && self.binds_unlifted(pat, id)? => {
                Some(pat)
            }
            // One with a class context is a function of its instances.
            Source::Clauses([only])
                if only.pats.is_empty()
                    && self.schemes[id.1 as usize].context.is_empty()
                    && (self.has_extension("Strict") || self.may_be_unlifted(id)) =>
            {
                None
            }
            _ => return Ok(None),
        };
        let body = self.exhaustive(span, |this| {
            let value = this.use_local(id, span);
            let pattern = match strict {
                Some(pat) => this.scoped(|this| this.pattern(pat, &value.ty))?,
                None => Pattern { strict: true, ..Test::Any.into() },
            };
            let row = Row::new(vec![pattern], this.truth(true, span));
            Ok(this.matching(&ty, span).values(vec![value], vec![row]))
        })?;
        Ok(Some(Layer::Let(Box::new(Binding::plain(self.unnamed(ty), body)))))
    }

    /// A binding of a type such as `Int#` is evaluated where it stands.
    fn may_be_unlifted(&self, id: LocalId) -> bool {
        match self.table.head(&self.schemes[id.1 as usize].ty) {
            Type::App(Head::Data(data), _) => self.module.may_unlift(self.data(data)),
            Type::App(head, _) => as_unknown(&head).is_some() && self.is_guessing() && self.module.unboxes,
            Type::Forall(_) => false,
        }
    }

    /// So is `let (I# n) = ..`.
    fn binds_unlifted(&mut self, pat: &ast::Pat, whole: LocalId) -> Res<bool> {
        self.scoped(|this| {
            let ty = this.use_local(whole, pat.span).ty;
            this.pattern(pat, &ty)?;
            let variables =
                this.scope.pattern_variables(pat).into_iter().filter_map(|name| this.variables.get(&name.name));
            Ok(variables.copied().chain([whole]).any(|id| this.may_be_unlifted(id)))
        })
    }

    fn declare_block<'d>(&mut self, decls: &'d [ast::Decl]) -> Res<(Vec<Binder<'d>>, Vec<LocalId>)> {
        let block = binders(self.scope, decls);
        let unbound =
            block.unbound.iter().map(|(name, _)| resolve::Problem::Undefined(name.name.clone()).at(name.span));
        if decls.iter().any(|decl| matches!(decl.kind, DeclKind::Broken { .. })) {
            return Err(Error::Reported);
        } else if let Some(error) = block.errors.iter().cloned().chain(unbound).next() {
            return Err(error.into());
        }
        let mut ids = Vec::new();
        for binder in &block.binders {
            let unknown = self.table.fresh();
            let id = self.unnamed(unknown).id;
            if let Some(written) = full_signature(binder) {
                let scheme = self.signature(written)?;
                self.set_local_scheme(id, scheme, &[]);
                self.skipped_locals.insert(id, skipped_variables(written));
            }
            self.variables.push(binder.name.name.clone(), id);
            self.unbound.insert(id);
            ids.push(id);
        }
        for decl in decls {
            if let DeclKind::Fixity(fixity, names) = &decl.kind {
                self.local_fixities
                    .extend(names.iter().filter_map(|it| Some((*self.variables.get(&it.name)?, *fixity))));
            }
        }
        Ok((block.binders, ids))
    }

    fn layer(&mut self, block: &Block, group: &[usize]) -> Res<Layer> {
        let is_recursive = group.len() > 1 || block.needs[group[0]].contains(&group[0]);
        if !is_recursive && let Some(layer) = self.eager_match(block, group[0])? {
            return Ok(layer);
        }
        let visible = |this: &Self| {
            let bound = this.variables.iter().filter(|(_, id)| !this.unbound.contains(id));
            bound.map(|(name, id)| (name.clone(), *id)).collect::<Vec<_>>()
        };
        let is_annotated = group.iter().any(|&at| !self.notes_on(&block.binders[at]).is_empty());
        let visible = if is_annotated { visible(self) } else { Vec::new() };
        for &at in group {
            self.unbound.remove(&block.ids[at]);
        }
        let member = |this: &Self, at: usize| {
            let binder = &block.binders[at];
            let whole = if let Source::Part(_, whole) = binder.source { whole } else { at };
            let (target, whole) = (Target::Local(block.ids[at]), Target::Local(block.ids[whole]));
            Member { binder, target, whole, spec: spec_among(this.notes_on(binder)) }
        };
        let (signed, unsigned): (Vec<_>, Vec<_>) =
            group.iter().partition(|&&at| full_signature(&block.binders[at]).is_some());
        let mut bodies = Vec::new();
        for inner in components(&unsigned, |at| block.needs[at].iter().copied()) {
            let members: Vec<_> = inner.iter().map(|&at| member(self, at)).collect();
            bodies.extend(inner.into_iter().zip(self.infer_group(&members)?));
        }
        for at in signed {
            let (Member { binder, whole, .. }, scheme) =
                (member(self, at), self.schemes[block.ids[at].1 as usize].clone());
            bodies.push((at, self.against(&scheme, binder.signature, |this, ty| this.definition(binder, whole, ty))?));
        }
        bodies.sort_by_key(|body| body.0);
        let binding = |(at, body): (usize, Expr)| self.local_binding(&block.binders[at], block.ids[at], body, &visible);
        let mut bindings = bodies.into_iter().map(binding).collect::<Res<Vec<_>>>()?;
        Ok(if is_recursive { Layer::Rec(bindings) } else { Layer::Let(Box::new(bindings.remove(0))) })
    }

    /// A pattern binding as a `Case`, which keeps what its fields say about each other, if it cannot fail.
    fn eager_match(&mut self, block: &Block, at: usize) -> Res<Option<Layer>> {
        let Source::Whole(pat, rhs) = block.binders[at].source else { return Ok(None) };
        let parts = block.binders[at + 1..].iter().take_while(|part| matches!(part.source, Source::Part(..)));
        if !self.is_irrefutable(pat) || parts.clone().any(|it| it.signature.is_some() || !self.notes_on(it).is_empty())
        {
            return Ok(None);
        }
        let ty = self.table.fresh();
        let value = self.exhaustive(pat.span, |this| this.rhs(rhs, &ty))?;
        for id in &block.ids[at..=at + parts.count()] {
            self.unbound.remove(id);
        }
        let mut pattern = self.pattern(pat, &ty)?;
        if !pattern.strict {
            pattern.make_lazy();
        }
        Ok(Some(Layer::Match(value, Box::new(pattern))))
    }

    fn local_binding(&mut self, binder: &Binder, id: LocalId, body: Expr, visible: &[(Name, LocalId)]) -> Res<Binding> {
        let scheme = self.schemes[id.1 as usize].clone();
        let local = Local { id, name: binder.name.name.clone(), ty: scheme.ty.clone() };
        let mut binding = Binding { scheme, span: binder.name.span, ..Binding::plain(local, body) };
        let mut has_spec = false;
        for &note in self.notes_on(binder) {
            match note.kind {
                NoteKind::Spec { .. } if has_spec => {
                    return Err(resolve::Problem::Repeated(note.name.name.clone(), "refined signature")
                        .at(note.name.span)
                        .into());
                }
                NoteKind::Spec { assumed, .. } => {
                    (has_spec, binding.assumed) = (true, assumed);
                    let (owner, givens) = (self.owner, self.givens.clone());
                    self.local_specs.push(LocalSpec { owner, local: id, note, visible: visible.to_vec(), givens });
                }
                NoteKind::Mark(Mark::Lazy) => binding.lazy = true,
                NoteKind::Mark(Mark::Ignore | Mark::Fail) => {
                    return Err(Problem::Unsupported("this annotation on a local binding").at(note.name.span));
                }
                NoteKind::Mark(_) => {}
                NoteKind::Broken => return Err(Error::Reported),
            }
        }
        Ok(binding)
    }
}
