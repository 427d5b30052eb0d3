//! Class constraints: what is given, what is wanted, and the instances that meet it.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::size::check_size;
use super::unify::as_unknown;
use crate::core::*;
use crate::resolve::BUILTIN;
use crate::source::Span;
use std::rc::Rc;
use std::sync::Arc;

/// What signatures and GADT matches let the code in their scope assume.
#[derive(Clone, Default)]
pub(super) struct Givens {
    /// With their superclasses.
    pub classes: Vec<ClassConstraint>,
    pub equalities: Vec<(TyVar, Type)>,
}

impl Givens {
    pub fn rewrite_head(&self, ty: &Type) -> Option<Type> {
        let Type::App(Head::Var(var), args) = ty else { return None };
        self.equalities.iter().find(|equality| equality.0 == *var).map(|equality| equality.1.applied(args))
    }
}

pub(super) struct Wanted {
    pub constraint: ClassConstraint,
    pub span: Span,
    pub owner: GlobalId,
    pub givens: Rc<Givens>,
    /// How many instances led to it.
    pub depth: u32,
    /// A derived instance asked for it, and may not need it.
    pub is_optional: bool,
}

/// An instance as the solver uses it: its equalities take no part in choosing it.
pub(super) struct Rule {
    pub class: ClassId,
    pub vars: Vec<TyVar>,
    pub head: Vec<Type>,
    pub context: Vec<ClassConstraint>,
    pub equalities: Vec<(Type, Type)>,
    /// Its context is a guess that may ask too much: `data Ref a = Ref (IORef a) deriving Eq` needs no `Eq a`.
    pub is_derived: bool,
}

pub(super) const DEEPEST_INSTANCE: u32 = 64;

impl Rule {
    /// The values of its variables that make its head these types.
    pub fn matches(&self, args: &[Type]) -> Option<Vec<Option<Type>>> {
        let mut images = vec![None; self.vars.len()];
        self.head.iter().zip(args).all(|(pattern, ty)| self.match_type(pattern, ty, &mut images)).then_some(images)
    }

    fn match_type(&self, pattern: &Type, ty: &Type, images: &mut [Option<Type>]) -> bool {
        let (Type::App(wanted, patterns), Type::App(head, args)) = (pattern, ty) else { return false };
        let Some(split) = args.len().checked_sub(patterns.len()) else { return false };
        let same_head = match self.vars.iter().position(|var| matches!(wanted, Head::Var(found) if found == var)) {
            Some(index) => {
                let image = Type::App(head.clone(), args[..split].into());
                *images[index].get_or_insert_with(|| image.clone()) == image
            }
            None => wanted == head && split == 0,
        };
        same_head && patterns.iter().zip(&args[split..]).all(|(pattern, arg)| self.match_type(pattern, arg, images))
    }
}

