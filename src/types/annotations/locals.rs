//! `go@reverse`: a recursive local function, named from outside the definition that it is in.
//!
//! It becomes a global with a copy of the code, which the interpreter can run. The logic sees the original.

use crate::core::*;
use crate::resolve::{LogicName, Scope, Value};
use crate::syntax::ast::Ident;
use crate::types::checker::Checker;
use crate::types::error::{Error, Problem, Res};

impl<'a> Checker<'a> {
    pub(super) fn local_function(&mut self, local: &Ident, owner: &Ident, scope: Scope<'a, 'a>) -> Res<GlobalId> {
        let no_code = || Problem::Not(owner.name.clone(), "a function with code in this project").at(owner.span);
        let id = match scope.logic_name(owner)? {
            LogicName::Value(Value::Global(id)) if !self.module_of(id.0).embedded => id,
            _ => return Err(no_code()),
        };
        let name = local_name(&local.name, &owner.name);
        let is_it = |global: &Global| global.marks.local_of == Some(id) && global.name == name;
        if let Some(index) = self.module.globals.iter().position(is_it) {
            return Ok(GlobalId(self.id(), index as u32));
        }
        let (outer, span) = (self.scheme_of(id)?, local.span.to(owner.span));
        let mut code = match &self.global(id).def {
            Def::Body(code) => code.clone(),
            Def::Broken => return Err(Error::Reported),
            _ => return Err(no_code()),
        };
        if self.facts_of(id.0).guessed.contains(&id) || self.gradual.uncoerced.contains(&id) {
            return Err(Problem::Unsupported("naming a local function whose types are not all known").at(span));
        }
        if id.0 == self.id() {
            let lax = std::mem::take(&mut self.spec.lax);
            self.finish_code(&mut code, &outer, &mut Default::default());
            self.spec.lax = lax;
        }
        let closures = closures(&outer, &code);
        let (closure, member) = sole_member(&closures, &local.name).ok_or_else(|| {
            Problem::Lacks(owner.name.clone(), "single recursive local function", local.name.clone()).at(span)
        })?;
        let hidden =
            Problem::Unsupported("naming a local function under a match on a GADT, or over a hidden type").at(span);
        let scheme = closure.scheme(member, |con| &self.data(con.0).constructors[con.1 as usize]).ok_or(hidden)?;
        let named = self.add_global(name.into(), span, scheme, Def::Body(closure.code(member)));
        let marks = &mut self.global_mut(named).marks;
        (marks.logical, marks.local_of) = (true, Some(id));
        Ok(named)
    }
}
