//! Unification. An unknown type is a `TyVar` of a module that does not exist, so inference builds core terms directly.

use super::checker::Checker;
use super::error::{Problem, Res};
use super::size::Sizes;
use crate::core::*;
use crate::resolve::UNIT;
use crate::source::{Name, Span};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const UNKNOWN: ModuleId = ModuleId(u32::MAX);

/// The index of a type that is still to be inferred.
pub(super) type Unknown = usize;

pub(super) fn as_unknown(head: &Head) -> Option<Unknown> {
    match head {
        Head::Var(var) if var.module == UNKNOWN => Some(var.index as usize),
        _ => None,
    }
}

struct Slot {
    solution: Option<Type>,
    level: u32,
}

/// Levels count the enclosing binders of type variables. An unknown may not mention a variable of a deeper level.
#[derive(Default)]
pub(super) struct Table {
    slots: Vec<Slot>,
    pub sizes: Sizes,
    rigid_levels: FxHashMap<TyVar, u32>,
    /// Variables that turned out to stand for one type only.
    replaced: FxHashMap<TyVar, Type>,
    no_args: Arc<[Type]>,
    pub level: u32,
    /// Haskell's types are settled, so no variable can escape any more.
    settled: bool,
    /// How often two types were taken as equal that the core language tells apart.
    pub casts: u32,
    /// What `finish` makes of a type that is still unknown, instead of unit.
    pub ambiguous: Option<Type>,
}

impl Table {
    pub fn atom(&self, head: Head) -> Type {
        Type::App(head, self.no_args.clone())
    }

    pub fn fresh(&mut self) -> Type {
        self.slots.push(Slot { solution: None, level: self.level });
        self.sizes.add_unknown();
        self.type_of(self.slots.len() - 1)
    }

    pub fn type_of(&self, unknown: Unknown) -> Type {
        self.atom(Head::Var(TyVar { module: UNKNOWN, index: unknown as u32, name: Name::default() }))
    }