impl Checker<'_> {
    pub(super) fn want(&mut self, constraint: ClassConstraint, span: Span) {
        if !self.spec.lax {
            if Some(constraint.class) == self.unknown_class() {
                self.start_guessing();
            }
            let (owner, givens) = (self.owner, self.givens.clone());
            self.wanted.push(Wanted { constraint, span, owner, givens, depth: 0, is_optional: false });
        }
    }

    pub(super) fn assume_all(&mut self, context: &[ClassConstraint]) {
        let mut pending = context.to_vec();
        for _ in 0..DEEPEST_INSTANCE * DEEPEST_INSTANCE {
            let Some(constraint) = pending.pop() else { break };
            if !self.givens.classes.contains(&constraint) {
                if Some(constraint.class) == self.unknown_class() {
                    self.start_guessing();
                }
                let class = self.class(constraint.class);
                pending
                    .extend(class.supers.iter().map(|it| it.map(|ty| ty.instantiate(&class.params, &constraint.args))));
                Rc::make_mut(&mut self.givens).classes.push(constraint);
            }
        }
    }

    /// Learns from a GADT match that two types are equal. If they cannot be, the branch is dead and nothing is learnt.
    pub(super) fn assume_equal(&mut self, left: &Type, right: &Type) {
        let [left, right] = [left, right].map(|ty| self.reduce_families(&self.normalise(ty)));
        let (Type::App(f, xs), Type::App(g, ys)) = (&left, &right) else { return };
        if as_unknown(f).or(as_unknown(g)).is_some() {
            self.unify(&left, &right);
        } else if f == g && xs.len() == ys.len() && !self.is_family(&left) {
            xs.iter().zip(ys.iter()).for_each(|(x, y)| self.assume_equal(x, y));
        } else {
            let equality = [(&right, &left), (&left, &right)].into_iter().find_map(|(side, other)| match side {
                Type::App(Head::Var(var), args) if args.is_empty() && !other.mentions(var) => {
                    Some((var.clone(), other.clone()))
                }
                _ => None,
            });
            // What cannot be put as an equation for a variable is still true.
            if equality.is_none() && [f, g].iter().any(|head| matches!(head, Head::Var(_)) || self.is_approximate(head))
            {
                self.start_guessing();
            }
            Rc::make_mut(&mut self.givens).equalities.extend(equality);
        }
    }

    /// With all that is known filled in, the given equalities too.
    pub(super) fn normalise(&self, ty: &Type) -> Type {
        self.givens.equalities.iter().fold(self.table.resolve(ty), |ty, (var, image)| {
            ty.instantiate(std::slice::from_ref(var), &[self.table.resolve(image)])
        })
    }

    /// Solves the wanted constraints from position `first` on, and leaves those that wait for an unknown type.
    pub(super) fn simplify(&mut self, first: usize) -> Res<()> {
        self.retry_stuck();
        let mut pending = self.wanted.split_off(first);
        loop {
            let count = pending.len();
            let mut improved = false;
            for wanted in pending {
                improved |= self.reduce(wanted)?;
            }
            if !improved || count == 1 {
                return Ok(());
            }
            pending = self.wanted.split_off(first);
        }
    }

    /// Whether solving it may have told more about other types.
    pub(super) fn reduce(&mut self, wanted: Wanted) -> Res<bool> {
        let owner = std::mem::replace(&mut self.owner, wanted.owner);
        let result = self.scoped(|this| {
            this.givens = wanted.givens.clone();
            this.reduce_here(wanted)
        });
        self.owner = owner;
        result
    }

    fn reduce_here(&mut self, wanted: Wanted) -> Res<bool> {
        if Some(wanted.constraint.class) == self.unknown_class() {
            wanted.constraint.args.iter().for_each(|ty| self.leave_to_unknown(ty));
            return Ok(false);
        }
        let written = wanted.constraint.map(|ty| self.normalise(ty));
        let constraint = written.map(|ty| self.reduce_families(ty));
        let same = |given: &ClassConstraint| given.map(|ty| self.reduce_families(&self.normalise(ty))) == constraint;
        if self.givens.classes.iter().any(|given| given.class == constraint.class && same(given)) {
            return Ok(false);
        }
        // Later stages do not reduce, so they do not see which instance this is.
        if written != constraint {
            self.doubt(Trust::Instance(self.show_constraint(&constraint)), wanted.span);
        }
        match self.instance_for(&constraint).filter(|_| wanted.depth < DEEPEST_INSTANCE) {
            Some((rule, images)) => self.apply_rule(&rule, images, &wanted),
            None if constraint.args.iter().any(|ty| ty.has_head(&mut |head, _| as_unknown(head).is_some())) => {
                let improved = wanted.depth < DEEPEST_INSTANCE && self.follow_dependencies(&constraint);
                self.wanted.push(Wanted { constraint, depth: wanted.depth + u32::from(improved), ..wanted });
                Ok(improved)
            }
            None => self.give_up(&wanted).map(|()| false),
        }
    }

    /// Makes the arguments of a wanted constraint what a functional dependency says. True if that told anything.
    fn follow_dependencies(&mut self, wanted: &ClassConstraint) -> bool {
        let Some(class) = self.scope.module(wanted.class.0).classes.get(wanted.class.1 as usize) else { return false };
        for (from, to) in &class.dependencies {
            let part = |args: &[Type], at: &[usize]| at.iter().map(|&at| args[at].clone()).collect::<Vec<_>>();
            let givens = self.givens.classes.iter().filter(|given| given.class == wanted.class);
            let rules = self.rules_of(wanted.class).iter().map(|rule| (&rule.vars[..], rule.head.clone()));
            let mut heads = givens.map(|given| (&[][..], given.map(|ty| self.normalise(ty)).args)).chain(rules);
            let determined = heads.find_map(|(vars, head)| {
                let images = match_types(vars, &part(&head, from), &part(&wanted.args, from))?;
                Some((vars.to_vec(), images, part(&head, to)))
            });
            let Some((vars, mut images, types)) = determined else { continue };
            self.table.level = u32::MAX;
            for (var, image) in vars.iter().zip(&mut images) {
                if *image == Type::var(var.clone()) {
                    *image = self.table.fresh();
                }
            }
            let types: Vec<_> = types.iter().map(|ty| ty.instantiate(&vars, &images)).collect();
            self.unify_all(&types, &part(&wanted.args, to));
        }
        !class.dependencies.is_empty() && wanted.map(|ty| self.table.resolve(ty)) != *wanted
    }

    /// A constraint that nothing in sight meets is an error, unless what is out of sight may meet it.
    pub(super) fn give_up(&mut self, wanted: &Wanted) -> Res<()> {
        let constraint = wanted.constraint.map(|ty| self.normalise(ty));
        let is_approximate = constraint.args.iter().any(|ty| self.mentions_approximate(ty));
        if !(self.is_guessing() || is_approximate || self.may_be_unseen(&constraint)) {
            return if wanted.is_optional { Ok(()) } else { Err(self.unsolved(wanted)) };
        }
        self.doubt(Trust::Instance(self.show_constraint(&constraint)), wanted.span);
        Ok(())
    }

    /// Whether a splice may declare it, or the library's model may lack it. `Num Bool` is neither.
    fn may_be_unseen(&self, constraint: &ClassConstraint) -> bool {
        let home = |ty: &Type| match ty {
            Type::App(Head::Data(id), _) => Some(id.0),
            Type::App(Head::Fun, _) => Some(BUILTIN),
            _ => None,
        };
        let is_library = |ty: &Type| home(ty).is_some_and(|module| self.scope.is_library(module));
        let is_absurd = self.class(constraint.class).role.is_numeric()
            && constraint.args.iter().all(|ty| home(ty) == Some(BUILTIN));
        let is_unmodelled = self.scope.is_library(constraint.class.0) && constraint.args.iter().all(is_library);
        is_unmodelled && !is_absurd && !self.scope.here.source.library || self.scope.has_unseen_instances()
    }

    pub(super) fn rules_of(&self, class: ClassId) -> &[Arc<Rule>] {
        self.rules.get(&class).map_or(&[], Vec::as_slice)
    }

    /// The most specific instance that matches.
    pub(super) fn instance_for(&self, constraint: &ClassConstraint) -> Option<(Arc<Rule>, Vec<Option<Type>>)> {
        let matching =
            self.rules_of(constraint.class).iter().filter_map(|it| Some((it, it.matches(&constraint.args)?)));
        let best = matching.reduce(|best, next| if best.0.matches(&next.0.head).is_some() { next } else { best });
        best.map(|(rule, images)| (rule.clone(), images))
    }

    fn apply_rule(&mut self, rule: &Rule, images: Vec<Option<Type>>, wanted: &Wanted) -> Res<bool> {
        self.table.level = u32::MAX;
        let types: Vec<_> = images.into_iter().map(|image| image.unwrap_or_else(|| self.table.fresh())).collect();
        let instance = |ty: &Type| ty.instantiate(&rule.vars, &types);
        for (left, right) in &rule.equalities {
            self.expect(&instance(left), &instance(right), wanted.span)?;
        }
        let mut improved = !rule.equalities.is_empty();
        for needed in &rule.context {
            let (constraint, givens) = (needed.map(instance), wanted.givens.clone());
            constraint.args.iter().try_for_each(|ty| check_size(ty, wanted.span))?;
            let (depth, is_optional) = (wanted.depth + 1, wanted.is_optional || rule.is_derived);
            improved |= self.reduce(Wanted { constraint, givens, depth, is_optional, ..*wanted })?;
        }
        Ok(improved)
    }

    fn unsolved(&self, wanted: &Wanted) -> Error {
        let Wanted { constraint, span, .. } = wanted;
        let broken = |ty: &Type| {
            self.table.resolve(ty).has_head(&mut |head, _| matches!(head, Head::Data(id) if self.is_broken(*id)))
        };
        if self.reachable_facts().any(|it| it.doubtful.contains(&constraint.class))
            || constraint.args.iter().any(broken)
        {
            Error::Reported
        } else if constraint.args.iter().any(|ty| self.table.bare(ty).is_some()) {
            Problem::Ambiguous(self.show_constraint(constraint)).at(*span)
        } else {
            Problem::NoInstance(self.show_constraint(constraint)).at(*span)
        }
    }
}
