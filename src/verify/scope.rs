//! What a module may use without naming it: the assumptions, invariants and rewrite rules of itself and its imports.

use super::analysis::Subject;
use super::horn::Qualifiers;
use super::reflect::{Arguments, Reflection, Reflector, Symbols, Unreflectable, arguments_of};
use super::rtype::RType;
use super::signature::{Signature, refined, types_of};
use crate::core::{Global, GlobalId, Invariant, ModuleId};
use crate::logic::{Op, Term};
use crate::prove::Lemma;
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

pub struct Known<'p> {
    pub subject: Subject,
    pub invariant: &'p Invariant,
    pub ty: Result<RType, Unreflectable>,
}

/// `assume reflect actual as pretended`.
pub struct Pretence {
    pub actual: GlobalId,
    pub pretended: GlobalId,
    pub span: Span,
    pub lemma: Option<Lemma>,
}

#[derive(Default)]
pub struct Scope<'p> {
    pub assumed: FxHashMap<GlobalId, (Span, Result<Signature, Unreflectable>)>,
    pub invariants: Vec<Known<'p>>,
    pub rewrites: Vec<GlobalId>,
    axioms: Vec<GlobalId>,
    pub pretences: Vec<Pretence>,
    pub qualifiers: OnceLock<Qualifiers>,
}

impl<'p> Scope<'p> {
    pub fn new(symbols: &Symbols<'p>, from: ModuleId) -> Self {
        let program = symbols.program;
        let mut scope = Scope::default();
        for id in program.module_ids().filter(|&id| symbols.instances.sees(from, id)) {
            let module = program.module(id);
            for (global, spec) in &module.assumed_specs {
                let signature =
                    Signature::from_spec(&mut Reflector::closed(symbols, id), &program.global(*global).scheme, spec);
                let context = symbols.instances.context(*global, &types_of(&program.global(*global).scheme.vars));
                scope.assumed.insert(*global, (spec.span, signature.map(|assumed| Signature { context, ..assumed })));
            }
            for (index, invariant) in module.invariants.iter().enumerate() {
                let ty =
                    refined(&mut Reflector::closed(symbols, id), &invariant.refined).and_then(|ty| match ty.nested {
                        true => Err(Unreflectable {
                            construct: "an invariant about the elements of a type",
                            span: invariant.span,
                        }),
                        false => Ok(ty),
                    });
                scope.invariants.push(Known { subject: Subject::Invariant(id, index as u32), invariant, ty });
            }
            let is_axiom = |global: &Global| {
                global.marks.assumed && global.scheme.vars.is_empty() && global.scheme.ty.as_fun().is_none()
            };
            scope.axioms.extend(
                program.globals_of(id).filter(|(_, global)| !module.library && is_axiom(global)).map(|(id, _)| id),
            );
            scope.rewrites.extend(program.globals_of(id).filter(|(_, global)| global.marks.rewrite).map(|(id, _)| id));
            scope.pretences.extend(module.assumed_reflections.iter().map(|&(actual, pretended, span)| Pretence {
                actual,
                pretended,
                span,
                lemma: pretence(symbols, id, actual, pretended, span),
            }));
        }
        scope
    }
}

impl super::Verifier<'_> {
    /// What the assumed proofs without arguments claim, of those in sight that speak of a function that `user` needs.
    pub(super) fn axioms(&self, user: Subject) -> Vec<(Subject, Term)> {
        let (symbols, constants) = (&self.symbols, &self.scope(user.module()).axioms);
        let needed = symbols.graph.closure((!constants.is_empty()).then_some(user));
        let is_needed = |function| symbols.owner_of(function).is_some_and(|id| needed.contains(&Subject::Global(id)));
        let claims = constants.iter().filter_map(|&id| Some((Subject::Global(id), self.theorem(id)?.statement())));
        claims.filter(|(_, claim)| claim.functions().into_iter().any(is_needed)).collect()
    }
}

