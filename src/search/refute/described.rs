//! A refinement type at run time: what is written, with the values and types that its variables stand for.

use crate::core::eval::{Env, Thunk};
use crate::core::{Head, LocalId, PredicateArg, Refinement, Shape, SpecType, TyVar, Type};
use crate::verify::Verifier;
use std::rc::Rc;

/// What the variables, type variables and abstract refinements of a type stand for. One that is absent says nothing.
#[derive(Clone, Default)]
pub struct Scope<'p> {
    pub env: Env<'p>,
    pub types: Rc<[(&'p TyVar, Described<'p>)]>,
    pub predicates: Rc<[(LocalId, Predicate<'p>)]>,
    /// Whether inference decides what is absent, so that it may say something after all.
    pub inferred: bool,
}

#[derive(Clone)]
pub enum Predicate<'p> {
    Written(&'p PredicateArg, Scope<'p>),
    /// A hole of the inputs.
    Table(usize),
}

#[derive(Clone, Copy)]
pub enum Written<'p> {
    Refined(&'p SpecType),
    Plain(&'p Type),
    Nothing,
}

#[derive(Clone)]
pub struct Described<'p> {
    /// The Haskell type in this run.
    pub ty: Type,
    pub written: Written<'p>,
    pub scope: Scope<'p>,
}

impl<'p> Scope<'p> {
    pub fn of(env: Env<'p>) -> Self {
        Scope { env, ..Scope::default() }
    }

    pub fn bind(&self, id: LocalId, value: Thunk<'p>) -> Self {
        Scope { env: self.env.bind(id, value), ..self.clone() }
    }

    pub fn describe(&self, written: &'p SpecType) -> Described<'p> {
        Described { ty: self.env.resolve(&written.erased()), written: Written::Refined(written), scope: self.clone() }
    }

    pub fn predicate(&self, id: LocalId) -> Option<&Predicate<'p>> {
        self.predicates.iter().find(|entry| entry.0 == id).map(|entry| &entry.1)
    }

    fn image(&self, head: &Head) -> Option<&Described<'p>> {
        self.types.iter().find(|entry| matches!(head, Head::Var(var) if var == entry.0)).map(|entry| &entry.1)
    }
}

impl<'p> Described<'p> {
    /// Any value of the type that a program can build.
    pub fn bare(ty: Type) -> Self {
        Described { ty, written: Written::Nothing, scope: Scope::default() }
    }

    pub fn refinements(&self) -> &'p [Refinement] {
        if let Written::Refined(ty) = self.written { &ty.refinements } else { &[] }
    }

    /// What is said of the type variable at its head, if anything is, and how many arguments that has here.
    pub fn image(&self) -> Option<(&Described<'p>, usize)> {
        let (head, count) = match self.written {
            Written::Refined(SpecType { shape: Shape::App(head, args, _), .. }) => (head, args.len()),
            Written::Plain(Type::App(head, args)) => (head, args.len()),
            _ => return None,
        };
        Some((self.scope.image(head)?, count))
    }

    /// One for each argument of its head. Of `m a`, only the last is written.
    pub fn args(&self) -> Vec<Described<'p>> {
        let Type::App(_, types) = &self.ty else { return Vec::new() };
        let mut written: Vec<Written> = match self.written {
            Written::Refined(SpecType { shape: Shape::App(_, args, _), .. }) => {
                args.iter().map(Written::Refined).collect()
            }
            Written::Refined(SpecType { shape: Shape::Fun(_, arg, result), .. }) => {
                vec![Written::Refined(arg), Written::Refined(result)]
            }
            Written::Plain(Type::App(_, args)) => args.iter().map(Written::Plain).collect(),
            _ => Vec::new(),
        };
        written.splice(..0, std::iter::repeat_n(Written::Nothing, types.len().saturating_sub(written.len())));
        let each = types.iter().zip(written);
        each.map(|(ty, written)| Described { ty: ty.clone(), written, scope: self.scope.clone() }).collect()
    }

    /// The types of a function's argument and of its result, for this argument.
    pub fn applied(&self, arg: &Thunk<'p>) -> Option<[Described<'p>; 2]> {
        self.ty.as_fun()?;
        match self.written {
            Written::Refined(SpecType { shape: Shape::Fun(binder, ..), .. }) => {
                Described { scope: self.scope.bind(binder.id, arg.clone()), ..self.clone() }.args()
            }
            _ => self.args(),
        }
        .try_into()
        .ok()
    }

    /// Whether it may say something of the parts of its values. If not, they need not be evaluated.
    pub fn says_more(&self, verifier: &Verifier) -> bool {
        let is_described = |ty: &Type| ty.has_head(&mut |head, _| self.scope.image(head).is_some());
        verifier.is_constrained(&self.ty)
            || match self.written {
                Written::Refined(ty) => {
                    ty.shape.is_refined() || !self.scope.types.is_empty() && is_described(&ty.erased())
                }
                Written::Plain(ty) => is_described(ty),
                Written::Nothing => false,
            }
    }

    /// The same, as a type variable's image, unless it says nothing that the Haskell type does not.
    pub fn as_image(&self) -> Option<Described<'p>> {
        match (self.image(), self.written) {
            (Some((image, 0)), _) if self.refinements().is_empty() => Some(image.clone()),
            (_, Written::Refined(ty)) if ty.is_refined() => Some(self.clone()),
            (_, Written::Nothing) => None,
            _ => (!self.scope.types.is_empty()).then(|| self.clone()),
        }
    }

    /// Whether all that is asked of its values is in sight, so that any value that meets it will do.
    pub fn is_explicit(&self) -> bool {
        let Written::Refined(ty) = self.written else { return !self.scope.inferred };
        let mut open = self.scope.inferred && ty.erased().has_head(&mut |head, _| matches!(head, Head::Var(_)));
        ty.for_each_refinement(&mut |refinement| match refinement {
            Refinement::Holds(..) => {}
            Refinement::Abstract(..) => open |= self.scope.inferred,
            Refinement::Hole => open = true,
        });
        !open
    }
}
