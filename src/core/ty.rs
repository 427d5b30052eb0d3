//! Haskell types. Synonyms are expanded and no unification variable is left.

use super::{ClassId, DataId, ModuleId};
use crate::source::Name;
use std::sync::Arc;

/// A bound type variable. `(module, index)` is unique in the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TyVar {
    pub module: ModuleId,
    pub index: u32,
    pub name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Var(TyVar),
    /// The arrow, with the argument and the result as its arguments.
    Fun,
    /// Any named type: `Int`, `Bool`, lists, tuples and unit are declared like the user's.
    Data(DataId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A head with some or all of its arguments.
    App(Head, Arc<[Type]>),
    /// Only below an arrow or in a field: a rank-n type.
    Forall(Arc<Scheme>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassConstraint {
    pub class: ClassId,
    pub args: Vec<Type>,
}

/// `forall vars. context => ty`. Each use of a name lists one type for each of `vars`, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scheme {
    pub vars: Vec<TyVar>,
    pub context: Vec<ClassConstraint>,
    pub ty: Type,
}

impl Type {
    pub fn var(var: TyVar) -> Type {
        Type::App(Head::Var(var), Arc::new([]))
    }

    pub fn data(data: DataId, args: impl Into<Arc<[Type]>>) -> Type {
        Type::App(Head::Data(data), args.into())
    }

    pub fn fun(arg: Type, result: Type) -> Type {
        Type::App(Head::Fun, Arc::new([arg, result]))
    }

    pub fn as_fun(&self) -> Option<(&Type, &Type)> {
        match self {
            Type::App(Head::Fun, args) if args.len() == 2 => Some((&args[0], &args[1])),
            _ => None,
        }
    }

    pub fn as_forall(&self) -> Option<&Scheme> {
        if let Type::Forall(scheme) = self { Some(scheme) } else { None }
    }

    pub fn as_data(&self) -> Option<(DataId, &[Type])> {
        match self {
            Type::App(Head::Data(data), args) => Some((*data, args)),
            _ => None,
        }
    }

    /// The types of all arguments, and of the result after them.
    pub fn uncurry(&self) -> (Vec<&Type>, &Type) {
        let (mut args, mut result) = (Vec::new(), self);
        while let Some((arg, rest)) = result.as_fun() {
            args.push(arg);
            result = rest;
        }
        (args, result)
    }

    /// Equal, but for the names of bound variables.
    pub fn is_same_as(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::App(f, xs), Type::App(g, ys)) => {
                f == g && xs.len() == ys.len() && xs.iter().zip(&**ys).all(|(x, y)| x.is_same_as(y))
            }
            (Type::Forall(a), Type::Forall(b)) => {
                let vars: Vec<_> = a.vars.iter().cloned().map(Type::var).collect();
                a.ty.is_same_as(&b.ty.instantiate(&b.vars, &vars))
            }
            _ => false,
        }
    }

    /// Replaces each of `vars` by the type at its position in `types`.
    pub fn instantiate(&self, vars: &[TyVar], types: &[Type]) -> Type {
        if vars.is_empty() {
            return self.clone();
        }
        let each = |ty: &Type| ty.instantiate(vars, types);
        match self {
            Type::App(head, args) => {
                let image = vars.iter().zip(types).find(|(var, _)| matches!(head, Head::Var(found) if found == *var));
                match image {
                    Some((_, Type::App(head, first))) if !args.is_empty() => {
                        Type::App(head.clone(), first.iter().cloned().chain(args.iter().map(each)).collect())
                    }
                    Some((_, ty)) => ty.clone(),
                    None => Type::App(head.clone(), args.iter().map(each).collect()),
                }
            }
            Type::Forall(scheme) => Type::Forall(Arc::new(Scheme {
                vars: scheme.vars.clone(),
                context: (scheme.context.iter())
                    .map(|c| ClassConstraint { class: c.class, args: c.args.iter().map(each).collect() })
                    .collect(),
                ty: each(&scheme.ty),
            })),
        }
    }
}
