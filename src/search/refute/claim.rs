//! Running a declaration against its stated type.

use crate::core::eval::{Env, Eval, Machine, Stop, Thunk, Value};
use crate::core::{Expr, GlobalId, Head, LocalId, PredicateArg, Refinement, Shape, SpecType, TyVar, Type};
use std::rc::Rc;

/// What a declaration does wrong on some inputs.
pub enum Fault<'p> {
    Crash(Stop),
    /// This refinement is false, in this environment.
    False(&'p Expr, Env<'p>),
}

/// What the variables, type variables and abstract refinements of a type stand for. One that is absent says nothing.
#[derive(Clone, Default)]
struct Scope<'p> {
    env: Env<'p>,
    types: Rc<[(&'p TyVar, Described<'p>)]>,
    predicates: Rc<[(LocalId, &'p PredicateArg, Scope<'p>)]>,
}

#[derive(Clone)]
enum Described<'p> {
    Refined(&'p SpecType, Scope<'p>),
    Plain(&'p Type, Scope<'p>),
}

type Checked<'p> = Eval<Option<Fault<'p>>>;

pub struct Claim<'p> {
    pub is_constrained: &'p dyn Fn(&Type) -> bool,
    pub id: GlobalId,
    /// For the declaration's type variables.
    pub types: Vec<Type>,
    /// The first holes of the inputs are the arguments.
    pub arity: usize,
}

