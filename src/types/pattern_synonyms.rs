//! A use of a pattern synonym stands for its pattern, so that a match on it is as complete, and as structural, as that.

use super::checker::Checker;
use super::error::{Problem, Res};
use super::unknown_patterns::FieldPattern;
use crate::core::*;
use crate::resolve::{Free, Scope, Value};
use crate::source::Span;
use crate::syntax::ast::{Ident, PatternSynonym};

/// How many uses of synonyms one use may stand for. One that uses itself stands for ever more.
const MOST_EXPANDED: u32 = 200;

/// The globals that the views in a module's synonyms name. Code in any module may call them by a match.
pub(super) fn named_by_synonyms<'a>(scope: Scope<'_, 'a>) -> Vec<GlobalId> {
    let mut free = Free::new(scope);
    scope.here.pattern_synonyms.values().for_each(|synonym| free.views(&synonym.pat));
    let global = |name| if let Ok(Value::Global(id)) = scope.value(name) { Some(id) } else { None };
    let mut all: Vec<_> = free.variables.into_iter().filter_map(global).filter(|id| id.0 == scope.here.id).collect();
    all.sort_unstable();
    all
}

impl<'a> Checker<'a> {
    pub(super) fn synonym_pattern(
        &mut self,
        (home, synonym): (ModuleId, &'a PatternSynonym),
        ty: &Type,
        span: Span,
        field: FieldPattern<Self>,
    ) -> Res<Pattern> {
        let outermost = self.expansions == 0;
        self.expansions += 1;
        if self.expansions > MOST_EXPANDED {
            return Err(Problem::Unsupported("a pattern synonym that uses itself, or so many others,").at(span));
        }
        // Its text sees the names of its own module, and none of the variables here.
        let scope = self.scope;
        self.scope = scope.of(home);
        let outer = (std::mem::take(&mut self.variables), std::mem::take(&mut self.type_variables));
        let expanded = self.expand(synonym, ty, span);
        (self.scope, (self.variables, self.type_variables)) = (scope, outer);
        self.expansions *= u32::from(!outermost);
        let (mut pattern, params) = expanded?;
        for (position, param) in params.into_iter().enumerate() {
            let given = field(self, position, &param.ty)?;
            match variable_in(&mut pattern, param.id) {
                Some(place) => {
                    place.binds.iter_mut().for_each(|local| local.name = Default::default());
                    place.binds.extend(given.binds);
                    (place.derived, place.test) = (given.derived, given.test);
                    place.strict |= given.strict;
                }
                None => pattern = self.followed_by(pattern, ty.clone(), (param.at(span), given), span),
            }
        }
        Ok(pattern)
    }

    /// The synonym's pattern, and the variables in it that its parameters name.
    fn expand(&mut self, synonym: &PatternSynonym, ty: &Type, span: Span) -> Res<(Pattern, Vec<Local>)> {
        let mut written = Vec::new();
        if let Some(signature) = &synonym.signature {
            let scheme = self.signature(signature)?;
            // A variable may stand for a type that the match is about to reveal.
            let level = std::mem::replace(&mut self.table.level, u32::MAX);
            let types = self.table.several(scheme.vars.len());
            self.table.level = level;
            scheme.vars.iter().zip(&types).for_each(|(var, ty)| self.type_variables.push(var.name.clone(), ty.clone()));
            let mut result = scheme.ty.instantiate(&scheme.vars, &types);
            while let Some((arg, rest)) = result.as_fun().filter(|_| written.len() < synonym.params.len()) {
                written.push(arg.clone());
                result = rest.clone();
            }
            self.expect(&result, ty, span)?;
        }
        let pattern = self.pattern(&synonym.pat, ty)?;
        let param = |this: &mut Self, name: &Ident| {
            let lacks = || Problem::Lacks(synonym.name.name.clone(), "variable", name.name.clone()).at(name.span);
            let id = *this.variables.get(&name.name).ok_or_else(lacks)?;
            Ok(Local { id, name: name.name.clone(), ty: this.schemes[id.1 as usize].ty.clone() })
        };
        let params = synonym.params.iter().map(|name| param(self, name)).collect::<Res<Vec<_>>>()?;
        written.iter().zip(&params).try_for_each(|(written, param)| self.expect(&param.ty, written, span))?;
        Ok((pattern, params))
    }
}

/// The part of a pattern that is just this variable, if it is matched eagerly.
fn variable_in(pattern: &mut Pattern, id: LocalId) -> Option<&mut Pattern> {
    if matches!((&pattern.test, &pattern.binds[..]), (Test::Any, [only]) if only.id == id) && pattern.derived.is_empty()
    {
        return Some(pattern);
    }
    match &mut pattern.test {
        Test::Con { fields, lazy, .. } if !*lazy || fields.len() == 1 => {
            fields.iter_mut().find_map(|(_, field)| variable_in(field, id))
        }
        Test::View(_, inner) => variable_in(inner, id),
        _ => None,
    }
}