    pub fn several(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn introduce(&mut self, var: &TyVar) {
        if !self.settled {
            self.rigid_levels.insert(var.clone(), self.level);
        }
    }

    pub fn settle(&mut self) {
        self.settled = true;
        self.rigid_levels.clear();
    }

    pub fn replace(&mut self, var: TyVar, ty: Type) {
        self.replaced.insert(var, ty);
    }

    pub fn is_replaced(&self, var: &TyVar) -> bool {
        self.replaced.contains_key(var)
    }

    pub fn solve(&mut self, unknown: Unknown, ty: Type) {
        self.slots[unknown].solution = Some(ty);
    }

    /// Whether it belongs to the binding that was just left.
    pub fn is_inner(&self, unknown: Unknown) -> bool {
        self.slots[unknown].level > self.level
    }

    pub fn keep_outer(&mut self, unknown: Unknown) {
        self.slots[unknown].level = self.slots[unknown].level.min(self.level);
    }

    /// Whether every variable of a resolved type is in scope at `level`.
    pub fn is_visible(&self, ty: &Type, level: u32) -> bool {
        !ty.has_head(&mut |head, _| matches!(head, Head::Var(var) if self.rigid_levels.get(var) > Some(&level)))
    }

    /// The same type, with a head that is not a solved unknown.
    pub fn head(&self, ty: &Type) -> Type {
        let mut ty = ty;
        while let Type::App(head, args) = ty
            && let Some(solution) = as_unknown(head).and_then(|unknown| self.slots[unknown].solution.as_ref())
        {
            if !args.is_empty() {
                return self.head(solution).applied(args);
            }
            ty = solution;
        }
        ty.clone()
    }

    /// The unknown that a type is, if it is nothing more yet.
    pub fn bare(&self, ty: &Type) -> Option<Unknown> {
        match self.head(ty) {
            Type::App(head, args) if args.is_empty() => as_unknown(&head),
            _ => None,
        }
    }

    /// With all that is known filled in.
    pub fn resolve(&self, ty: &Type) -> Type {
        self.rebuild(ty, false).unwrap_or_else(|| ty.clone())
    }

    /// The final type: what is still unknown does not matter, and becomes unit.
    pub fn finish(&self, ty: &mut Type) {
        if let Some(finished) = self.rebuild(ty, true) {
            *ty = finished;
        }
    }

    /// Gives nothing when nothing changes, so that types stay shared.
    fn rebuild(&self, ty: &Type, last: bool) -> Option<Type> {
        let whole = |ty: &Type| self.rebuild(ty, last).unwrap_or_else(|| ty.clone());
        let (head, args) = match ty {
            Type::App(head, args) => (head, args),
            Type::Forall(scheme) => {
                let context = scheme.context.iter().map(|constraint| constraint.map(whole)).collect();
                return Some(Type::Forall(Arc::new(Scheme {
                    vars: scheme.vars.clone(),
                    context,
                    ty: whole(&scheme.ty),
                })));
            }
        };
        let image = match (as_unknown(head), head) {
            (Some(unknown), _) if last && self.slots[unknown].solution.is_none() => {
                return Some(self.ambiguous.clone().unwrap_or_else(|| self.atom(Head::Data(UNIT))));
            }
            (Some(unknown), _) => self.slots[unknown].solution.as_ref(),
            (None, Head::Var(var)) => self.replaced.get(var),
            (None, _) => None,
        };
        if let Some(image) = image {
            return Some(whole(&image.applied(args)));
        }
        let (first, changed) = args.iter().enumerate().find_map(|(i, arg)| Some((i, self.rebuild(arg, last)?)))?;
        let args = args[..first].iter().cloned().chain([changed]).chain(args[first + 1..].iter().map(whole));
        Some(Type::App(head.clone(), args.collect()))
    }

    /// Adds the unknowns of a type to `found`, each once.
    pub fn unknowns(&self, ty: &Type, found: &mut Vec<Unknown>) {
        self.resolve(ty).has_head(&mut |head, _| {
            found.extend(as_unknown(head).filter(|unknown| !found.contains(unknown)));
            false
        });
    }

    fn bind(&mut self, unknown: Unknown, ty: &Type) -> bool {
        let admitted = self.admit(unknown, ty, &[]) && self.sizes.admit(unknown, ty);
        if admitted {
            self.solve(unknown, ty.clone());
        }
        admitted
    }

    /// The occurs check and the check for escaping variables. The type's unknowns move out to the level of `unknown`.
    fn admit(&mut self, unknown: Unknown, ty: &Type, bound: &[TyVar]) -> bool {
        let level = self.slots[unknown].level;
        match self.head(ty) {
            Type::Forall(scheme) => self.admit(unknown, &scheme.ty, &[bound, &scheme.vars].concat()),
            Type::App(head, args) => {
                match (as_unknown(&head), &head) {
                    (Some(other), _) if other == unknown => return false,
                    (Some(other), _) => self.slots[other].level = self.slots[other].level.min(level),
                    (None, Head::Var(var)) if self.rigid_levels.get(var) > Some(&level) && !bound.contains(var) => {
                        return false;
                    }
                    _ => {}
                }
                args.iter().all(|arg| self.admit(unknown, arg, bound))
            }
        }
    }
}

impl Checker<'_> {
    pub(super) fn unify(&mut self, left: &Type, right: &Type) -> bool {
        let (left, right) = (self.table.head(left), self.table.head(right));
        match (&left, &right) {
            _ if self.is_family(&left) || self.is_family(&right) => return self.unify_family(&left, &right),
            (Type::App(f, xs), Type::App(g, ys)) if f == g && xs.len() == ys.len() => return self.unify_all(xs, ys),
            (Type::Forall(a), Type::Forall(b)) if a.vars.len() == b.vars.len() => {
                let vars: Vec<_> = a.vars.iter().cloned().map(Type::var).collect();
                return self.unify(&a.ty, &self.table.resolve(&b.ty).instantiate(&b.vars, &vars));
            }
            _ => {}
        }
        // The later unknown is bound to the earlier, which keeps chains of solutions short.
        let later_first = self.table.bare(&left) >= self.table.bare(&right);
        let (first, second) = if later_first { (&left, &right) } else { (&right, &left) };
        self.unify_unknown(first, second)
            || self.unify_unknown(second, first)
            || self.unify_by_cast(&left, &right)
            || self.unify_namesakes(&left, &right)
            || self.forgives(&left, &right)
    }

    /// Two modules that do not know each other each have a type of their own for one of another package.
    fn unify_namesakes(&mut self, left: &Type, right: &Type) -> bool {
        let (Some((a, xs)), Some((b, ys))) = (left.as_data(), right.as_data()) else { return false };
        let (first, second) = (self.data(a), self.data(b));
        let are_namesakes = first.approximate && second.approximate && first.name == second.name;
        are_namesakes && self.unify_all(xs, ys) && (self.forgives(left, right) || self.spec.reading)
    }

