//! Checking values against refinement types in the interpreter.

use super::described::{Described, Predicate, Scope, Written};
use crate::core::eval::{Env, Eval, Ground, Machine, Stop, Thunk, Value};
use crate::core::{ConId, Expr, Refinement, Shape, SpecType, Type};
use crate::source::Span;
use crate::verify::Verifier;
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MAX_DEPTH: u32 = 2_000;

/// What goes wrong on some inputs.
pub enum Fault<'p> {
    Crash(Stop),
    /// This refinement is false, in this environment.
    False(&'p Expr, Env<'p>),
    /// The abstract refinement in this hole does not hold of these values.
    Outside(usize, Vec<Thunk<'p>>),
    /// A function has this fault on the argument in this hole.
    At(usize, Box<Fault<'p>>),
}

pub type Checked<'p> = Eval<Option<Fault<'p>>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// An input must be seen to meet all of its type.
    Given,
    /// What the program computes is searched for a fault: with a span, in the refinement there alone.
    Computed(Option<Span>),
}

pub struct Monitor<'v, 'p> {
    pub verifier: &'p Verifier<'v>,
    pub machine: Machine<'p>,
    /// The functions among the inputs of this run whose types say something of them.
    pub tables: Vec<(usize, Described<'p>)>,
    /// For the dependent function types that have been met, whether each argument has a result.
    pub total: FxHashMap<*const SpecType, bool>,
    /// How often a formula has been evaluated to true.
    pub held: u64,
    depth: u32,
}

impl Fault<'_> {
    pub fn crash(&self) -> Option<Stop> {
        match self {
            Fault::Crash(stop) => Some(*stop),
            Fault::At(_, fault) => fault.crash(),
            _ => None,
        }
    }
}

impl<'v, 'p> Monitor<'v, 'p> {
    pub fn new(verifier: &'p Verifier<'v>, machine: Machine<'p>) -> Self {
        Monitor { verifier, machine, tables: Vec::new(), total: Default::default(), held: 0, depth: 0 }
    }

    pub fn admits(&mut self, described: &Described<'p>, value: &Thunk<'p>) -> Eval<bool> {
        Ok(self.check(described, value, Mode::Given)?.is_none())
    }

