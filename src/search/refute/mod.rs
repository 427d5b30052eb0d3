//! Counterexamples: arguments on which the interpreter sees a declaration break its stated type, or crash.

mod claim;
mod narrow;

use super::Effort;
use crate::core::eval::{Machine, Stop};
use crate::core::{Def, Expr, ExprKind, Global, Head, Prim, Shape, Type};
use crate::logic::{Op, Term};
use crate::prove::Outcome;
use crate::source::Span;
use crate::verify::{Finding, Subject, Verifier};
use claim::{Claim, Fault};
use narrow::Narrower;

pub struct Counterexample {
    /// Each argument's name, with a Haskell expression for it.
    pub arguments: Vec<(String, String)>,
    /// The call that shows it, as Haskell.
    pub call: String,
    /// What goes wrong, in words, and where.
    pub fault: String,
    pub span: Span,
}

pub fn refute(verifier: &Verifier, finding: &Finding, effort: Effort) -> Option<Counterexample> {
    let (program, Subject::Global(id)) = (verifier.program(), finding.subject) else { return None };
    let global = program.global(id);
    // These ask more of the arguments than the interpreter can see.
    let restricted = verifier.inferred(id)
        || global.marks.implements.is_some() && global.spec.is_none()
        || global.spec.as_ref().is_some_and(|spec| !spec.bounds.is_empty())
        || program.modules.iter().flat_map(|module| &module.invariants).any(|invariant| invariant.using);
    let higher_kinded = global.scheme.ty.has_head(&mut |head, args| matches!(head, Head::Var(_)) && args > 0);
    let types = vec![Type::data(program.known.int, []); global.scheme.vars.len()];
    let met = verifier
        .instances()
        .context(id, &types)
        .iter()
        .all(|own| verifier.instances().select(id.0, own.class, &own.args).is_some());
    if !matches!(global.def, Def::Body(_)) || restricted || higher_kinded || !met || global.scheme.ty.has_forall() {
        return None;
    }
    let ty = global.scheme.ty.instantiate(&global.scheme.vars, &types);
    let params = ty.uncurry().0;
    let mut machine = Machine::new(program, verifier.instances(), id.0);
    params.iter().for_each(|&param| _ = machine.inputs.add(param.clone()));
    let is_constrained = &|ty: &Type| verifier.is_constrained(ty);
    let mut narrower = Narrower::new(Claim { is_constrained, id, types, arity: params.len() }, machine, effort);
    narrower.search(&models(verifier, finding, global)).then_some(())?;

    let Narrower { claim, mut machine, .. } = narrower;
    let values = (0..params.len()).map(|arg| machine.inputs.ground(arg).ok()).collect::<Option<Vec<_>>>()?;
    let show = |atom| values.iter().zip(&params).map(|(value, ty)| value.show(program, ty, atom)).collect::<Vec<_>>();
    let name = if global.name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        global.name.to_string()
    } else {
        format!("({})", global.name)
    };
    machine.fuel = u64::from(u32::MAX);
    let (fault, span) = match claim.run(&mut machine).ok()?? {
        Fault::Crash(Stop::Unmatched(_)) if program.module(id.0).options.no_totality => return None,
        Fault::Crash(Stop::Unmatched(span)) => ("no case matches".into(), span),
        Fault::Crash(Stop::Error(span)) => ("it reaches an error".into(), span),
        Fault::Crash(Stop::DivisionByZero(span)) => ("it divides by zero".into(), span),
        Fault::Crash(_) => return None,
        Fault::False(formula, env) => {
            let sides = failed_comparison(&mut machine, formula, &env).iter().map(|side| {
                let value = machine.ground(&machine.delay(side, &env)).ok()?;
                Some(value.show(program, &side.ty.instantiate(&global.scheme.vars, &claim.types), false))
            });
            match sides.collect::<Option<Vec<_>>>().as_deref() {
                Some([left, right]) => {
                    (format!("the left side is `{left}` and the right side is `{right}`"), formula.span)
                }
                _ => ("the refinement is false".into(), formula.span),
            }
        }
    };
    let arguments = argument_names(global, params.len()).into_iter().zip(show(false)).collect();
    Some(Counterexample { arguments, call: [vec![name], show(true)].concat().join(" "), fault, span })
}

/// The sides of the comparison that makes a false formula false.
fn failed_comparison<'p>(machine: &mut Machine<'p>, formula: &'p Expr, env: &crate::core::eval::Env<'p>) -> &'p [Expr] {
    match &formula.kind {
        ExprKind::Prim(Prim::Implies, args) => failed_comparison(machine, &args[1], env),
        ExprKind::Prim(Prim::And, args) => {
            let left_holds = machine.eval(&args[0], env).is_ok_and(|value| value.is_true());
            failed_comparison(machine, &args[usize::from(left_holds)], env)
        }
        ExprKind::Prim(Prim::Eq | Prim::Ne | Prim::Iff | Prim::Lt | Prim::Le | Prim::Gt | Prim::Ge, args) => args,
        _ => &[],
    }
}

/// As the spec calls them, or else the code.
pub(super) fn argument_names(global: &Global, arity: usize) -> Vec<String> {
    let code = if let Def::Body(body) = &global.def { body.under_lambdas().0 } else { Vec::new() };
    let (mut rest, mut names) = (global.spec.as_ref().map(|spec| &spec.ty.shape), Vec::<String>::new());
    for position in 0..arity {
        let binder = if let Some(Shape::Fun(binder, _, result)) = rest { Some((binder, &result.shape)) } else { None };
        rest = binder.map(|(_, result)| result);
        let mut known =
            binder.map(|(own, _)| own).into_iter().chain(code.get(position).copied()).map(|local| local.name.as_str());
        let name = known.find(|name| !name.is_empty() && *name != "_" && !names.iter().any(|taken| taken == name));
        names.push(name.map_or(format!("arg{}", position + 1), String::from));
    }
    names
}

/// For each model of a failure, its values for the arguments: the earliest variables of their sorts.
fn models<'a>(verifier: &Verifier, finding: &'a Finding, global: &Global) -> Vec<Vec<Option<&'a Term>>> {
    let of_failure = |outcome: &'a Outcome| {
        let Outcome::Exhausted(model) = outcome else { return None };
        let mut values: Vec<&(Term, Term)> = model.values.iter().collect();
        values.sort_by_key(|(variable, _)| if let Op::Var(var) = variable.op() { var.id } else { u64::MAX });
        let take =
            |ty: &Type| Some(&values.remove(values.iter().position(|own| *own.0.sort() == verifier.sort(ty))?).1);
        Some(global.scheme.ty.uncurry().0.into_iter().map(take).collect())
    };
    finding.failures.iter().filter_map(|failure| of_failure(&failure.answer.outcome)).collect()
}