impl<'p> Claim<'p> {
    /// The fault, if the inputs meet every precondition and there is one.
    pub fn run(&self, machine: &mut Machine<'p>) -> Checked<'p> {
        let global = machine.program.global(self.id);
        let args: Vec<Thunk> = (0..self.arity).map(Thunk::hole).collect();
        let mut scope = Scope { env: Env::default().at(&global.scheme.vars, &self.types), ..Scope::default() };
        let (mut rest, (plain, result)) = (global.spec.as_ref().map(|spec| &spec.ty), global.scheme.ty.uncurry());
        for (arg, plain) in args.iter().zip(plain) {
            let described = match rest {
                Some(SpecType { shape: Shape::Fun(binder, ty, result), .. }) => {
                    (scope.env, rest) = (scope.env.bind(binder.id, arg.clone()), Some(&**result));
                    Described::Refined(ty, scope.clone())
                }
                Some(_) => return Err(Stop::Unknown),
                None => Described::Plain(plain, scope.clone()),
            };
            if self.check(machine, &described, arg).map_err(only_needs)?.is_some() {
                return Ok(None);
            }
        }
        let is_proof = result.as_data().is_some_and(|(id, _)| id == machine.program.known.unit);
        let value = match machine.call(self.id, &self.types, global.span, args).map(Thunk::done) {
            Ok(value) if !is_proof => match machine.ground(&value) {
                Ok(_) | Err(Stop::Unknown) => Ok(value),
                Err(stop) => Err(stop),
            },
            Err(Stop::Unknown) if is_proof => {
                Ok(Thunk::done(Value::Con(crate::core::ConId(machine.program.known.unit, 0), Rc::new([]))))
            }
            other => other,
        };
        let described = rest.map_or(Described::Plain(result, scope.clone()), |ty| Described::Refined(ty, scope));
        match value {
            Ok(value) => self.check(machine, &described, &value).map_err(only_needs),
            Err(stop @ (Stop::Unmatched(_) | Stop::Error(_) | Stop::DivisionByZero(_))) => Ok(Some(Fault::Crash(stop))),
            Err(stop) => Err(stop),
        }
    }

    fn check(&self, machine: &mut Machine<'p>, described: &Described<'p>, value: &Thunk<'p>) -> Checked<'p> {
        machine.deeper(|machine| {
            let (head, args, predicates, scope): (_, Vec<_>, &[PredicateArg], _) = match described {
                Described::Plain(Type::App(head, args), scope) => {
                    (head, args.iter().map(|arg| Described::Plain(arg, scope.clone())).collect(), &[], scope)
                }
                Described::Plain(..) => return Ok(None),
                Described::Refined(ty, scope) => {
                    for refinement in &ty.refinements {
                        if let fault @ Some(_) = self.holds(machine, refinement, scope, value)? {
                            return Ok(fault);
                        }
                    }
                    match &ty.shape {
                        Shape::App(head, args, predicates) => (
                            head,
                            args.iter().map(|arg| Described::Refined(arg, scope.clone())).collect(),
                            predicates,
                            scope,
                        ),
                        _ => return if self.says_more(described) { Err(Stop::Unknown) } else { Ok(None) },
                    }
                }
            };
            match head {
                Head::Var(var) => match scope.types.iter().find(|(own, _)| *own == var) {
                    Some((_, described)) => self.check(machine, described, value),
                    None => Ok(None),
                },
                _ if !self.says_more(described) => Ok(None),
                Head::Fun => Err(Stop::Unknown),
                Head::Data(id) => {
                    let data = machine.program.data(*id);
                    let given =
                        data.predicates.iter().zip(predicates).map(|(own, given)| (own.id, given, scope.clone()));
                    let inner = Scope {
                        env: Env::default(),
                        types: data.params.iter().zip(args).collect(),
                        predicates: given.collect(),
                    };
                    self.check_fields(machine, inner, value)
                }
            }
        })
    }

    fn check_fields(&self, machine: &mut Machine<'p>, mut scope: Scope<'p>, value: &Thunk<'p>) -> Checked<'p> {
        let Value::Con(con, fields) = machine.force(value)? else { return Err(Stop::Unknown) };
        let constructor = machine.program.constructor(con);
        let mut rest = constructor.spec.as_ref().map(|spec| &spec.ty);
        for (field, plain) in fields.iter().zip(&constructor.fields) {
            let described = match rest.map(|ty| &ty.shape) {
                Some(Shape::Fun(binder, ty, result)) => {
                    (scope.env, rest) = (scope.env.bind(binder.id, field.clone()), Some(&**result));
                    Described::Refined(ty, scope.clone())
                }
                _ => Described::Plain(plain, scope.clone()),
            };
            if let fault @ Some(_) = self.check(machine, &described, field)? {
                return Ok(fault);
            }
        }
        Ok(None)
    }

    fn holds(
        &self,
        machine: &mut Machine<'p>,
        refinement: &'p Refinement,
        scope: &Scope<'p>,
        value: &Thunk<'p>,
    ) -> Checked<'p> {
        match refinement {
            Refinement::Holds(binder, formula) => {
                let env = scope.env.bind(binder.id, value.clone());
                Ok((!machine.eval(formula, &env)?.is_true()).then_some(Fault::False(formula, env)))
            }
            Refinement::Abstract(id, args) => {
                let Some((_, given, outer)) = scope.predicates.iter().find(|(own, ..)| own == id) else {
                    return Ok(None);
                };
                let bound = given.params.iter().zip(args);
                let env = bound
                    .fold(outer.env.clone(), |env, (param, arg)| env.bind(param.id, machine.delay(arg, &scope.env)));
                self.check(machine, &Described::Refined(&given.body, Scope { env, ..outer.clone() }), value)
            }
            Refinement::Hole => Ok(None),
        }
    }

    /// Whether the type may say something of the parts of its values. If not, they need not be evaluated.
    fn says_more(&self, described: &Described<'p>) -> bool {
        let (Described::Plain(_, scope) | Described::Refined(_, scope)) = described;
        !scope.types.is_empty()
            || !scope.predicates.is_empty()
            || match described {
                Described::Plain(ty, _) => (self.is_constrained)(ty),
                Described::Refined(ty, _) => ty.shape.is_refined() || (self.is_constrained)(&ty.erased()),
            }
    }
}

/// A refinement that crashes is neither true nor false.
fn only_needs(stop: Stop) -> Stop {
    if matches!(stop, Stop::Need(_)) { stop } else { Stop::Unknown }
}
