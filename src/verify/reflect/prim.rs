//! The terms of primitives, literals and constructors.

use super::Symbols;
use crate::collection::CollectionOp::*;
use crate::core::{ConId, Lit, Prim, Repr};
use crate::logic::{Op, Sort, SortHead, Symbol, Term};

impl Symbols<'_> {
    /// The primitive on all its arguments, unless it has no value in the logic.
    pub fn prim(&self, prim: Prim, args: &[Term], sort: &Sort) -> Option<Term> {
        let plain = |op| Term::new(op, args.to_vec(), sort.clone());
        let test = |op, left: &Term, right: &Term| Term::test(op, vec![left.clone(), right.clone()]);
        let number = |value: i32| Term::number(value, sort.clone());
        Some(match (prim, args) {
            (Prim::Not, [a]) => a.not(),
            (Prim::And, [_, _]) => plain(Op::And),
            (Prim::Or, [_, _]) => plain(Op::Or),
            (Prim::Implies, [a, b]) => a.implies(b),
            (Prim::Iff | Prim::Eq, [a, b]) => a.equals(b),
            (Prim::Ne, [a, b]) => a.equals(b).not(),
            (Prim::Lt, [a, b]) | (Prim::Gt, [b, a]) => test(Op::Lt, a, b),
            (Prim::Le, [a, b]) | (Prim::Ge, [b, a]) => test(Op::Le, a, b),
            (Prim::Compare, [a, b]) => {
                let ordering = |index| Term::new(Op::Construct(index), Vec::new(), sort.clone());
                test(Op::Lt, a, b).ite(&ordering(0), &a.equals(b).ite(&ordering(1), &ordering(2)))
            }
            (Prim::Max, [a, b]) => test(Op::Le, a, b).ite(b, a),
            (Prim::Min, [a, b]) => test(Op::Le, a, b).ite(a, b),
            (Prim::Add, [_, _]) => plain(Op::Add),
            (Prim::Sub, [_, _]) => plain(Op::Sub),
            (Prim::Mul, [_, _]) => plain(Op::Mul),
            (Prim::Negate, [a]) => number(0).binary(Op::Sub, a),
            (Prim::Abs, [a]) => test(Op::Le, &number(0), a).ite(a, &number(0).binary(Op::Sub, a)),
            (Prim::Signum, [a]) => {
                test(Op::Lt, &number(0), a).ite(&number(1), &a.equals(&number(0)).ite(a, &number(-1)))
            }
            (Prim::Div, [_, _]) => plain(Op::Div),
            (Prim::Mod, [_, _]) => plain(Op::Mod),
            (Prim::Quot, [_, _]) => plain(Op::Quot),
            (Prim::Rem, [_, _]) => plain(Op::Rem),
            (Prim::Divide, [_, _]) => plain(Op::Divide),
            (Prim::Convert, [a]) if a.sort() == sort => a.clone(),
            (Prim::Convert, [_]) => plain(Op::Convert),
            // `Set_empty 0` takes an argument that means nothing.
            (Prim::Collection(op @ (SetEmpty | BagEmpty)), _) => {
                let head = if op == SetEmpty { SortHead::Set } else { SortHead::Bag };
                return (*sort.head() == head).then(|| Term::new(Op::Collection(op), Vec::new(), sort.clone()));
            }
            (Prim::Collection(op), _) if args.len() == op.arity() => plain(Op::Collection(op)),
            (Prim::PleUnfold, [a]) => a.clone(),
            (Prim::Cast, [a]) => a.cast(sort),
            (Prim::Discarded | Prim::Running, []) => Term::bool(prim == Prim::Discarded),
            _ => return None,
        })
    }

    pub fn literal(&self, literal: &Lit, sort: &Sort) -> Term {
        let character = |c: char| Term::number(u32::from(c), Sort::int());
        match literal {
            Lit::Int(value) => Term::number(value.clone(), sort.clone()),
            Lit::Real(value) => Term::new(Op::Number(Box::new(value.clone())), Vec::new(), sort.clone()),
            Lit::Char(c) => character(*c).cast(sort),
            Lit::String(text) => {
                let string = Sort::new(SortHead::Data(self.datatype(self.program.known.list)), vec![Sort::int()]);
                let cons = |tail, c| Term::new(Op::Construct(1), vec![character(c), tail], string.clone());
                text.chars().rev().fold(Term::new(Op::Construct(0), Vec::new(), string.clone()), cons).cast(sort)
            }
        }
    }

    /// The constructor on all its fields. For a type that is embedded as another, it is uninterpreted.
    pub fn construct(&self, con: ConId, fields: &[Term], sort: &Sort) -> Term {
        match self.program.data(con.0).repr {
            Repr::Bool => Term::bool(con.1 == 1),
            Repr::Algebraic => {
                let stored = fields.iter().zip(self.field_sorts(con, sort)).map(|(field, sort)| field.cast(&sort));
                Term::new(Op::Construct(con.1), stored.collect(), sort.clone())
            }
            _ => Term::new(Op::Unspecified(Symbol::Build(self.datatype(con.0), con.1)), fields.to_vec(), sort.clone()),
        }
    }

    pub fn is(&self, con: ConId, value: &Term) -> Term {
        match self.program.data(con.0).repr {
            Repr::Bool if con.1 == 1 => value.clone(),
            Repr::Bool => value.not(),
            _ if self.program.data(con.0).constructors.len() == 1 => Term::bool(true),
            Repr::Algebraic => Term::test(Op::Is(con.1), vec![value.clone()]),
            _ => Term::test(Op::Unspecified(Symbol::Test(self.datatype(con.0), con.1)), vec![value.clone()]),
        }
    }

    pub fn select(&self, con: ConId, field: usize, value: &Term, sort: &Sort) -> Term {
        match self.program.data(con.0).repr {
            Repr::Algebraic => {
                let stored = self.field_sorts(con, value.sort()).swap_remove(field);
                Term::new(Op::Select(con.1, field as u32), vec![value.clone()], stored).cast(sort)
            }
            _ => {
                let field = Symbol::Field(self.datatype(con.0), con.1, field as u32);
                Term::new(Op::Unspecified(field), vec![value.clone()], sort.clone())
            }
        }
    }

    pub fn unit(&self) -> Term {
        let sort = Sort::new(SortHead::Data(self.datatype(self.program.known.unit)), Vec::new());
        Term::new(Op::Construct(0), Vec::new(), sort)
    }
}
