//! Refinement types over the logic's terms.

use super::analysis::Datatypes;
use super::reflect::Symbols;
use crate::core::{Head, TyVar, Type};
use crate::logic::{Op, Sort, SortHead, SortVar, Symbol, Term};
use crate::source::Span;
use std::borrow::Cow;
use std::sync::Arc;

/// The value that a refinement speaks of.
pub fn value(sort: &Sort) -> Term {
    Term::var(0, "v", sort.clone())
}

/// The binder of an arrow whose result does not mention it.
fn unused(sort: &Sort) -> Term {
    Term::var(1, "", sort.clone())
}

/// The first id that is free for made-up variables.
pub const FIRST_FRESH: u64 = 2;

#[derive(Clone, Debug)]
pub struct RType {
    pub shape: Arc<Shape>,
    pub sort: Sort,
    pub clauses: Vec<Clause>,
    /// Whether some type inside it has a clause.
    pub nested: bool,
}

#[derive(Debug)]
pub enum Shape {
    Fun {
        binder: Term,
        arg: RType,
        result: RType,
    },
    /// With no predicates, all of a data type's are `true`.
    App {
        head: Head,
        args: Vec<RType>,
        predicates: Vec<Predicate>,
    },
    Forall(Vec<TyVar>, RType),
}

/// A formula over `value`. An unknown or an abstract refinement is always a clause by itself.
#[derive(Clone, Debug)]
pub struct Clause {
    pub formula: Term,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Written(Span),
    Inferred,
    /// A recursive call must decrease the metric, which is written here unless it is the default one.
    Metric(Option<Span>),
    /// It is not required. Its arguments are what a survey of metrics asks of this recursive call.
    Survey(usize),
    /// A selector's argument must have the field.
    Selector,
    /// It says nothing, and its one argument is what the types inside call the whole value: `{xs:[{x | x < len xs}] | ..}`.
    Whole,
    /// The result of arithmetic must be one that its type has.
    Range,
}

/// What an abstract refinement stands for.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub params: Vec<Term>,
    pub body: RType,
}

impl Clause {
    pub fn naming_whole(variable: Term) -> Clause {
        Clause { formula: Term::test(Op::Unspecified(Symbol::Whole), vec![variable]), origin: Origin::Whole }
    }

    pub fn at(&self, term: &Term) -> Term {
        if self.origin == Origin::Whole {
            return Term::bool(true);
        }
        self.formula.substitute(&[], &[(value(term.sort()), term.clone())])
    }

    /// The variable that the formula applies, and its arguments.
    pub fn application(&self) -> (&Term, Vec<&Term>) {
        spine(&self.formula)
    }
}

pub fn spine(term: &Term) -> (&Term, Vec<&Term>) {
    let (mut head, mut args) = (term, Vec::new());
    while let (Op::Apply, [function, arg]) = (head.op(), head.args()) {
        args.insert(0, arg);
        head = function;
    }
    (head, args)
}

impl Predicate {
    pub fn at(&self, args: &[Term]) -> RType {
        self.body.substitute(&self.params.iter().cloned().zip(args.iter().cloned()).collect::<Vec<_>>())
    }
}

impl RType {
    pub fn fun(binder: Term, arg: RType, result: RType) -> RType {
        let (sort, nested) = (Sort::fun(arg.sort.clone(), result.sort.clone()), !arg.is_plain() || !result.is_plain());
        RType { shape: Arc::new(Shape::Fun { binder, arg, result }), sort, clauses: Vec::new(), nested }
    }

    pub fn app(head: Head, sort_head: SortHead, mut args: Vec<RType>, predicates: Vec<Predicate>) -> RType {
        if head == Head::Fun && args.len() == 2 {
            let (result, arg) = (args.remove(1), args.remove(0));
            return RType::fun(unused(&arg.sort), arg, result);
        }
        let sort = Sort::new(sort_head, args.iter().map(|arg| arg.sort.clone()).collect());
        let nested = args.iter().chain(predicates.iter().map(|p| &p.body)).any(|ty| !ty.is_plain());
        RType { shape: Arc::new(Shape::App { head, args, predicates }), sort, clauses: Vec::new(), nested }
    }

    pub fn forall(vars: Vec<TyVar>, body: RType) -> RType {
        let (sort, nested) = (Sort::new(SortHead::Opaque, Vec::new()), !body.is_plain());
        RType { shape: Arc::new(Shape::Forall(vars, body)), sort, clauses: Vec::new(), nested }
    }