    /// Evaluates a result in full, and checks it unless that crashes.
    pub fn check_result(&mut self, described: &Described<'p>, value: Eval<Value<'p>>, mode: Mode) -> Checked<'p> {
        let grounded = value.map(Thunk::done).and_then(|value| match self.machine.ground(&value) {
            Ok(_) | Err(Stop::Unknown) => Ok(value),
            Err(stop) => Err(stop),
        });
        match grounded {
            Ok(value) => self.check(described, &value, mode),
            Err(stop @ Stop::Need(_)) => Err(stop),
            Err(Stop::Unknown | Stop::Fall) => Ok(None),
            Err(stop) => Ok(Some(Fault::Crash(stop))),
        }
    }

    pub fn check(&mut self, described: &Described<'p>, value: &Thunk<'p>, mode: Mode) -> Checked<'p> {
        if self.depth >= MAX_DEPTH || self.machine.fuel == 0 {
            return settled(Err(Stop::Unknown), mode);
        }
        (self.depth, self.machine.fuel) = (self.depth + 1, self.machine.fuel - 1);
        let result = self.check_whole(described, value, mode);
        self.depth -= 1;
        settled(result, mode)
    }

    fn check_whole(&mut self, described: &Described<'p>, value: &Thunk<'p>, mode: Mode) -> Checked<'p> {
        for refinement in described.refinements() {
            if let fault @ Some(_) = settled(self.holds(refinement, described, value, mode), mode)? {
                return Ok(fault);
            }
        }
        match (described.image(), &described.ty) {
            (Some((image, 0)), _) => self.check(image, value, mode),
            (Some(_), _) if mode == Mode::Given => Err(Stop::Unknown),
            _ if !described.says_more(self.verifier) => Ok(None),
            (_, Type::Forall(_)) => Err(Stop::Unknown),
            _ => match self.machine.force(value)? {
                // An action holds what it returns.
                Value::Con(con, fields) if self.machine.program.data(con.0).constructors.is_empty() => {
                    self.check_each(described, 0, fields.iter().cloned(), mode)
                }
                Value::Con(con, fields) => self.check_fields(described, con, &fields, mode),
                Value::Counts(counts) => self.check_each(described, 0, counts.keys().map(Ground::thunk), mode),
                Value::Map(entries) => match self.check_each(described, 0, entries.keys().map(Ground::thunk), mode)? {
                    None => self.check_each(described, 1, entries.values().cloned(), mode),
                    fault => Ok(fault),
                },
                function @ Value::Function(_) if mode == Mode::Given => {
                    self.tables.push((function.as_table().ok_or(Stop::Unknown)?, described.clone()));
                    Ok(None)
                }
                Value::Function(_) => self.probe(described, value, mode),
                Value::Number(_) => Err(Stop::Unknown),
            },
        }
    }

    /// The values against one argument of a collection's type.
    fn check_each(
        &mut self,
        collection: &Described<'p>,
        position: usize,
        values: impl Iterator<Item = Thunk<'p>>,
        mode: Mode,
    ) -> Checked<'p> {
        let element = collection.args().into_iter().nth(position).ok_or(Stop::Unknown)?;
        values.map(|value| self.check(&element, &value, mode)).find_map(Result::transpose).transpose()
    }

    /// Tries a function of the program on an argument that the search chooses.
    fn probe(&mut self, described: &Described<'p>, function: &Thunk<'p>, mode: Mode) -> Checked<'p> {
        let place = if let Written::Refined(ty) = described.written { ty.span } else { Span::default() };
        // Curried arguments of one type are told apart by how many follow them.
        let place = Span { end: described.ty.uncurry().0.len() as u32, ..place };
        let hole = self.machine.inputs.probe(place, described.ty.as_fun().ok_or(Stop::Unknown)?.0);
        let [param, result] = described.applied(&Thunk::hole(hole)).ok_or(Stop::Unknown)?;
        if !param.is_explicit() || !self.admits(&param, &Thunk::hole(hole))? {
            return Ok(None);
        }
        let value = self.machine.force(&function.applied(vec![Thunk::hole(hole)]));
        Ok(self.check_result(&result, value, mode)?.map(|fault| Fault::At(hole, Box::new(fault))))
    }

    fn check_fields(&mut self, whole: &Described<'p>, con: ConId, fields: &[Thunk<'p>], mode: Mode) -> Checked<'p> {
        let program = self.machine.program;
        let (data, constructor, args) = (program.data(con.0), program.constructor(con), whole.args());
        let types: Rc<[_]> =
            data.params.iter().zip(&args).filter_map(|(param, arg)| Some((param, arg.as_image()?))).collect();
        // What is said of an index says something of the fields that no type of theirs shows.
        if mode == Mode::Given
            && constructor.equalities.iter().any(|fixed| types.iter().any(|image| *image.0 == fixed.0))
        {
            return Err(Stop::Unknown);
        }
        let given = match whole.written {
            Written::Refined(SpecType { shape: Shape::App(_, _, given), .. }) => &given[..],
            _ => &[],
        };
        let predicates = data.predicates.iter().zip(given);
        let predicates = predicates.map(|(param, given)| (param.id, Predicate::Written(given, whole.scope.clone())));
        let env = Env::default().at(&data.params, whole.ty.as_data().map_or(&[], |(_, args)| args));
        let mut scope = Scope { env, types, predicates: predicates.collect(), inferred: whole.scope.inferred };

        let mut rest = constructor.spec.as_ref().map(|spec| &spec.ty);
        for ((field, plain), ty) in fields.iter().zip(&constructor.fields).zip(program.field_types(con, &whole.ty)) {
            let written = match rest.map(|ty| &ty.shape) {
                Some(Shape::Fun(binder, ty, result)) => {
                    (scope.env, rest) = (scope.env.bind(binder.id, field.clone()), Some(&**result));
                    Written::Refined(ty)
                }
                _ => Written::Plain(plain),
            };
            if let fault @ Some(_) = self.check(&Described { ty, written, scope: scope.clone() }, field, mode)? {
                return Ok(fault);
            }
        }
        // What GADT syntax says of the result is an axiom, so no input may be seen to break it.
        let Some(result) = rest.filter(|result| mode == Mode::Given && !result.refinements.is_empty()) else {
            return Ok(None);
        };
        let (result, value) = (scope.describe(result), Thunk::done(Value::Con(con, fields.into())));
        let each = result.refinements().iter().map(|refinement| self.holds(refinement, &result, &value, mode));
        each.map(|checked| settled(checked, Mode::Computed(None))).find_map(Result::transpose).transpose()
    }

    fn holds(
        &mut self,
        refinement: &'p Refinement,
        owner: &Described<'p>,
        value: &Thunk<'p>,
        mode: Mode,
    ) -> Checked<'p> {
        let (Written::Refined(SpecType { span, .. }), scope) = (owner.written, &owner.scope) else { return Ok(None) };
        let is_wanted = |place: Span| !matches!(mode, Mode::Computed(Some(wanted)) if wanted != place);
        match refinement {
            // The place is the one that the checker gives the refinement.
            Refinement::Holds(binder, formula)
                if is_wanted(if span.contains(formula.span) { formula.span } else { *span }) =>
            {
                let env = scope.env.bind(binder.id, value.clone());
                let holds = self.machine.eval(formula, &env)?.is_true();
                self.held += u64::from(holds);
                Ok((!holds).then_some(Fault::False(formula, env)))
            }
            Refinement::Abstract(id, args) => {
                let mut args: Vec<Thunk> = args.iter().map(|arg| self.machine.delay(arg, &scope.env)).collect();
                match scope.predicate(*id) {
                    Some(Predicate::Written(given, outer)) => {
                        let bound = given.params.iter().zip(args);
                        let scope = bound.fold(outer.clone(), |scope, (param, arg)| scope.bind(param.id, arg));
                        let written = Written::Refined(&given.body);
                        // The type of the value has been checked by itself.
                        let ty = if given.body.shape.is_refined() { owner.ty.clone() } else { self.unit() };
                        self.check(&Described { ty, written, scope }, value, mode)
                    }
                    Some(&Predicate::Table(hole)) if is_wanted(*span) => {
                        args.push(value.clone());
                        let holds = self.machine.force(&Thunk::hole(hole).applied(args.clone()))?.is_true();
                        Ok((!holds).then_some(Fault::Outside(hole, args)))
                    }
                    _ => Ok(None),
                }
            }
            _ => Ok(None),
        }
    }

    pub fn unit(&self) -> Type {
        Type::data(self.machine.program.known.unit, [])
    }
}

/// A refinement that crashes is neither true nor false. That rules an input out, and shows no fault in a result.
fn settled(checked: Checked, mode: Mode) -> Checked {
    match checked {
        Ok(_) | Err(Stop::Need(_)) => checked,
        Err(_) if mode == Mode::Given => Err(Stop::Unknown),
        Err(_) => Ok(None),
    }
}
