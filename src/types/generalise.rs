//! Generalises groups of bindings, and takes that back for local ones that turn out to be used at one type.

use super::checker::Checker;
use super::error::Res;
use super::unify::Unknown;
use crate::core::*;
use crate::resolve::UNIT;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A variable stays rather than become a larger type than this, as a chain of bindings may double it at each step.
const LARGEST_INSTANCE: usize = 200;

struct Candidate {
    /// The level of the block that binds it.
    level: u32,
    constrained: bool,
    /// The function takes structures of it and gives them back, so each call may refine it anew.
    carries_refinements: bool,
    instances: Vec<Type>,
}

#[derive(Default)]
pub(super) struct Generalised {
    /// The variables of local bindings that need not stay polymorphic, the innermost first.
    candidates: IndexMap<TyVar, Candidate, FxBuildHasher>,
    /// The variables that each local binding had before any was specialised.
    pub locals: FxHashMap<LocalId, Vec<TyVar>>,
}

impl Generalised {
    pub fn record(&mut self, vars: &[TyVar], types: &[Type]) {
        for (var, ty) in vars.iter().zip(types) {
            if let Some(candidate) = self.candidates.get_mut(var) {
                candidate.instances.push(ty.clone());
            }
        }
    }
}

impl Checker<'_> {
    /// The schemes of a group that was inferred one level in, and wanted the constraints from position `first` on.
    /// Under the monomorphism restriction, constrained types are left for the uses to decide.
    pub(super) fn generalise(&mut self, types: &[Type], first: usize, restricted: bool) -> Res<Vec<Scheme>> {
        self.simplify(first)?;
        let unknowns_of = |this: &Self, types: &[Type]| {
            let mut found = Vec::new();
            types.iter().for_each(|ty| this.table.unknowns(ty, &mut found));
            found.retain(|&unknown| this.table.is_inner(unknown));
            found
        };
        let pending = self.wanted.split_off(first);
        for wanted in pending.iter().filter(|_| restricted) {
            unknowns_of(self, &wanted.constraint.args).into_iter().for_each(|unknown| self.table.keep_outer(unknown));
        }
        let (mut quantified, mut context) = (unknowns_of(self, types), Vec::new());
        for wanted in pending {
            let mentioned = unknowns_of(self, &wanted.constraint.args);
            if mentioned.iter().any(|unknown| quantified.contains(unknown)) {
                quantified
                    .extend(mentioned.into_iter().filter(|it| !quantified.contains(it)).collect::<Vec<Unknown>>());
                context.push(wanted.constraint);
            } else {
                self.wanted.push(wanted);
            }
        }
        let vars = self.name_unknowns(&quantified);
        let context = context.iter().map(|constraint| constraint.map(|ty| self.table.resolve(ty)));
        let context: Vec<_> = context.collect::<indexmap::IndexSet<_>>().into_iter().collect();
        Ok(types
            .iter()
            .map(|ty| Scheme { vars: vars.clone(), context: context.clone(), ty: self.table.resolve(ty) })
            .collect())
    }

    /// Turns unknowns into variables that are bound one level in.
    pub(super) fn name_unknowns(&mut self, unknowns: &[Unknown]) -> Vec<TyVar> {
        self.scoped(|this| {
            this.table.level += 1;
            let name = |(position, &unknown): (usize, &Unknown)| {
                let name = ('a'..='z').nth(position).map_or_else(|| format!("t{position}"), String::from);
                let var = this.rigid(name.into());
                this.table.solve(unknown, Type::var(var.clone()));
                var
            };
            unknowns.iter().enumerate().map(name).collect()
        })
    }

    /// Those of its variables that are `optional` stay only if the binding is used at several types.
    pub(super) fn set_local_scheme(&mut self, id: LocalId, scheme: Scheme, optional: &[TyVar]) {
        for var in optional {
            let constrained = scheme.context.iter().flat_map(|constraint| &constraint.args).any(|ty| ty.mentions(var));
            let carries_refinements = self.carries_refinements(&scheme, var);
            let candidate =
                Candidate { level: self.table.level, constrained, carries_refinements, instances: Vec::new() };
            self.generalised.candidates.entry(var.clone()).or_insert(candidate);
        }
        if !scheme.vars.is_empty() {
            self.generalised.locals.insert(id, scheme.vars.clone());
        }
        self.schemes[id.1 as usize] = scheme;
    }

    /// In `insert x (y : ys) = y : insert x ys`, the recursive call is at `{v | y <= v}`, which no one type of `insert` says.
    /// Annotations cannot name a polymorphic local function, so none stays where they may want to.
    fn carries_refinements(&self, scheme: &Scheme, var: &TyVar) -> bool {
        let ((args, result), names) = (scheme.ty.uncurry(), self.scope.of(self.id()).here);
        let Some(owner) = self.module.globals.get(self.owner.1 as usize) else { return false };
        let mut about_it = scheme.context.iter().filter(|constraint| constraint.args.iter().any(|ty| ty.mentions(var)));
        owner.logic == Logic::Hidden
            && result.as_data().is_some()
            && result.mentions(var)
            && args.iter().any(|arg| arg.mentions(var))
            && about_it.all(|constraint| self.class(constraint.class).role == Role::Comparison)
            && !names.local_notes.keys().any(|name| owner.extent.contains(*name))
    }

    /// Replaces each variable that has one instance by it. An instance may mention variables that were generalised later.
    pub(super) fn specialise_locals(&mut self) {
        for (var, candidate) in std::mem::take(&mut self.generalised.candidates).into_iter().rev() {
            let (open, fixed): (Vec<_>, Vec<_>) =
                candidate.instances.iter().partition(|ty| self.table.bare(ty).is_some());
            let finished = |ty: &&Type| self.finished(ty);
            let only = match fixed.first().map(finished) {
                None if candidate.constrained => continue,
                None => Type::data(UNIT, []),
                Some(first) if fixed.iter().all(|ty| finished(ty) == first) => first,
                Some(_) => continue,
            };
            // Polymorphic code takes a hand-written order for the logic's, which is an assumption.
            let is_users = |head: &Head, _| matches!(head, Head::Data(id) if !self.scope.is_library(id.0));
            if candidate.carries_refinements
                && !fixed.is_empty()
                && !(candidate.constrained && only.has_head(&mut { is_users }))
            {
                continue;
            }
            if !only.is_larger_than(LARGEST_INSTANCE) && self.table.is_visible(&only, candidate.level) {
                for unknown in open.iter().filter_map(|ty| self.table.bare(ty)).collect::<Vec<_>>() {
                    self.table.solve(unknown, only.clone());
                }
                self.table.replace(var, only);
            }
        }
    }
}
