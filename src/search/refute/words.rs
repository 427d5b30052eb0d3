//! What a run has shown, in words and Haskell.

use super::admit::Predicates;
use super::claim::{Claim, Found};
use super::entry::int;
use super::fuel::MOST;
use super::monitor::Fault;
use crate::core::eval::{Env, Fill, Ground, Stop, Thunk, Visit};
use crate::core::{ConId, Def, Expr, ExprKind, Global, Prim, Program, Type};
use crate::logic::prefix_name;
use crate::verify::Reason;

/// A longer value is left out, unless it is an input.
const MAX_VALUE: usize = 200;
const UNEXPLAINED: &str = "the refinement is false";

fn quoted(parts: impl IntoIterator<Item = String>) -> String {
    format!("`{}`", Vec::from_iter(parts).join(" "))
}

impl<'p> Claim<'_, 'p> {
    fn show(&mut self, value: &Thunk<'p>, ty: &Type, atom: bool) -> Option<String> {
        let machine = &mut self.monitor.machine;
        machine.fuel = MOST;
        let ground = match machine.force(value).ok()?.as_table() {
            Some(hole) => machine.whole_input(hole),
            None => machine.ground(value),
        };
        Some(ground.ok()?.show(machine.program, ty, atom)).filter(|text| text.len() <= MAX_VALUE)
    }

    pub(super) fn show_input(&mut self, hole: usize, atom: bool) -> Option<String> {
        let machine = &mut self.monitor.machine;
        machine.fuel = u64::MAX;
        Some(machine.whole_input(hole).ok()?.show(machine.program, &machine.inputs.types[hole], atom))
    }

    /// A call, with `_` for each argument that cannot be shown.
    fn show_call(&mut self, visit: &Visit<'p>) -> String {
        let program = self.monitor.machine.program;
        let name = match &visit.head.kind {
            ExprKind::Global(id, _) => Some(prefix_name(&program.global(*id).name)),
            ExprKind::Con(con, _) => Some(prefix_name(&program.constructor(*con).name)),
            ExprKind::Local(id, _) => {
                let params =
                    self.entry.id().and_then(|id| program.global(id).code()).map(|code| code.under_lambdas().0);
                let mut locals =
                    self.bindings().into_iter().map(|binding| &binding.local).chain(params.unwrap_or_default());
                locals.find(|local| local.id == *id && !local.name.is_empty()).map(|local| prefix_name(&local.name))
            }
            _ => None,
        };
        let ty = visit.env.resolve(&visit.head.ty);
        let args = visit.args.iter().zip(ty.uncurry().0).map(|(arg, ty)| self.show(arg, ty, true));
        let mut parts: Vec<String> = [name].into_iter().chain(args).map(|text| text.unwrap_or("_".into())).collect();
        if let [name, _, _] = &parts[..]
            && let Some(operator) =
                name.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).filter(|inner| *inner != ",")
        {
            parts[0] = operator.into();
            parts.swap(0, 1);
        }
        parts.join(" ")
    }

    /// Each argument's name, with its value.
    pub fn arguments(&mut self) -> Option<Vec<(String, String)>> {
        let (program, arity) = (self.monitor.machine.program, self.entry.params.len());
        let names = self.entry.id().map_or(vec!["v".into()], |id| argument_names(program.global(id), arity));
        names.into_iter().enumerate().map(|(hole, name)| Some((name, self.show_input(hole, false)?))).collect()
    }

    /// The entry on its inputs. For an invariant, that is the value alone.
    pub fn call(&mut self) -> Option<String> {
        let name = self.entry.id().map(|id| prefix_name(&self.monitor.machine.program.global(id).name));
        let atom = name.is_some();
        let args = (0..self.entry.params.len()).map(|hole| self.show_input(hole, atom));
        Some(name.map(Some).into_iter().chain(args).collect::<Option<Vec<_>>>()?.join(" "))
    }

    /// What else was chosen: types other than `Int`, abstract refinements, and how far tables go.
    pub fn remarks(&mut self) -> Vec<String> {
        let program = self.monitor.machine.program;
        let vars = self.entry.id().map_or(&[][..], |id| &program.global(id).scheme.vars);
        let types = vars.iter().zip(&self.entry.types).filter(|(_, ty)| **ty != int(program));
        let mut chosen: Vec<String> =
            types.map(|(var, ty)| format!("`{}` is `{}`", var.name, program.show_type(ty))).collect();
        let holds = self.entry.choice == Predicates::Finite;
        for (hole, predicate) in self.entry.predicates() {
            let points = self.points(hole, holds).into_iter().map(quoted).collect::<Vec<_>>().join(" and ");
            chosen.push(match (holds, points.is_empty()) {
                (true, true) => format!("`{}` holds of nothing", predicate.name),
                (true, false) => format!("`{}` holds only of {points}", predicate.name),
                (false, true) => continue,
                (false, false) => format!("`{}` holds of all but {points}", predicate.name),
            });
        }
        let partial = !self.monitor.machine.inputs.partial.is_empty();
        let chosen = (!chosen.is_empty()).then(|| format!("here {}", chosen.join(", and ")));
        chosen
            .into_iter()
            .chain(partial.then(|| "a function with a dependent type is shown only where it is used".into()))
            .collect()
    }

    /// The arguments at which the table of an abstract refinement is `holds`.
    fn points(&self, hole: usize, holds: bool) -> Vec<Vec<String>> {
        let (program, inputs) = (self.monitor.machine.program, &self.monitor.machine.inputs);
        let Some((ty, _)) = inputs.types[hole].as_fun() else {
            let is_it = matches!(inputs.fills[hole], Some(Fill::Con(ConId(_, index), _)) if (index == 1) == holds);
            return Vec::from_iter(is_it.then(Vec::new));
        };
        let atom = self.entry.predicates().all(|table| table.0 != hole) || inputs.types[hole].uncurry().0.len() > 1;
        let from = |(key, result): (Ground, usize)| {
            let key = key.show(program, ty, atom);
            self.points(result, holds).into_iter().map(move |rest| [vec![key.clone()], rest].concat())
        };
        inputs.entries(hole).into_iter().flat_map(from).collect()
    }

    /// What happens when the entry is run, after "when that is run, ".
    pub fn outcome(&mut self, found: &Found<'p>, after_incident: bool) -> String {
        let fault = self.explain(&found.fault);
        let result = found.result.as_ref().filter(|_| found.fault.crash().is_none());
        match result.and_then(|(value, ty)| self.show(value, ty, false)) {
            Some(result) if fault == UNEXPLAINED => match self.why_returned(&result) {
                Some(why) => format!("it returns `{result}`, as {why}"),
                None => format!("it returns `{result}`"),
            },
            Some(result) => format!("it returns `{result}`; {fault}"),
            None if found.fault.crash().is_none() && after_incident => format!("in the claim {fault}"),
            None => fault,
        }
    }

    /// For a property that is written as code, the comparison that decides it.
    fn why_returned(&mut self, result: &str) -> Option<String> {
        let global = self.monitor.machine.program.global(self.entry.id()?);
        let (params, body) = global.code().filter(|_| matches!(result, "True" | "False"))?.under_lambdas();
        let env = Env::default().at(&global.scheme.vars, &self.entry.types);
        let env = params.iter().enumerate().fold(env, |env, (hole, param)| env.bind(param.id, Thunk::hole(hole)));
        (params.len() == self.entry.params.len()).then(|| self.why(body, &env, result == "True"))?
    }

    /// What happens at an obligation inside the run, after "when `call` is run, ".
    pub fn incident(&mut self, found: &Found<'p>, reason: &Reason, briefly: bool) -> Option<String> {
        let (visit, mut fault) = (found.visit.as_ref()?, &found.fault);
        let mut call = self.show_call(visit);
        let what = match (reason, &visit.head.kind, &found.result) {
            (_, _, Some((result, ty))) => {
                let (mut result, mut ty) = (result.clone(), ty);
                while let (Fault::At(hole, inner), Some((_, rest))) = (fault, ty.as_fun()) {
                    call = format!("{call} {}", self.show_input(*hole, true)?);
                    (result, ty, fault) = (result.applied(vec![Thunk::hole(*hole)]), rest, inner);
                }
                let result =
                    self.show(&result, ty, false).map_or("break its type".into(), |shown| format!("be `{shown}`"));
                format!("`{call}` would {result} here")
            }
            (Reason::Unreachable(name), ..) => return (!briefly).then(|| format!("it reaches this `{name}`")),
            (Reason::Step, ..) => return Some(format!("at this step {}", self.explain(fault))),
            (_, ExprKind::Con(..), _) => format!("it builds `{call}` here"),
            _ => format!("it calls `{call}` here"),
        };
        let why = Some(self.explain(fault)).filter(|why| !briefly && why != UNEXPLAINED);
        Some([what].into_iter().chain(why).collect::<Vec<_>>().join("; "))
    }

    fn explain(&mut self, fault: &Fault<'p>) -> String {
        let explained = match fault {
            Fault::Crash(Stop::Unmatched(_)) => Some("no case matches".into()),
            Fault::Crash(Stop::DivisionByZero(_)) => Some("it divides by zero".into()),
            Fault::Crash(Stop::OutOfRange(_)) => Some("a result is out of the range of its type".into()),
            Fault::Crash(Stop::Undefined(_)) => Some("it reaches `undefined`".into()),
            Fault::Crash(_) => Some("it reaches an error".into()),
            Fault::False(formula, env) => self.why(formula, env, false),
            Fault::Outside(hole, args) => {
                let name = self.entry.predicates().find(|table| table.0 == *hole).map(|table| table.1.name.to_string());
                let ty = self.monitor.machine.inputs.types[*hole].clone();
                let args = args.iter().zip(ty.uncurry().0).map(|(arg, ty)| self.show(arg, ty, true));
                [name]
                    .into_iter()
                    .chain(args)
                    .collect::<Option<Vec<_>>>()
                    .map(|call| format!("{} is false", quoted(call)))
            }
            Fault::At(..) => {
                let (mut args, mut fault) = (Vec::new(), fault);
                while let Fault::At(hole, inner) = fault {
                    args.extend(self.show_input(*hole, false).map(|arg| format!("`{arg}`")));
                    fault = inner;
                }
                Some(format!("with the function applied to {}, {}", args.join(" and "), self.explain(fault)))
            }
        };
        explained.unwrap_or(UNEXPLAINED.into())
    }

    /// The comparison or the call that makes a formula `holds`.
    pub(super) fn why(&mut self, formula: &'p Expr, env: &Env<'p>, holds: bool) -> Option<String> {
        self.monitor.machine.fuel = MOST;
        let program = self.monitor.machine.program;
        let mut value = |part| self.monitor.machine.eval(part, env).ok().map(|value| value.is_true());
        match (operation(program, formula), &formula.kind) {
            (Some((Prim::Not, args)), _) => self.why(&args[0], env, !holds),
            (Some((Prim::Implies, args)), _) if !holds => self.why(&args[1], env, holds),
            (Some((prim @ (Prim::And | Prim::Or), args)), _) if holds == (prim == Prim::Or) => {
                let decisive = args.iter().find(|arg| value(arg) == Some(holds))?;
                self.why(decisive, env, holds)
            }
            (
                _,
                ExprKind::Let(..) | ExprKind::LetRec(..) | ExprKind::If(..) | ExprKind::Case(_) | ExprKind::Try(..),
            ) => {
                let (last, env) = self.monitor.machine.conclusion(formula, env.clone())?;
                self.why(last, &env, holds)
            }
            (Some((prim @ (Prim::Lt | Prim::Le | Prim::Gt | Prim::Ge), sides)), _) => {
                let [left, right] = [&sides[0], &sides[1]]
                    .map(|side| self.show(&self.monitor.machine.delay(side, env), &env.resolve(&side.ty), false));
                let operator = match prim {
                    Prim::Lt => "<",
                    Prim::Le => "<=",
                    Prim::Gt => ">",
                    _ => ">=",
                };
                Some(format!("`{} {operator} {}` is {holds}", left?, right?))
            }
            (Some((Prim::Eq | Prim::Ne | Prim::Iff, sides)), _) => self.compared(sides, env),
            _ if !holds && let Some(why) = self.why_property_fails(formula, env) => Some(why),
            (None, ExprKind::App(head, args)) if matches!(head.kind, ExprKind::Global(..)) => {
                let args = args.iter().map(|arg| self.monitor.machine.delay(arg, env)).collect();
                Some(format!("`{}` is {holds}", self.show_call(&Visit { head, env: env.clone(), args })))
            }
            _ => None,
        }
    }

    /// What the two sides of an equation are.
    pub(super) fn compared(&mut self, sides: &'p [Expr], env: &Env<'p>) -> Option<String> {
        let (trial, ty) = (self.monitor.machine.trial(sides, env), env.resolve(&sides[0].ty));
        let [left, right] = [0, 1].map(|side| {
            let side = self.monitor.machine.delay(&sides[side], env);
            self.show(&side.applied(trial.iter().copied().map(Thunk::hole).collect()), ty.uncurry().1, false)
        });
        let at = trial.iter().map(|&hole| self.show_input(hole, true)).collect::<Option<Vec<_>>>()?;
        let at = if at.is_empty() { String::new() } else { format!("applied to {}, ", quoted(at)) };
        Some(match (left?, right?) {
            (left, right) if left == right => format!("both sides are `{left}`"),
            (left, right) => format!("{at}the left side is `{left}` and the right side is `{right}`"),
        })
    }
}