pub(super) fn variables(symbols: &Symbols, id: GlobalId) -> Vec<Term> {
    let variable = |(index, ty)| {
        let (sort, unit) = (symbols.sort(ty), symbols.unit());
        if sort == *unit.sort() { unit } else { Term::var(1 << 56 | index as u64, "", sort) }
    };
    symbols.program.global(id).scheme.ty.uncurry().0.into_iter().enumerate().map(variable).collect()
}

fn pretence(symbols: &Symbols, module: ModuleId, actual: GlobalId, pretended: GlobalId, span: Span) -> Option<Lemma> {
    let (real, theirs) = (&symbols.program.global(actual).scheme, &symbols.program.global(pretended).scheme);
    let vars = variables(symbols, actual);
    let mut reflector = Reflector::closed(symbols, module);
    let trigger = reflector.global(actual, &types_of(&real.vars), span, &vars).ok()?;
    let mut sorts = Vec::new();
    symbols.sort(&theirs.ty).matches(&symbols.sort(&real.ty), &mut sorts).then_some(())?;
    let formals = variables(symbols, pretended);
    let model = reflector.global(pretended, &types_of(&theirs.vars), span, &formals).ok()?;
    let model = model.substitute(&sorts, &formals.into_iter().zip(vars.iter().cloned()).collect::<Vec<_>>());
    let vars = vars.into_iter().filter(Term::is_var).collect();
    Some(Lemma { vars, fact: trigger.equals(&model), triggers: vec![trigger] })
}

/// What a function that returns a proof claims.
#[derive(Clone)]
pub struct Theorem {
    /// One for each argument: a variable, or the unit value.
    pub vars: Vec<Term>,
    pub premise: Term,
    pub claim: Term,
}

impl Theorem {
    /// None if it returns something else, claims nothing, or has premises that no formula can say.
    pub(super) fn of(symbols: &Symbols, reflection: &Reflection, id: GlobalId) -> Option<Theorem> {
        let vars = variables(symbols, id);
        let arguments = arguments_of(symbols, id, reflection.signature(symbols, id).as_ref().ok()?, &vars);
        if arguments.nested { None } else { Theorem::claimed(symbols, vars, arguments) }
    }

    /// Without the premises that no formula can say, so not a fact to rely on.
    pub(super) fn claimed(symbols: &Symbols, vars: Vec<Term>, arguments: Arguments) -> Option<Theorem> {
        let is_proof = arguments.result.sort == *symbols.unit().sort();
        let claim = is_proof.then(|| arguments.result.holds_of(&symbols.unit())).filter(|claim| !claim.is_true())?;
        Some(Theorem { vars, premise: Term::and([arguments.precondition, arguments.markers]), claim })
    }

    pub fn statement(&self) -> Term {
        self.premise.implies(&self.claim)
    }
}

/// A proved theorem as a rule, triggered by each side of its equations that mentions all its variables.
pub fn rewrite_rule(symbols: &Symbols, reflection: &Reflection, id: GlobalId) -> Option<Lemma> {
    let theorem = Theorem::of(symbols, reflection, id)?;
    let (fact, claim) = (theorem.statement(), theorem.claim);
    let vars: Vec<Term> = theorem.vars.into_iter().filter(Term::is_var).collect();
    let mentions_all = |side: &&Term| {
        let mut missing = vars.len();
        side.walk(&mut |term| missing -= usize::from(vars.contains(term)));
        missing == 0 && !side.is_var()
    };
    let sides = claim.conjuncts().iter().flat_map(|conjunct| match conjunct.op() {
        Op::Eq | Op::Not => conjunct.args(),
        _ => std::slice::from_ref(conjunct),
    });
    // The library's rule for the size of a union is for every union, as the graph may not see which one is measured.
    let is_library = symbols.program.module(id.0).embedded;
    let measured = |side: &Term| match (side.op(), side.args()) {
        (Op::Call(..), [only]) if is_library && !only.is_var() => only.clone(),
        _ => side.clone(),
    };
    let triggers: Vec<Term> = sides.filter(mentions_all).map(measured).collect();
    (!triggers.is_empty()).then_some(Lemma { vars, triggers, fact })
}
