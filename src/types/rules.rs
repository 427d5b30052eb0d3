//! GHC's rewrite rules. We check a function's own code, so that a rule about it means the same is an assumption.

use super::checker::Checker;
use crate::core::Trust;
use crate::resolve::Value;

impl Checker<'_> {
    pub(super) fn trust_rules(&mut self) {
        for rule in &self.scope.here.source.ast.rules {
            let named = rule.names.iter().filter_map(|name| match self.scope.find(name) {
                Ok(Some(Value::Global(id))) => Some((id, name.span)),
                _ => None,
            });
            // A rule fires only where all of its names are, so it is enough to doubt those that are nearest.
            let (defined, others): (Vec<_>, Vec<_>) =
                named.partition(|(id, _)| id.0 == self.scope.here.id && self.global(*id).code().is_some());
            let (library, users): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|(id, _)| self.scope.is_library(id.0));
            if rule.has_binders {
                self.module.rewritten.extend(users.into_iter().chain(library));
            } else if defined.is_empty() {
                self.module.rewritten.extend(if users.is_empty() { library } else { users });
            }
            for (id, span) in defined {
                let trust = if rule.defines { Trust::RuleDefines } else { Trust::Rule };
                self.owner = id;
                self.doubt(trust(self.global(id).name.clone()), span);
            }
        }
    }
}