    /// The type that says nothing.
    pub fn plain(symbols: &Symbols, ty: &Type) -> RType {
        match ty {
            Type::Forall(scheme) => RType::forall(scheme.vars.clone(), RType::plain(symbols, &scheme.ty)),
            Type::App(head, args) => {
                let args = args.iter().map(|arg| RType::plain(symbols, arg)).collect();
                RType::app(head.clone(), symbols.sort_head(head), args, Vec::new())
            }
        }
    }

    /// The same shape without any clause.
    pub fn erased(&self) -> RType {
        match &*self.shape {
            _ if !self.nested => self.inner(),
            Shape::Fun { arg, result, .. } => RType::fun(unused(&arg.sort), arg.erased(), result.erased()),
            Shape::App { head, args, .. } => {
                RType::app(head.clone(), self.sort.head().clone(), args.iter().map(RType::erased).collect(), Vec::new())
            }
            Shape::Forall(vars, body) => RType::forall(vars.clone(), body.erased()),
        }
    }

    /// The type without its own clauses: what is left to know of a value once they are facts.
    pub fn inner(&self) -> RType {
        RType { shape: self.shape.clone(), sort: self.sort.clone(), clauses: Vec::new(), nested: self.nested }
    }

    /// The type of this value, which the types inside may speak of.
    pub fn about(&self, term: &Term) -> Cow<'_, RType> {
        let names = self
            .clauses
            .iter()
            .filter(|clause| clause.origin == Origin::Whole)
            .flat_map(|clause| clause.formula.args());
        let images: Vec<_> = names.map(|name| (name.clone(), term.clone())).collect();
        if images.is_empty() { Cow::Borrowed(self) } else { Cow::Owned(self.inner().substitute(&images)) }
    }

    pub fn is_plain(&self) -> bool {
        self.clauses.is_empty() && !self.nested
    }

    /// Whether its clauses only promise, so that forgetting them is sound.
    pub fn is_covariant(&self, datatypes: &Datatypes) -> bool {
        match &*self.shape {
            _ if !self.nested => true,
            Shape::App { head, args, predicates } => {
                (args.iter().chain(predicates.iter().map(|p| &p.body)).enumerate())
                    .all(|(i, ty)| ty.is_plain() || !datatypes.variance(head, i).takes() && ty.is_covariant(datatypes))
            }
            _ => false,
        }
    }

    pub fn with(mut self, clauses: impl IntoIterator<Item = Clause>) -> RType {
        self.clauses.extend(clauses.into_iter().filter(|clause| !clause.formula.is_true()));
        self
    }

    /// The conjunction of its own clauses, of `term`.
    pub fn holds_of(&self, term: &Term) -> Term {
        Term::and(self.clauses.iter().map(|clause| clause.at(term)))
    }

    /// The binders and types of all its arguments, and its result.
    pub fn uncurry(&self) -> (Vec<(&Term, &RType)>, &RType) {
        let (mut params, mut rest) = (Vec::new(), self);
        while let Shape::Fun { binder, arg, result } = &*rest.shape {
            params.push((binder, arg));
            rest = result;
        }
        (params, rest)
    }

    /// Calls `visit` on this type and on each type inside it that has a clause.
    pub fn for_each_refined(&self, visit: &mut impl FnMut(&RType)) {
        if !self.clauses.is_empty() {
            visit(self);
        }
        match &*self.shape {
            _ if !self.nested => {}
            Shape::Fun { arg, result, .. } => [arg, result].into_iter().for_each(|ty| ty.for_each_refined(visit)),
            Shape::App { args, predicates, .. } => {
                args.iter().chain(predicates.iter().map(|p| &p.body)).for_each(|ty| ty.for_each_refined(visit))
            }
            Shape::Forall(_, body) => body.for_each_refined(visit),
        }
    }

    /// Both types' clauses, at every place of their common shape.
    pub fn meet(&self, other: &RType) -> RType {
        let inner = match (&*self.shape, &*other.shape) {
            _ if !other.nested => self.inner(),
            _ if !self.nested => other.inner(),
            (
                Shape::Fun { binder, arg, result },
                Shape::Fun { binder: theirs, arg: their_arg, result: their_result },
            ) => {
                let shared = if *binder == unused(binder.sort()) { theirs } else { binder };
                let result = result.meet(&their_result.substitute(&[(theirs.clone(), shared.clone())]));
                RType::fun(shared.clone(), arg.meet(their_arg), result)
            }
            (Shape::App { head, args, predicates }, Shape::App { args: their_args, predicates: theirs, .. }) => {
                let both = |(predicate, other): (&Predicate, &Predicate)| Predicate {
                    params: predicate.params.clone(),
                    body: predicate.body.meet(&other.at(&predicate.params)),
                };
                let predicates = match (predicates.is_empty(), theirs.is_empty()) {
                    (true, _) => theirs.clone(),
                    (_, true) => predicates.clone(),
                    _ => predicates.iter().zip(theirs).map(both).collect(),
                };
                let args = args.iter().zip(their_args).map(|(arg, other)| arg.meet(other)).collect();
                RType::app(head.clone(), self.sort.head().clone(), args, predicates)
            }
            _ => self.inner(),
        };
        inner.with(self.clauses.iter().chain(&other.clauses).cloned())
    }

    pub fn substitute(&self, terms: &[(Term, Term)]) -> RType {
        if self.is_plain() || terms.is_empty() {
            return self.clone();
        }
        Instantiation { terms: terms.to_vec(), ..Instantiation::default() }.apply(self)
    }
}

