//! One run of a declaration on the inputs as they are, towards a goal.

use super::described::{Described, Scope, Written};
use super::entry::Entry;
use super::fuel::Fuel;
use super::goal::{Goal, Use};
use super::monitor::{Fault, Mode, Monitor};
use crate::core::eval::{Env, Eval, Machine, Stop, Thunk, Visit};
use crate::core::{Binding, ConId, ExprKind, Global, GlobalId, Refinement, Spec, Target, Type};
use crate::source::Span;
use crate::verify::{Subject, Verifier};

/// What a run has shown.
pub struct Found<'p> {
    pub fault: Fault<'p>,
    /// The call inside the run that has the fault.
    pub visit: Option<Visit<'p>>,
    /// The result that has the fault.
    pub result: Option<(Thunk<'p>, Type)>,
}

pub struct Claim<'v, 'p> {
    pub monitor: Monitor<'v, 'p>,
    pub entry: Entry<'p>,
    goal: Goal<'p>,
    /// Whether the code of a proof may crash, so that it is worth running.
    runs_proofs: bool,
    pub fuel: Fuel,
    /// The fuel for each part of this run.
    given: u64,
    /// Whether the last run had too little fuel.
    pub starved: bool,
    /// How many runs have met the premises of a theorem, and seen its claim hold.
    pub survived: u64,
}

impl<'v, 'p> Claim<'v, 'p> {
    pub fn new(verifier: &'p Verifier<'v>, entry: Entry<'p>, runs_proofs: bool) -> Self {
        let machine = Machine::new(verifier.program(), verifier.instances(), entry.subject.module());
        let (monitor, goal) = (Monitor::new(verifier, machine), Goal::Refute);
        let fuel = Fuel::new(!entry.params.is_empty());
        Claim { monitor, entry, goal, runs_proofs, fuel, given: 0, starved: false, survived: 0 }
    }

    /// Sets the goal, and returns the old one.
    pub fn aim(&mut self, goal: Goal<'p>) -> Goal<'p> {
        self.monitor.machine.watch = goal.watch(self.monitor.machine.program, &self.entry);
        std::mem::replace(&mut self.goal, goal)
    }

    /// Sets whether the watch is eager, and returns whether it was.
    pub fn set_eager(&mut self, eager: bool) -> bool {
        self.monitor.machine.watch.as_mut().is_some_and(|watch| std::mem::replace(&mut watch.eager, eager))
    }

    /// The fault, if the inputs meet every precondition and there is one.
    pub fn run(&mut self) -> Eval<Option<Found<'p>>> {
        let found = self.run_with(self.fuel.allowance);
        let is_open = self.starved && matches!(found, Ok(None) | Err(Stop::Unknown));
        let Some(more) = self.fuel.second_try().filter(|_| is_open) else { return found };
        let found = self.run_with(more);
        if self.starved {
            self.fuel.waste(more);
        }
        found
    }

