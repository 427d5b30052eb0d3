//! Whether a value of a data type, or an instance of a class, can be applied to itself, which loops without recursion.

use super::Datatypes;
use crate::core::{ClassConstraint, ClassId, Constructor, DataId, Head, Repr, Scheme, TyVar, Type, Variance};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// Whether a data type occurs in its own fields only where induction over it is sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Positivity {
    Strict,
    /// In this constructor it occurs under a type about which nothing is known, or may through a class or a GADT.
    Unknown(Span),
    /// It occurs to the left of an arrow, in this constructor.
    Negative(Span),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    Strict,
    Unknown,
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Data(DataId),
    Class(ClassId),
}

impl Datatypes<'_> {
    pub fn positivity(&self, id: DataId) -> Positivity {
        let (mut search, data) = (Search::new(self, Wanted::Data(id)), self.program.data(id));
        let mut worst = Positivity::Strict;
        for con in &data.constructors {
            search.constructor(con, &[], &[], Place::Strict, 0);
            // A hidden type constructor may be the very one that an equality names.
            let unknown = search.worst == Place::Unknown || search.hides_constructor && search.meets_equality;
            worst = match worst {
                Positivity::Negative(_) => worst,
                _ if search.worst == Place::Negative => Positivity::Negative(con.span),
                Positivity::Strict if unknown => Positivity::Unknown(con.span),
                _ => worst,
            };
        }
        worst
    }

    /// Whether no method of the class can be handed an instance of the class, besides its own.
    pub fn is_positive_class(&self, id: ClassId) -> bool {
        let mut search = Search::new(self, Wanted::Class(id));
        search.class(id, Place::Strict, 0);
        search.worst == Place::Strict
    }
}

/// Looks for one data type or class, through the fields and methods of those between.
struct Search<'a> {
    types: &'a Datatypes<'a>,
    wanted: Wanted,
    seen: FxHashSet<(Type, Place, bool)>,
    seen_classes: FxHashSet<(ClassId, Place)>,
    /// Inside a class or an equality, where an occurrence is a doubt and not an error.
    indirect: bool,
    /// The variables that constructors and rank-n types bind.
    hidden: FxHashSet<TyVar>,
    hides_constructor: bool,
    meets_equality: bool,
    worst: Place,
}

impl<'a> Search<'a> {
    /// A nested type has ever larger instances. Deeper than this, their arguments are judged by variance.
    const MAX_DEPTH: u32 = 6;

    fn new(types: &'a Datatypes<'a>, wanted: Wanted) -> Self {
        let (seen, seen_classes, hidden, indirect, hides_constructor, meets_equality) = Default::default();
        Search {
            types,
            wanted,
            seen,
            seen_classes,
            indirect,
            hidden,
            hides_constructor,
            meets_equality,
            worst: Place::Strict,
        }
    }

    fn found(&mut self, place: Place) {
        self.worst = self.worst.max(if self.indirect { place.min(Place::Unknown) } else { place });
    }

    fn indirectly(&mut self, search: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.indirect, true);
        search(self);
        self.indirect = outer;
    }

    fn constructor(&mut self, con: &Constructor, params: &[TyVar], args: &[Type], place: Place, depth: u32) {
        self.hidden.extend(con.existentials.iter().cloned());
        self.meets_equality |= !con.equalities.is_empty();
        con.fields.iter().for_each(|field| self.visit(&field.instantiate(params, args), place, depth));
        con.context.iter().for_each(|constraint| self.constraint(&constraint.instantiate(params, args), place, depth));
        // What a GADT fixes a parameter to may stand wherever a hidden type does.
        for (_, ty) in &con.equalities {
            self.indirectly(|this| this.visit(ty, place.max(Place::Unknown), depth));
        }
    }

    /// An instance is a record of methods.
    fn constraint(&mut self, constraint: &ClassConstraint, place: Place, depth: u32) {
        self.indirectly(|this| {
            constraint.args.iter().for_each(|arg| this.visit(arg, place.max(Place::Unknown), depth));
            if this.wanted == Wanted::Class(constraint.class) {
                this.found(place);
            }
            this.class(constraint.class, place, depth);
        });
    }

    fn class(&mut self, id: ClassId, place: Place, depth: u32) {
        if !self.seen_classes.insert((id, place)) {
            return;
        }
        let program = self.types.program;
        program.class(id).supers.iter().for_each(|constraint| self.constraint(constraint, place, depth));
        for method in &program.class(id).methods {
            let Scheme { context, ty, .. } = &program.global(*method).scheme;
            context.iter().skip(1).for_each(|constraint| self.constraint(constraint, Place::Negative, depth));
            self.visit(ty, place, depth);
        }
    }

    fn visit(&mut self, ty: &Type, place: Place, depth: u32) {
        let (head, args) = match ty {
            Type::Forall(scheme) => {
                self.hidden.extend(scheme.vars.iter().cloned());
                scheme.context.iter().for_each(|constraint| self.constraint(constraint, Place::Negative, depth));
                return self.visit(&scheme.ty, place, depth);
            }
            Type::App(head, args) => (head, args),
        };
        if !self.seen.insert((ty.clone(), place, self.indirect)) {
            return;
        }
        let mut unfolded = false;
        match head {
            Head::Data(id) if self.wanted == Wanted::Data(*id) => self.found(place),
            Head::Data(id) if self.types.program.data(*id).repr == Repr::Algebraic => {
                let data = self.types.program.data(*id);
                unfolded = depth < Self::MAX_DEPTH && args.len() == data.params.len();
                for con in &data.constructors {
                    self.constructor(con, &data.params, if unfolded { args } else { &[] }, place, depth + 1);
                }
                // What a GADT fixes a parameter to may stand anywhere in its fields.
                unfolded &= data.constructors.iter().all(|con| con.equalities.is_empty());
            }
            Head::Var(var) => self.hides_constructor |= !args.is_empty() && self.hidden.contains(var),
            _ => {}
        }
        for (position, arg) in args.iter().enumerate().filter(|_| !unfolded) {
            let inner = match self.types.variance(head, position) {
                Variance::Bivariant => continue,
                Variance::Covariant => Place::Strict,
                Variance::Invariant => Place::Unknown,
                Variance::Contravariant => Place::Negative,
            };
            self.visit(arg, place.max(inner), depth);
        }
    }
}