    pub(super) fn unify_all(&mut self, left: &[Type], right: &[Type]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(left, right)| self.unify(left, right))
    }

    /// `u a1 .. an` with a type whose last `n` arguments they are.
    pub(super) fn unify_unknown(&mut self, flexible: &Type, other: &Type) -> bool {
        let Type::App(head, args) = self.table.head(flexible) else { return false };
        let Some(unknown) = as_unknown(&head) else { return false };
        match other {
            _ if args.is_empty() => self.table.bind(unknown, other),
            // A family has no meaning without its arguments.
            Type::App(head, all) if all.len() >= args.len() && !self.is_family(other) => {
                let (first, last) = all.split_at(all.len() - args.len());
                self.table.bind(unknown, &Type::App(head.clone(), first.into())) && self.unify_all(&args, last)
            }
            _ => false,
        }
    }

    /// By what a GADT match has shown or, in a refinement, because the logic has one sort for both.
    fn unify_by_cast(&mut self, left: &Type, right: &Type) -> bool {
        let equal = match (self.givens.rewrite_head(left), self.givens.rewrite_head(right)) {
            (Some(left), _) => self.unify(&left, right),
            (_, Some(right)) => self.unify(left, &right),
            _ => match (left.as_data(), right.as_data()) {
                (Some((a, xs)), Some((b, ys))) if self.spec.lax => {
                    let repr = self.data(a).repr;
                    repr == self.data(b).repr
                        && !matches!(repr, Repr::Algebraic | Repr::Abstract)
                        && self.unify_all(xs, ys)
                }
                _ => false,
            },
        };
        self.table.casts += u32::from(equal);
        equal
    }

    pub(super) fn expect(&mut self, found: &Type, expected: &Type, span: Span) -> Res<()> {
        if self.unify(found, expected) {
            return Ok(());
        }
        let is_unknown = self.table.bare(found).or(self.table.bare(expected));
        let (mut left, mut right) = (Vec::new(), Vec::new());
        self.table.unknowns(found, &mut left);
        self.table.unknowns(expected, &mut right);
        let [expected, found] = self.show_apart([expected, found]);
        let problem = match is_unknown {
            Some(unknown) if left.contains(&unknown) && right.contains(&unknown) => {
                Problem::Infinite { expected, found }
            }
            Some(_) => Problem::Escape(if found == "_" { expected } else { found }),
            None => Problem::Mismatch { expected, found },
        };
        Err(problem.at(span))
    }

    /// The same expression at the expected type.
    pub(super) fn coerce(&mut self, expr: Expr, expected: &Type) -> Res<Expr> {
        if self.spec.lax && self.widens(&expr.ty, expected) {
            return Ok(expr.cast(expected.clone()));
        }
        let casts = self.table.casts;
        self.expect(&expr.ty, expected, expr.span)?;
        Ok(if self.table.casts == casts { expr } else { expr.cast(expected.clone()) })
    }

    /// The argument and the result of a function type.
    pub(super) fn split(&mut self, ty: &Type) -> Option<(Type, Type)> {
        if let Some((arg, result)) = self.table.head(ty).as_fun() {
            return Some((arg.clone(), result.clone()));
        }
        let (arg, result) = (self.table.fresh(), self.table.fresh());
        self.unify(ty, &Type::fun(arg.clone(), result.clone())).then_some((arg, result))
    }

    pub(super) fn as_forall(&self, ty: &Type) -> Option<Arc<Scheme>> {
        if let Type::Forall(scheme) = self.table.head(ty) { Some(scheme) } else { None }
    }

    /// A new instance of a scheme, whose constraints are wanted at `span`.
    pub(super) fn instantiate(&mut self, scheme: &Scheme, span: Span) -> (Vec<Type>, Type) {
        let types = self.table.several(scheme.vars.len());
        let instance = |this: &Self, ty: &Type| match types.is_empty() {
            true => ty.clone(),
            false => this.table.resolve(ty).instantiate(&scheme.vars, &types),
        };
        for constraint in &scheme.context {
            self.want(constraint.map(|ty| instance(self, ty)), span);
        }
        let ty = instance(self, &scheme.ty);
        (types, ty)
    }
}