    fn run_with(&mut self, fuel: u64) -> Eval<Option<Found<'p>>> {
        let monitor = &mut self.monitor;
        monitor.tables.clear();
        monitor.machine.inputs.start_run();
        (monitor.machine.fuel, self.given, self.starved) = (fuel, fuel, false);
        if let Some(watch) = &mut monitor.machine.watch {
            (watch.reached, watch.visits) = (false, Vec::new());
        }
        let found = self.pursue().and_then(|found| match found {
            Some(found) if self.monitor.admits_the_rest(&self.entry)? => Ok(Some(found)),
            _ => Ok(None),
        });
        self.refuel();
        found
    }

    fn refuel(&mut self) {
        let left = std::mem::replace(&mut self.monitor.machine.fuel, self.given);
        self.fuel.spend(self.given, left);
        self.starved |= left == 0;
    }

    fn pursue(&mut self) -> Eval<Option<Found<'p>>> {
        let (args, mut rest): (Vec<Thunk>, _) =
            ((0..self.entry.params.len()).map(Thunk::hole).collect(), self.entry.stated.clone());
        let Subject::Global(id) = self.entry.subject else {
            let admitted = self.monitor.admits(&Described::bare(rest.ty.clone()), &args[0])?;
            let fault = if admitted { self.monitor.check(&rest, &args[0], Mode::Computed(None))? } else { None };
            return Ok(fault.map(|fault| Found { fault, visit: None, result: None }));
        };
        for arg in &args {
            let [param, result] = rest.applied(arg).ok_or(Stop::Unknown)?;
            if !self.monitor.admits(&param, arg)? {
                return Ok(None);
            }
            rest = result;
        }
        if !self.goal.refutes() {
            return self.inspect(id, args);
        }
        let mode = Mode::Computed(if let Goal::Return(_, expected) = self.goal { expected } else { None });
        let (fault, result) = if rest.ty == self.monitor.unit() {
            (self.check_proof(id, args, &rest, mode)?, None)
        } else {
            let value = self.monitor.machine.call_watched(id, &self.entry.types, args);
            let result = value.clone().ok().map(|value| (Thunk::done(value), rest.ty.clone()));
            // What it returns is not in question, only whether it gets there.
            let rest = if matches!(self.goal, Goal::Crash(_)) { Described::bare(self.monitor.unit()) } else { rest };
            (self.monitor.check_result(&rest, value, mode)?, result)
        };
        Ok(fault.filter(|fault| self.is_wanted(fault)).map(|fault| Found { fault, visit: None, result }))
    }

    /// A theorem is false or true whatever its proof does, which may even loop.
    fn check_proof(
        &mut self,
        id: GlobalId,
        args: Vec<Thunk<'p>>,
        claim: &Described<'p>,
        mode: Mode,
    ) -> Eval<Option<Fault<'p>>> {
        let unit = self.monitor.machine.unit();
        let held = self.monitor.held;
        let fault = if matches!(self.goal, Goal::Crash(_)) { None } else { self.monitor.check(claim, &unit, mode)? };
        let is_test = matches!(self.goal, Goal::Refute) && !self.monitor.machine.inputs.is_discarded;
        self.survived += u64::from(is_test && fault.is_none() && self.monitor.held > held);
        let runs = match self.goal {
            Goal::Return(..) => fault.is_some(),
            _ => fault.is_none() && self.runs_proofs,
        };
        if !runs {
            return Ok(fault);
        }
        self.refuel();
        let value = self.monitor.machine.call_watched(id, &self.entry.types, args);
        self.refuel();
        let crash = self.monitor.check_result(&Described::bare(self.monitor.unit()), value, mode)?;
        Ok(fault.or(crash))
    }

    fn is_wanted(&self, fault: &Fault) -> bool {
        let reached = self.monitor.machine.watch.as_ref().is_some_and(|watch| watch.reached);
        match (&self.goal, fault.crash()) {
            (Goal::Refute, crash) => crash.is_none_or(|stop| !self.is_excused(stop)),
            (Goal::Return(..), None) => reached,
            (Goal::Crash(spans), Some(Stop::Unmatched(span))) => spans.contains(&span),
            _ => false,
        }
    }

    /// Whether the crash is in code that the user asked to have trusted, or has yet to write.
    fn is_excused(&self, stop: Stop) -> bool {
        let (Stop::Unmatched(span)
        | Stop::Error(span)
        | Stop::DivisionByZero(span)
        | Stop::OutOfRange(span)
        | Stop::Undefined(span)) = stop
        else {
            return true;
        };
        let Some(module) = self.monitor.machine.program.modules.iter().find(|module| module.file == span.file) else {
            return false;
        };
        match module.globals.iter().find(|global| global.code().is_some() && global.extent.contains(span)) {
            Some(owner) if is_unreachable(owner) => false,
            Some(owner) if module.embedded && !owner.marks.trusted => false,
            Some(owner) if owner.marks.assumed || owner.marks.ignore => true,
            _ => matches!(stop, Stop::Undefined(_)) || module.options.no_totality && matches!(stop, Stop::Unmatched(_)),
        }
    }

    /// Runs the entry, and checks the calls that the watch has noted.
    fn inspect(&mut self, id: GlobalId, args: Vec<Thunk<'p>>) -> Eval<Option<Found<'p>>> {
        let machine = &mut self.monitor.machine;
        let outcome =
            machine.call_watched(id, &self.entry.types, args).and_then(|value| machine.ground(&Thunk::done(value)));
        let visits = machine.watch.as_mut().map(|watch| std::mem::take(&mut watch.visits)).unwrap_or_default();
        self.refuel();
        for visit in visits {
            let found = match &self.goal {
                Goal::Breach(uses, expected) => self.breach(visit, &uses.clone(), *expected)?,
                Goal::Promise(_, expected) => self.broken_promise(visit, *expected)?,
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        if let Err(stop @ Stop::Need(_)) = outcome { Err(stop) } else { Ok(None) }
    }

    fn breach(&mut self, visit: Visit<'p>, uses: &[Use<'p>], expected: Option<Span>) -> Eval<Option<Found<'p>>> {
        let Some(mut rest) = self.contract(&visit, true) else { return Ok(None) };
        for (position, arg) in visit.args.iter().enumerate() {
            let Some([param, result]) = rest.applied(arg) else { break };
            if uses
                .iter()
                .any(|(head, wanted)| std::ptr::eq(*head, visit.head) && wanted.is_none_or(|wanted| wanted == position))
                && let Some(fault) = self.monitor.check(&param, arg, Mode::Computed(expected))?
                && fault.crash().is_none()
            {
                return Ok(Some(Found { fault, visit: Some(visit), result: None }));
            }
            rest = result;
        }
        Ok(None)
    }

    /// On the arguments that it was given, or else on any that its type allows.
    fn broken_promise(&mut self, visit: Visit<'p>, expected: Option<Span>) -> Eval<Option<Found<'p>>> {
        let Some(whole) = self.contract(&visit, false) else { return Ok(None) };
        'tries: for args in [&visit.args[..], &[]] {
            let mut rest = whole.clone();
            for arg in args {
                let Some([param, result]) = rest.applied(arg) else { continue 'tries };
                match self.monitor.admits(&param, arg) {
                    Ok(true) => rest = result,
                    Err(stop @ Stop::Need(_)) => return Err(stop),
                    _ => continue 'tries,
                }
            }
            let value = self.monitor.machine.invoke(visit.head, &visit.env, args.to_vec());
            let result = value.clone().ok().map(|value| (Thunk::done(value), rest.ty.clone()));
            let fault = self.monitor.check_result(&rest, value, Mode::Computed(expected))?;
            if let Some(fault) = fault.filter(|fault| fault.crash().is_none()) {
                let visit = Visit { head: visit.head, env: visit.env.clone(), args: args.to_vec() };
                return Ok(Some(Found { fault, visit: Some(visit), result }));
            }
        }
        Ok(None)
    }

    /// The stated type of a watched name. To its caller, inference decides its type variables and abstract refinements.
    fn contract(&mut self, visit: &Visit<'p>, to_caller: bool) -> Option<Described<'p>> {
        let program = self.monitor.machine.program;
        let resolved = |types: &[Type]| types.iter().map(|ty| visit.env.resolve(ty)).collect::<Vec<_>>();
        let (spec, scope) = match &visit.head.kind {
            ExprKind::Global(id, types) => {
                self.spec_of(*id, resolved(types)).map(|(spec, env)| (spec, Scope::of(env)))?
            }
            ExprKind::Con(con, types) => {
                let env = Env::default().at(&program.data(con.0).params, &resolved(types));
                (program.constructor(*con).spec.as_ref()?, Scope::of(env))
            }
            ExprKind::Local(id, types) => {
                match self.bindings().into_iter().find(|binding| binding.local.id == *id && binding.spec.is_some()) {
                    Some(binding) => {
                        let env = visit.env.clone().at(&binding.scheme.vars, &resolved(types));
                        (binding.spec.as_ref()?, Scope { env, ..self.entry.stated.scope.clone() })
                    }
                    None => {
                        let table = self.monitor.machine.invoke(visit.head, &visit.env, Vec::new()).ok()?.as_table()?;
                        return self.monitor.tables.iter().find(|entry| entry.0 == table).map(|entry| entry.1.clone());
                    }
                }
            }
            _ => return None,
        };
        let (ty, scope) = (visit.env.resolve(&visit.head.ty), Scope { inferred: to_caller, ..scope });
        (to_caller || spec.bounds.is_empty()).then_some(Described { ty, written: Written::Refined(&spec.ty), scope })
    }

    /// The spec that this module assumes, or else that of the instance's code, or else the global's own.
    fn spec_of(&self, id: GlobalId, types: Vec<Type>) -> Option<(&'p Spec, Env<'p>)> {
        let (program, instances) = (self.monitor.machine.program, self.monitor.verifier.instances());
        let from = self.entry.subject.module();
        let visible = program.module_ids().filter(|&module| instances.sees(from, module));
        let assumed =
            visible.flat_map(|module| &program.module(module).assumed_specs).filter(|entry| entry.0 == id).last();
        let (id, types) = match instances.target(from, id, &types) {
            Target::Global(code, types) if assumed.is_none() && program.global(code).spec.is_some() => (code, types),
            _ => (id, types),
        };
        let spec = assumed.map(|entry| &entry.1).or(program.global(id).spec.as_ref())?;
        Some((spec, Env::default().at(&program.global(id).scheme.vars, &types)))
    }

    /// The local bindings of the entry and its helpers.
    pub fn bindings(&self) -> Vec<&'p Binding> {
        let (program, mut all) = (self.monitor.machine.program, Vec::new());
        let owners = self.entry.helpers.iter().copied().chain(self.entry.id());
        owners
            .filter_map(|id| program.global(id).code())
            .for_each(|code| code.walk(&mut |part| all.extend(part.bindings())));
        all
    }
}

/// Whether its precondition is `false`.
fn is_unreachable(global: &Global) -> bool {
    let params = global.spec.iter().flat_map(|spec| spec.ty.uncurry().0);
    let mut refinements = params.flat_map(|(_, ty)| &ty.refinements);
    refinements.any(
        |refinement| matches!(refinement, Refinement::Holds(_, formula) if matches!(formula.kind, ExprKind::Con(ConId(_, 0), _))),
    )
}
