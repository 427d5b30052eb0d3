//! Refinements inside a type that is handed to a class.
//!
//! A class can make values, so `Monoid a` keeps `a` itself plain. But `instance Monoid [e]` knows nothing of `e`, and
//! so `mconcat` keeps the refinement of a `[Nat]`, as `return` and `mapM` keep the state of a `State Nat`.
//! The instances that a call selects are followed, to see which parts of its type arguments they never look at.

use super::Checker;
use super::template::makes_values;
use crate::core::{ClassConstraint, ClassId, Head, Role as ClassRole, TyVar, Type};
use crate::verify::horn::Role;
use crate::verify::rtype::RType;
use crate::verify::signature::Signature;

/// A call that selects more instances than this, or has larger types, leaves its variables plain.
const MOST_INSTANCES: usize = 100;
const LARGEST_TYPE: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Unseen,
    /// An instance makes values with this head.
    Head,
    Whole,
}

struct Part {
    ty: Type,
    args: Vec<usize>,
    used: Use,
    /// An instance has one variable for both, as `MonadState s (StateT s m)` does.
    same_as: Option<usize>,
    refined: Option<RType>,
}

#[derive(Default)]
struct Parts {
    all: Vec<Part>,
    /// The classes that are asked of parts.
    asked: Vec<(ClassId, Vec<usize>)>,
}

type Bound<'t> = Vec<(&'t TyVar, usize)>;

fn as_variable(ty: &Type) -> Option<&TyVar> {
    if let Type::App(Head::Var(var), args) = ty { args.is_empty().then_some(var) } else { None }
}

impl Parts {
    fn add(&mut self, ty: &Type) -> usize {
        let (args, used) = match ty {
            Type::App(_, args) => (args.iter().map(|arg| self.add(arg)).collect(), Use::Unseen),
            Type::Forall(_) => (Vec::new(), Use::Whole),
        };
        self.all.push(Part { ty: ty.clone(), args, used, same_as: None, refined: None });
        self.all.len() - 1
    }

    fn root(&self, part: usize) -> usize {
        self.all[part].same_as.map_or(part, |other| self.root(other))
    }

    fn mark(&mut self, part: usize, used: Use) {
        let root = self.root(part);
        self.all[root].used = self.all[root].used.max(used);
        if used == Use::Whole {
            self.all[root].args.clone().into_iter().for_each(|arg| self.mark(arg, used));
        }
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        if one != other {
            self.all[one].same_as = Some(other);
            self.mark(other, self.all[one].used);
            let pairs = self.all[one].args.clone().into_iter().zip(self.all[other].args.clone());
            pairs.for_each(|(one, other)| self.join(one, other));
        }
    }

    /// The part matches this type in the head of an instance.
    fn bind<'t>(&mut self, pattern: &'t Type, part: usize, bound: &mut Bound<'t>) {
        match (pattern, as_variable(pattern)) {
            (_, Some(var)) => match bound.iter().find(|known| known.0 == var) {
                Some(&(_, earlier)) => self.join(earlier, part),
                None => bound.push((var, part)),
            },
            (Type::App(Head::Data(_) | Head::Fun, patterns), _) => {
                self.mark(part, Use::Head);
                let args = self.all[part].args.clone();
                patterns.iter().zip(args).for_each(|(pattern, arg)| self.bind(pattern, arg, bound));
            }
            _ => self.mark(part, Use::Whole),
        }
    }

    fn ask(&mut self, constraint: &ClassConstraint, bound: &Bound) {
        let part = |ty| Some(bound.iter().find(|known| Some(known.0) == as_variable(ty))?.1);
        match constraint.args.iter().map(part).collect::<Option<Vec<_>>>() {
            Some(parts) if self.asked.contains(&(constraint.class, parts.clone())) => {}
            Some(parts) => self.asked.push((constraint.class, parts)),
            None => {
                let mentioned = bound.iter().filter(|known| constraint.args.iter().any(|ty| ty.mentions(known.0)));
                mentioned.for_each(|known| self.mark(known.1, Use::Whole));
            }
        }
    }
}