/// Replaces type variables, abstract refinements and variables, all at once.
#[derive(Clone, Default)]
pub struct Instantiation {
    pub sorts: Vec<(SortVar, Sort)>,
    pub types: Vec<(TyVar, RType)>,
    pub predicates: Vec<(Term, Predicate)>,
    pub terms: Vec<(Term, Term)>,
}

impl Instantiation {
    /// Plain types for `vars`.
    pub fn plain(symbols: &Symbols, vars: &[TyVar], types: &[Type]) -> Instantiation {
        let images = vars.iter().cloned().zip(types.iter().map(|ty| RType::plain(symbols, ty)));
        Instantiation { sorts: symbols.sort_subst(vars, types), types: images.collect(), ..Instantiation::default() }
    }

    pub fn term(&self, term: &Term) -> Term {
        term.substitute(&self.sorts, &self.terms)
    }

    pub fn apply(&self, ty: &RType) -> RType {
        let mut image = match &*ty.shape {
            _ if !ty.nested && self.types.is_empty() => ty.inner(),
            Shape::Fun { binder, arg, result } => {
                let (binders, result) = self.under(std::slice::from_ref(binder), result);
                RType::fun(binders[0].clone(), self.apply(arg), result)
            }
            Shape::Forall(vars, body) => RType::forall(vars.clone(), self.apply(body)),
            Shape::App { head, args, predicates } => {
                let args = args.iter().map(|arg| self.apply(arg));
                match self.types.iter().find(|(var, _)| matches!(head, Head::Var(found) if found == var)) {
                    Some((_, image)) => match &*image.shape {
                        Shape::App { head, args: first, .. } if args.len() > 0 => {
                            let args = first.iter().cloned().chain(args).collect();
                            RType::app(head.clone(), image.sort.head().clone(), args, Vec::new())
                        }
                        _ => image.clone(),
                    },
                    None => {
                        let predicates = predicates.iter().map(|predicate| {
                            // A predicate is the same whatever refines the types that it is about.
                            let types = self.types.iter().map(|(var, image)| (var.clone(), image.erased())).collect();
                            let (params, body) =
                                Instantiation { types, ..self.clone() }.under(&predicate.params, &predicate.body);
                            Predicate { params, body }
                        });
                        RType::app(head.clone(), ty.sort.head().clone(), args.collect(), predicates.collect())
                    }
                }
            }
        };
        for clause in &ty.clauses {
            let (head, args) = clause.application();
            image = match self.predicates.iter().find(|(variable, _)| variable == head) {
                Some((_, predicate)) => {
                    image.meet(&predicate.at(&args.into_iter().map(|arg| self.term(arg)).collect::<Vec<_>>()))
                }
                None => image.with([Clause { formula: self.term(&clause.formula), origin: clause.origin }]),
            };
        }
        image
    }

    /// The images of binders and of the type in their scope, where they hide variables of the same name.
    fn under(&self, binders: &[Term], scope: &RType) -> (Vec<Term>, RType) {
        let images = binders.iter().map(|binder| binder.substitute(&self.sorts, &[])).collect();
        if self.terms.iter().any(|(variable, _)| binders.contains(variable)) {
            let terms = self.terms.iter().filter(|(variable, _)| !binders.contains(variable)).cloned().collect();
            return (images, Instantiation { terms, ..self.clone() }.apply(scope));
        }
        (images, self.apply(scope))
    }
}
