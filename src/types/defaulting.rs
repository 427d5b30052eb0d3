//! What is still wanted at the end of a module: improving, defaulting, and giving up.

use super::checker::Checker;
use super::constraints::{DEEPEST_INSTANCE, Wanted};
use super::unify::{Unknown, as_unknown};
use crate::core::*;
use crate::syntax::ast::DeclKind;
use indexmap::IndexMap;

impl Checker<'_> {
    /// Settles what is left at the end of the module. Each error breaks the declaration that it is in.
    pub(super) fn solve_remaining(&mut self) {
        let numbers = self.default_numbers();
        self.retry();
        while self.settle_unknown() {
            self.retry();
        }
        while self.improve_remaining() || self.default_remaining(&numbers) {
            self.retry();
        }
        for wanted in std::mem::take(&mut self.wanted) {
            self.owner = wanted.owner;
            let mut open = Vec::new();
            wanted.constraint.args.iter().for_each(|ty| self.table.unknowns(ty, &mut open));
            match self.give_up(&wanted) {
                Ok(()) => open.into_iter().for_each(|unknown| self.table.solve(unknown, self.unknown_type())),
                Err(error) => self.fail_code(wanted.owner, error),
            }
        }
    }

    /// Makes an unknown type of what is still open and is for code that we cannot see to decide. True if there was any.
    fn settle_unknown(&mut self) -> bool {
        let (class, mut open) = (self.unknown_class(), Vec::new());
        for Wanted { constraint, .. } in &self.wanted {
            // A functional dependency may lead from such a type to the others.
            let follows = constraint.args.len() > 1 && constraint.args.iter().any(|ty| self.mentions_approximate(ty));
            for ty in constraint.args.iter().filter(|_| follows || Some(constraint.class) == class) {
                let mut found = Vec::new();
                self.table.unknowns(ty, &mut found);
                open.extend(found);
            }
        }
        open.iter().for_each(|&unknown| self.table.solve(unknown, self.unknown_type()));
        !open.is_empty()
    }

    fn retry(&mut self) {
        self.retry_stuck();
        for wanted in std::mem::take(&mut self.wanted) {
            let owner = wanted.owner;
            if let Err(error) = self.reduce(wanted) {
                self.fail_code(owner, error);
            }
        }
    }

    /// A constraint on several types takes the one instance that could fit.
    fn improve_remaining(&mut self) -> bool {
        let mut improved = false;
        for index in 0..self.wanted.len() {
            let Wanted { constraint, givens, .. } = &self.wanted[index];
            let known = |ty: &Type| self.table.bare(ty).is_none();
            if constraint.args.len() < 2 || !constraint.args.iter().any(known) {
                continue;
            }
            let args: Vec<_> = constraint.args.iter().map(|ty| self.table.resolve(ty)).collect();
            let givens = givens.classes.iter().filter(|given| given.class == constraint.class);
            let givens = givens.map(|given| (&[][..], &given.args));
            let rules = self.rules_of(constraint.class).iter().map(|rule| (&rule.vars[..], &rule.head));
            let fits =
                |(vars, head): &(&[TyVar], &Vec<Type>)| head.iter().zip(&args).all(|(h, arg)| could_be(h, vars, arg));
            let fitting: Vec<_> = givens.chain(rules).filter(fits).map(|it| (it.0.to_vec(), it.1.clone())).collect();
            if let [(vars, head)] = &fitting[..] {
                let level = std::mem::replace(&mut self.table.level, u32::MAX);
                let types = self.table.several(vars.len());
                self.table.level = level;
                let head: Vec<_> = head.iter().map(|ty| ty.instantiate(vars, &types)).collect();
                let was_open = args.iter().any(|ty| ty.has_head(&mut |head, _| as_unknown(head).is_some()));
                improved |= self.unify_all(&head, &args) && was_open && self.wanted[index].depth < DEEPEST_INSTANCE;
            }
        }
        improved
    }

    /// The types that an ambiguous number may have: those of the module's `default` declaration, if it has one.
    fn default_numbers(&mut self) -> Vec<Type> {
        let mut decls = self.scope.here.source.ast.decls.iter();
        match decls.find_map(|decl| if let DeclKind::Default(types) = &decl.kind { Some(types) } else { None }) {
            None => vec![self.basic("Integer"), self.basic("Double")],
            Some(types) => self.convert_all(types).unwrap_or_else(|error| {
                self.report(error);
                Vec::new()
            }),
        }
    }

    /// Haskell's defaulting, extended as in GHCi to constraints that are not numeric.
    fn default_remaining(&mut self, numbers: &[Type]) -> bool {
        let mut classes = IndexMap::<Unknown, Vec<ClassId>>::new();
        for Wanted { constraint, .. } in &self.wanted {
            if let [arg] = &constraint.args[..]
                && let Some(unknown) = self.table.bare(arg)
            {
                classes.entry(unknown).or_default().push(constraint.class);
            }
        }
        let mut defaulted = false;
        for (unknown, classes) in classes {
            let numeric = classes.iter().any(|&id| self.class(id).role.is_numeric());
            let candidates =
                if numeric { numbers.to_vec() } else { ["()", "Integer", "IO"].map(|name| self.basic(name)).into() };
            let has =
                |ty: &Type, class| self.instance_for(&ClassConstraint { class, args: vec![ty.clone()] }).is_some();
            if let Some(ty) = candidates.into_iter().find(|ty| classes.iter().all(|&class| has(ty, class))) {
                self.table.solve(unknown, ty);
                defaulted = true;
            }
        }
        defaulted
    }
}

/// Whether the two could be unified, if each occurrence of a variable or an unknown were free to be anything.
fn could_be(pattern: &Type, vars: &[TyVar], ty: &Type) -> bool {
    let (Type::App(f, xs), Type::App(g, ys)) = (pattern, ty) else { return false };
    as_unknown(g).is_some()
        || matches!(f, Head::Var(var) if vars.contains(var))
        || (f == g && xs.len() == ys.len() && xs.iter().zip(ys.iter()).all(|(x, y)| could_be(x, vars, y)))
}