/// The operator of the logic that an expression applies, in a refinement or in code, and its operands.
fn operation<'p>(program: &Program, expr: &'p Expr) -> Option<(Prim, &'p [Expr])> {
    match (&expr.kind, expr.spine()) {
        (ExprKind::Prim(prim, args), _) => Some((*prim, args)),
        (_, (Expr { kind: ExprKind::Global(id, _), .. }, args)) => match program.global(*id).def {
            Def::Prim(prim @ (Prim::Not | Prim::And | Prim::Or | Prim::Implies | Prim::Iff)) => Some((prim, args)),
            Def::Method { prim: Some(prim), .. } => Some((prim, args)),
            _ => None,
        },
        _ => None,
    }
}

/// As the spec calls them, or else the code.
fn argument_names(global: &Global, arity: usize) -> Vec<String> {
    let code = global.code().map(|body| body.under_lambdas().0).unwrap_or_default();
    let spec = global.spec.as_ref().map(|spec| spec.ty.uncurry().0).unwrap_or_default();
    let mut names = Vec::<String>::new();
    for position in 0..arity {
        let locals = spec.get(position).map(|param| param.0).into_iter().chain(code.get(position).copied());
        let is_free = |name: &&str| !name.is_empty() && *name != "_" && !names.iter().any(|taken| taken == name);
        let name = locals.map(|local| local.name.as_str()).find(is_free);
        names.push(name.map_or(format!("arg{}", position + 1), String::from));
    }
    names
}