impl Checker<'_, '_> {
    /// Refines the `images` of those variables that a class can make values of, and that are not `fixed`.
    pub(super) fn refine_below_instances(
        &mut self,
        signature: &Signature,
        types: &[Type],
        fixed: &dyn Fn(&TyVar) -> bool,
        images: &mut [(TyVar, RType)],
    ) {
        let (symbols, vars) = (self.symbols, &signature.vars);
        let is_made = |var: &TyVar| {
            let mut about = signature.context.iter().filter(|it| it.args.iter().any(|ty| ty.mentions(var)));
            about.any(|constraint| makes_values(symbols, constraint.class))
        };
        let has_args = |ty: &Type| matches!(ty, Type::App(_, args) if !args.is_empty());
        if !vars.iter().zip(types).any(|(var, ty)| has_args(ty) && is_made(var))
            || types.iter().any(|ty| ty.is_larger_than(LARGEST_TYPE))
        {
            return;
        }
        let mut parts = Parts::default();
        let roots: Bound = vars.iter().zip(types).map(|(var, ty)| (var, parts.add(ty))).collect();
        // The other variables are refined by themselves, so an instance must not tie anything to them.
        roots.iter().filter(|root| fixed(root.0) || !is_made(root.0)).for_each(|root| parts.mark(root.1, Use::Whole));
        signature.context.iter().for_each(|constraint| parts.ask(constraint, &roots));
        let mut next = 0;
        while let Some((class, args)) = parts.asked.get(next).cloned() {
            if next == MOST_INSTANCES {
                return;
            }
            self.follow(class, &args, &mut parts);
            next += 1;
        }
        for ((var, root), (_, image)) in roots.into_iter().zip(images) {
            if is_made(var) {
                *image = self.refined_part(root, &mut parts);
            }
        }
    }

    fn follow(&self, id: ClassId, args: &[usize], parts: &mut Parts) {
        let (class, instances) = (self.symbols.program.class(id), &self.symbols.instances);
        if class.role == ClassRole::Comparison {
            return;
        }
        let params: Bound = class.params.iter().zip(args.iter().copied()).collect();
        class.supers.iter().for_each(|constraint| parts.ask(constraint, &params));
        let types: Vec<Type> = args.iter().map(|&arg| parts.all[arg].ty.clone()).collect();
        let Some((selected, _)) = instances.select(self.owner.module(), id, &types) else {
            return args.iter().for_each(|&arg| parts.mark(arg, Use::Whole));
        };
        let (instance, mut bound) = (instances.get(selected), Bound::new());
        instance.head.iter().zip(args).for_each(|(pattern, &arg)| parts.bind(pattern, arg, &mut bound));
        // A variable that is applied in the head, or that only the context has, is not followed.
        if instance.vars.iter().any(|var| bound.iter().all(|known| known.0 != var)) {
            args.iter().for_each(|&arg| parts.mark(arg, Use::Whole));
        }
        instance.context.iter().for_each(|constraint| parts.ask(constraint, &bound));
    }

    fn refined_part(&mut self, part: usize, parts: &mut Parts) -> RType {
        let root = parts.root(part);
        let Part { ty, args, used, refined, .. } = &parts.all[root];
        let refined = match (refined, ty.clone(), used) {
            (Some(known), ..) => return known.clone(),
            (_, Type::App(head, _), Use::Head) => {
                let args = args.clone().into_iter().map(|arg| self.refined_part(arg, parts)).collect();
                RType::app(head.clone(), self.symbols.sort_head(&head), args, Vec::new())
            }
            (_, ty @ Type::App(..), Use::Unseen) => self.template(&ty, Role::Instance),
            (_, ty, _) => RType::plain(self.symbols, &ty),
        };
        parts.all[root].refined.insert(refined).clone()
    }
}
