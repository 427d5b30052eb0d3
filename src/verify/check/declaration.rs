//! What must be shown of each kind of declaration, and what is trusted of it.

use super::deferral::mentions;
use super::metric::Member;
use super::template::makes_values;
use super::{Blame, Checker, State};
use crate::core::{Def, Expr, ExprKind, Global, GlobalId, InstanceId, Prim, Role, Trust, Variance};
use crate::logic::Term;
use crate::verify::analysis::{Callee, Subject};
use crate::verify::failure::{Reason, Site};
use crate::verify::finding::Assumption;
use crate::verify::reflect::bounds_characters;
use crate::verify::rtype::{Clause, Origin, RType, value};
use crate::verify::signature::Signature;
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl<'p> Checker<'_, 'p> {
    pub(super) fn declarations(&mut self, subjects: &[Subject]) {
        let program = self.symbols.program;
        for subject in subjects {
            if let Subject::Global(id) = *subject
                && self.verifier.inferred(id)
            {
                let (global, declared) = (program.global(id), self.declared(id).into_owned());
                let ty = match &global.spec {
                    Some(spec) => self.fill_holes(&spec.ty, &declared.ty, Variance::Covariant, &mut Vec::new()),
                    None => self.signature_template(&global.scheme.ty),
                };
                self.signatures.insert(id, Rc::new(Signature { ty, ..declared }));
            }
        }
        let graph = &self.symbols.graph;
        let outside =
            |&caller: &Subject| graph.calls(caller).filter(move |&callee| graph.stage(callee) != graph.stage(caller));
        let called: FxHashSet<_> = subjects.iter().flat_map(outside).map(|callee| graph.stage(callee).0).collect();
        for &subject in subjects {
            (self.owner, self.state, self.copies) = (subject, State::default(), 0);
            self.lists_elements = self.find_list_elements();
            match subject {
                Subject::Global(id) => {
                    if let Some(spec) = &program.global(id).spec
                        && self.verifier.inferred(id)
                        && !called.contains(&graph.stage(subject).0)
                    {
                        let (inferred, declared) = (self.current_signature(id), self.declared(id));
                        self.call_arbitrarily(&inferred.ty, &declared.ty, spec.span);
                    }
                    self.check_global(id)
                }
                Subject::Data(id) => self.check_data(id),
                Subject::Invariant(module, index) => {
                    self.check_invariant(&program.module(module).invariants[index as usize])
                }
                Subject::Instance(id) => self.check_instance(id),
            }
        }
    }

    fn current_signature(&mut self, id: GlobalId) -> Rc<Signature> {
        self.signatures.get(&id).cloned().unwrap_or_else(|| Rc::new(self.declared(id).into_owned()))
    }

    /// Whether it is trusted instead of checked.
    fn trusts(&mut self, global: &Global, signature: &Signature) -> bool {
        let (name, only) = (&global.name, &self.symbols.program.module(self.owner.module()).options.check_only);
        let trust = match global.def {
            Def::Method { .. } if global.marks.logical && global.marks.assumed => Trust::SpecWithoutCode,
            Def::Opaque if !global.marks.logical && global.spec.is_none() && self.builds_refined(global) => {
                Trust::Foreign
            }
            // Even a plain type is a claim: `a -> b` gives a value of any refinement.
            Def::Opaque | Def::Prim(_) if signature.ty.is_plain() && !global.marks.assumed => return true,
            Def::Opaque | Def::Prim(_) => Trust::SpecWithoutCode,
            Def::Body(_) | Def::Selector(_) if global.marks.assumed => Trust::Spec,
            Def::Body(Expr { kind: ExprKind::Global(default, _), .. }) if self.is_default_of(global, default) => {
                Trust::DefaultSpec
            }
            Def::Body(_) if global.marks.ignore => Trust::Ignored,
            Def::Body(_) if !only.is_empty() && !only.contains(name) => Trust::NotSelected,
            _ => return false,
        };
        self.trust(trust(name.clone()), global.spec.as_ref().map_or(global.span, |spec| spec.span));
        true
    }

    /// Whether it returns values of a refined type, or may pass them to a function that it is given.
    fn builds_refined(&self, global: &Global) -> bool {
        let (args, result) = global.scheme.ty.uncurry();
        let callbacks = args.into_iter().filter(|arg| arg.as_fun().is_some());
        callbacks.chain([result]).any(|ty| self.symbols.datatypes.is_constrained(ty))
    }

    fn is_default_of(&self, code: &Global, default: GlobalId) -> bool {
        let method =
            code.marks.implements.as_ref().map(|implements| &self.symbols.program.global(implements.method).def);
        matches!(method, Some(Def::Method { default: Some(found), .. }) if *found == default)
    }

    fn check_global(&mut self, id: GlobalId) {
        let (symbols, global) = (self.symbols, self.symbols.program.global(id));
        let signature = self.current_signature(id);
        global.spec.iter().for_each(|spec| self.trust_names_in(spec));
        if global.marks.local_of.is_some() || self.trusts_derived(global) {
            return;
        }
        let code = match (&global.def, self.trusts(global, &signature)) {
            (Def::Body(code), false) => code,
            (Def::Selector(places), false) => return self.check_selector(id, places, &signature),
            _ => return,
        };
        global.marks.doubts.iter().for_each(|(doubt, span)| self.trust(doubt.clone(), *span));
        let rules = symbols
            .program
            .module_ids()
            .flat_map(|home| symbols.program.module(home).rewritten.iter().map(move |it| (home, it)));
        for (home, (rewritten, span)) in rules {
            // Our library's functions do not call each other as GHC's do: there `sort` is `sortBy compare`.
            let mut is_used = symbols.program.module(rewritten.0).embedded && symbols.instances.sees(id.0, home);
            code.walk(&mut |expr| is_used |= matches!(expr.kind, ExprKind::Global(id, _) if id == *rewritten));
            if is_used {
                self.trust(Trust::Rule(symbols.program.global(*rewritten).name.clone()), *span);
            }
        }
        // An equation may take any integer for a character.
        if global.marks.logical && global.spec.is_some() && bounds_characters(symbols, id) {
            self.trust(Trust::Characters(global.name.clone()), global.span);
        }
        let group = symbols.graph.group(self.owner);
        if group.loops_through_instance {
            self.trust(Trust::ThroughInstance(global.name.clone()), global.span);
        }
        let mut members = Vec::new();
        for member in group.members.iter().filter(|_| group.recursive) {
            let Subject::Global(id) = *member else { continue };
            let Global { name, span, scheme, marks, .. } = symbols.program.global(id);
            let signature = self.current_signature(id);
            members.push(Member {
                callee: Callee::Global(id),
                name,
                span: *span,
                ty: &scheme.ty,
                code: symbols.program.global(id).code(),
                lazy: marks.lazy,
                signature,
            });
        }
        let position = members.iter().position(|member| member.callee == Callee::Global(id));
        let recursion = position.and_then(|position| Some((self.metrics(members, group.descends)?, position)));
        global.spec.iter().for_each(|spec| self.declare_predicates(spec));
        let first = self.out.horn.obligations.len();
        self.check_code(&signature, code, recursion);
        self.waive_laws(global, first);
        // Equations in an annotation may leave cases out, if they promise nothing of them.
        // A metric is shown to fall by what the other calls give, so then their preconditions stay.
        if global.marks.logical
            && signature.ty.is_plain()
            && !symbols.datatypes.is_constrained(global.scheme.ty.uncurry().1)
        {
            let is_void = |reason: &Reason| {
                matches!(reason, Reason::Match(_)) || group.structural && *reason != Reason::Termination
            };
            self.out.horn.obligations.extract_if(first.., |obligation| is_void(&obligation.site.reason)).for_each(drop);
        }
    }

    fn check_code(
        &mut self,
        signature: &Signature,
        code: &'p Expr,
        recursion: Option<(super::metric::Metrics, usize)>,
    ) {
        self.used.clear();
        mentions(code, &mut self.used);
        code.walk(&mut |expr| {
            self.ranked.extend(expr.binders().filter_map(|local| Some((local.id, local.ty.as_forall()?))))
        });
        self.out.types.push(signature.ty.clone());
        self.define(signature, code, recursion);
    }

    /// Polymorphic code knows an instance only by its class.
    fn check_instance(&mut self, id: InstanceId) {
        let (symbols, instance) = (self.symbols, self.symbols.instances.get(id));
        let class = symbols.program.class(instance.class);
        for &(method, code) in &instance.methods {
            let global = symbols.program.global(code);
            let (Some(spec), Ok(promised)) = (&global.spec, Signature::of_method(symbols, code)) else { continue };
            let claimed = self.current_signature(code);
            let unclaimed = symbols.program.global(method).spec.is_none() || symbols.program.module(method.0).library;
            self.waiver = unclaimed.then(|| Assumption::new(Trust::InstanceSpec(global.name.clone()), spec.span));
            self.scoped(|this| {
                let types = crate::verify::signature::types_of(&claimed.vars);
                let ty = this.instantiate(&claimed, &types, &|_| true, spec.span);
                this.include(&ty, &promised.ty, &Blame { reason: Reason::Instance, span: spec.span });
            });
        }
        self.waiver = None;
        self.trust_coherent(id);
        self.trust_folds(instance);
        if let Some(method) = class.methods.iter().find(|&&method| !instance.builtin && self.default_loops(id, method))
        {
            let name = &symbols.program.global(*method).name;
            self.trust(Trust::ThroughDefault(name.clone()), instance.span);
        }
        let is_refined = instance.head.iter().any(|ty| symbols.datatypes.is_constrained(ty));
        if instance.builtin && is_refined && makes_values(symbols, instance.class) {
            self.trust(Trust::DerivedInstance(class.name.clone()), instance.span);
        }
        if !instance.builtin && !symbols.datatypes.is_positive_class(instance.class) {
            self.trust(Trust::NegativeClass(class.name.clone()), instance.span);
        }
        // `SomeException` holds a value of any instance, and gives it back at its type.
        let is_exception = class.name == "Exception" && symbols.program.module(instance.class.0).library;
        if is_exception && !instance.builtin && instance.head.iter().any(|ty| symbols.datatypes.may_hold_functions(ty))
        {
            self.trust(Trust::Exception, instance.span);
        }
        if class.role != Role::Other
            && instance.builtin
            && instance.head.iter().any(|ty| symbols.datatypes.holds_unknowns(ty))
        {
            self.trust(Trust::UnknownFields(class.name.clone()), instance.span);
        }
        if class.role != Role::Other && !instance.builtin {
            self.waiver = Some(Assumption::new(Trust::Lawful(class.name.clone()), instance.span));
            self.check_equality(id);
            self.waiver = None;
        }
    }

    /// Whether the method is left to a default that reaches it again, through other such defaults or polymorphic code.
    fn default_loops(&self, id: InstanceId, method: GlobalId) -> bool {
        let (symbols, defined) = (self.symbols, &self.symbols.instances.get(id).methods);
        let (mut work, mut seen) = (vec![Subject::Global(method)], FxHashSet::default());
        while let Some(caller) = work.pop() {
            let default = match caller {
                Subject::Global(caller) if defined.iter().all(|(implemented, _)| *implemented != caller) => {
                    if let Def::Method { default, .. } = symbols.program.global(caller).def {
                        default
                    } else {
                        None
                    }
                }
                _ => None,
            };
            let callees =
                symbols.graph.calls(caller).chain(symbols.graph.passes(caller)).chain(default.map(Subject::Global));
            work.extend(callees.filter(|callee| seen.insert(*callee)));
        }
        seen.contains(&Subject::Global(method))
    }

    /// Only an equality can be shown to be the logic's, by induction along its recursion.
    fn check_equality(&mut self, id: InstanceId) {
        let (symbols, instance) = (self.symbols, self.symbols.instances.get(id));
        let lawful = |&(method, code): &(GlobalId, GlobalId)| {
            let global = symbols.program.global(code);
            let (Def::Method { prim: Some(prim @ (Prim::Eq | Prim::Ne)), .. }, Def::Body(body)) =
                (&symbols.program.global(method).def, &global.def)
            else {
                return None;
            };
            let plain = RType::plain(symbols, &global.scheme.ty);
            let (params, result) = plain.uncurry();
            let [left, right] = [1, 2].map(|index| Term::var(1 << 60 | index, "", params[0].1.sort.clone()));
            let formula =
                value(&result.sort).equals(&symbols.prim(*prim, &[left.clone(), right.clone()], &result.sort)?);
            let result = result.clone().with([Clause { formula, origin: Origin::Inferred }]);
            let ty = RType::fun(left, params[0].1.clone(), RType::fun(right, params[0].1.clone(), result));
            symbols
                .graph
                .group(Subject::Global(code))
                .structural
                .then(|| (code, body, Rc::new(Signature::new(&global.scheme, ty))))
        };
        let alone =
            |&(_, code): &(GlobalId, GlobalId)| !symbols.graph.group(Subject::Global(code)).loops_through_instance;
        let methods: Option<Vec<_>> = instance.methods.iter().map(lawful).collect();
        match methods.filter(|methods| !methods.is_empty() && instance.methods.iter().all(alone)) {
            Some(methods) => {
                self.signatures.extend(methods.iter().map(|(code, _, signature)| (*code, signature.clone())));
                methods.iter().for_each(|(_, body, signature)| self.check_code(signature, body, None));
            }
            None => {
                self.oblige(Term::bool(false), Site { reason: Reason::Instance, span: instance.span, expected: None })
            }
        }
    }
}
