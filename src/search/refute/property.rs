//! Why a QuickCheck property fails: the comparison inside it that is false.

use super::claim::Claim;
use crate::core::eval::{Env, Thunk};
use crate::core::{Expr, ExprKind, Global};

impl<'p> Claim<'_, 'p> {
    /// None unless the false formula is `propertyHolds (prop x)`, or `prop_name x`.
    pub(super) fn why_property_fails(&mut self, formula: &'p Expr, env: &Env<'p>) -> Option<String> {
        let ((global, is_library), args) = (self.callee(formula)?, formula.spine().1);
        match args {
            [property] if is_library && global.name == "propertyHolds" => {
                let draws = self.draws();
                self.failing_part(property, env, Vec::new()).or(Some(format!("the property fails{draws}")))
            }
            [_] if is_library && global.name == "generatorHolds" => {
                Some(format!("it can give `False`{}", self.draws()))
            }
            _ if global.name.starts_with("prop_") => self.inside(formula, env, Vec::new()),
            _ => None,
        }
    }

    /// What generators have drawn in the run, as the end of a sentence.
    fn draws(&mut self) -> String {
        let holes = self.monitor.machine.inputs.drawn.clone().into_iter();
        let shown: Option<Vec<_>> = holes.map(|hole| self.show_input(hole, false)).collect();
        shown
            .filter(|all| !all.is_empty())
            .map_or(String::new(), |all| format!(" with the draws `{}`", all.join("`, `")))
    }

    /// The function that is applied, and whether it is the library's.
    fn callee(&self, call: &Expr) -> Option<(&'p Global, bool)> {
        let (program, ExprKind::Global(id, _)) = (self.monitor.machine.program, &call.spine().0.kind) else {
            return None;
        };
        Some((program.global(*id), program.module(id.0).embedded))
    }

    /// `drawn` are the values of the `forAll`s that are still to come, the outermost last.
    fn failing_part(&mut self, part: &'p Expr, env: &Env<'p>, mut drawn: Vec<Thunk<'p>>) -> Option<String> {
        let machine = &mut self.monitor.machine;
        let (part, env) = machine.conclusion(part, env.clone())?;
        if let ExprKind::Lam(params, body) = &part.kind {
            let env = params.iter().try_fold(env, |env, param| Some(env.bind(param.id, drawn.pop()?)))?;
            return self.failing_part(body, &env, drawn);
        } else if part.ty.as_data().is_some_and(|(id, _)| id == machine.program.known.bool) {
            return self.why(part, &env, false);
        }
        let (global, is_library) = self.callee(part)?;
        match (global.name.as_str(), part.spine().1) {
            _ if !is_library => self.inside(part, &env, drawn),
            ("propertyAt", [property, value]) => {
                drawn.push(self.monitor.machine.delay(value, &env));
                self.failing_part(property, &env, drawn)
            }
            ("===" | "=/=", sides @ [_, _]) => self.compared(sides, &env),
            (".&&." | ".||.", _) => None,
            (_, args) => self.failing_part(args.last()?, &env, drawn),
        }
    }

    fn inside(&mut self, call: &'p Expr, env: &Env<'p>, mut drawn: Vec<Thunk<'p>>) -> Option<String> {
        let ((global, _), (head, args)) = (self.callee(call)?, call.spine());
        let ExprKind::Global(_, types) = &head.kind else { return None };
        let types: Vec<_> = types.iter().map(|ty| env.resolve(ty)).collect();
        drawn.extend(args.iter().rev().map(|arg| self.monitor.machine.delay(arg, env)));
        self.failing_part(global.code()?, &Env::default().at(&global.scheme.vars, &types), drawn)
    }
}
