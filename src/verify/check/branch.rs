//! Matches. A clause that several failed matches lead to is checked once for each while that is cheap,
//! since each knows its own constructors; after that they are joined.

use super::classes::context_at;
use super::{Checker, Slot, Value};
use crate::core::{Alt, Case, ConId, Expr, ExprKind, Head, Local, Repr, Trust, TyVar, Type, Typing};
use crate::logic::{Op, Subst, Term};
use crate::source::Span;
use crate::verify::analysis::Subject;
use crate::verify::failure::Reason;
use crate::verify::horn::Role;
use crate::verify::rtype::{Instantiation, RType, Shape};
use crate::verify::signature::{always, types_of};
use std::rc::Rc;

/// How many nodes of one declaration may be checked again.
pub(super) const MAX_COPIES: usize = 4_000;

impl<'p> Checker<'_, 'p> {
    pub(super) fn check_case(&mut self, case: &'p Case, expected: &RType, reason: &Reason) {
        self.force_for(&case.scrutinee);
        let scrutinee = self.synth(&case.scrutinee);
        let (term, ty) = (&scrutinee.term, &case.scrutinee.ty);
        for alt in &case.alts {
            if self.may_be(term, alt.con) {
                self.scoped(|this| {
                    this.enter(&scrutinee, ty, alt);
                    this.check(&alt.body, expected, reason);
                });
            }
        }
        let Some(default) = &case.default else { return };
        let Some((data, _)) = ty.as_data() else { return self.mismatch(case.scrutinee.span) };
        let declared = self.symbols.program.data(data);
        let all: Vec<ConId> = match case.alts.first() {
            Some(alt) => declared.alternatives(alt.con).collect(),
            None => (0..declared.constructors.len() as u32).map(|index| ConId(data, index)).collect(),
        };
        let is_exact = self.has_exact_type(&case.scrutinee);
        let is_left = |con: &ConId| case.alts.iter().all(|alt| alt.con != *con) && self.may_be(term, *con);
        let others: Vec<ConId> =
            all.into_iter().filter(is_left).filter(|&con| !is_exact || self.can_build(con, ty)).collect();
        if self.affords(default, others.len()) {
            for con in others {
                self.scoped(|this| {
                    this.open(&scrutinee, ty, con, &this.symbols.program.constructor(con).existentials, &[]);
                    this.check(default, expected, reason);
                });
            }
        } else {
            for alt in &case.alts {
                self.guard(self.symbols.is(alt.con, term).not());
                self.state.excluded.push((term.clone(), alt.con));
            }
            self.check(default, expected, reason);
        }
    }

    pub(super) fn check_try(&mut self, first: &'p Expr, second: &'p Expr, expected: &RType, reason: &Reason) {
        let outer = std::mem::take(&mut self.falls);
        self.scoped(|this| this.check(first, expected, reason));
        let falls = std::mem::replace(&mut self.falls, outer);
        if self.affords(second, falls.len()) {
            for state in falls {
                self.state = state;
                self.check(second, expected, reason);
            }
        } else {
            let reached = self.out.horn.unknown(self.state.env, Vec::new(), Role::Join);
            falls.iter().for_each(|state| _ = self.out.horn.flow(state.env, &reached, self.owner));
            self.guard(reached);
            self.check(second, expected, reason);
        }
    }

    fn affords(&mut self, expr: &Expr, times: usize) -> bool {
        if times <= 1 {
            return true;
        }
        let mut cost = 0;
        expr.walk(&mut |_| cost += times - 1);
        let affordable = self.copies + cost <= MAX_COPIES;
        self.copies += if affordable { cost } else { 0 };
        affordable
    }

    fn may_be(&self, term: &Term, con: ConId) -> bool {
        !self.symbols.is(con, term).is_false()
            && self.state.matched.iter().all(|(tested, known, _)| tested != term || *known == con)
            && self.state.excluded.iter().all(|(tested, other)| tested != term || *other != con)
    }

    /// Whether a variable surely has the type that GHC gives it. That of `f (A xs) = length xs` may be wider than ours.
    fn has_exact_type(&self, variable: &Expr) -> bool {
        let Subject::Global(id) = self.owner else { return true };
        let global = self.symbols.program.global(id);
        let is_it = |param: &&Local| matches!(variable.kind, ExprKind::Local(id, _) if id == param.id);
        match global.marks.typing {
            Typing::Exact => true,
            Typing::Parameters => global.code().is_some_and(|code| code.under_lambdas().0.iter().any(is_it)),
            Typing::Guessed => false,
        }
    }

    /// Whether a GADT's constructor has a result of this type, or of one with the same sort.
    fn can_build(&self, con: ConId, ty: &Type) -> bool {
        let program = self.symbols.program;
        let (params, args) = (&program.data(con.0).params, ty.as_data().map_or(&[][..], |(_, args)| args));
        let mut work: Vec<(&Type, &Type)> = (program.constructor(con).equalities.iter())
            .filter_map(|(var, fixed)| Some((fixed, args.get(params.iter().position(|param| param == var)?)?)))
            .collect();
        let is_rigid = |head: &Head| match head {
            Head::Data(id) => !program.data(*id).approximate,
            other => *other == Head::Fun,
        };
        while let Some(pair) = work.pop() {
            if let (Type::App(head, args), Type::App(other, others)) = pair
                && is_rigid(head)
                && is_rigid(other)
            {
                if self.symbols.sort_head(head) != self.symbols.sort_head(other) {
                    return false;
                }
                work.extend(args.iter().zip(others.iter()).filter(|_| head == other));
            }
        }
        true
    }

    pub(super) fn enter(&mut self, scrutinee: &Value, ty: &Type, alt: &Alt) {
        let (data, con) = (self.symbols.program.data(alt.con.0), self.symbols.program.constructor(alt.con));
        let vars = [data.params.as_slice(), &con.existentials].concat();
        let types = [ty.as_data().map_or(&[][..], |(_, args)| args), &types_of(&alt.existentials)].concat();
        self.receive(context_at(&con.context, &vars, &types), alt.body.span);
        let fields = self.open(scrutinee, ty, alt.con, &alt.existentials, &alt.fields);
        self.locals
            .extend(alt.fields.iter().zip(fields.iter()).map(|(field, value)| (field.id, Slot::Value(value.clone()))));
    }

    /// Γ, y1:t1, .., yn:tn, x = C y1 .. yn, where the `t`s are the constructor's fields at the type of `x`.
    pub(super) fn open(
        &mut self,
        scrutinee: &Value,
        ty: &Type,
        con: ConId,
        existentials: &[TyVar],
        names: &[Local],
    ) -> Rc<[Value]> {
        let (symbols, term) = (self.symbols, &scrutinee.term);
        let data = symbols.program.data(con.0);
        let signature = self.constructor(con);
        self.bind_sorts(symbols.hidden_sorts(existentials));
        let types = [ty.as_data().map_or(&[][..], |(_, args)| args), &types_of(existentials)].concat();
        let mut instance = Instantiation::plain(symbols, &signature.vars, &types);
        let (args, predicates) = match &*scrutinee.ty.shape {
            Shape::App { args, predicates, .. } => (args.as_slice(), predicates.as_slice()),
            _ => Default::default(),
        };
        instance.types.iter_mut().zip(args).for_each(|((_, image), arg)| *image = arg.clone());
        for (index, (variable, ty)) in signature.predicates.iter().enumerate() {
            let default = || always(symbols, &ty.instantiate(&signature.vars, &types));
            instance.predicates.push((variable.clone(), predicates.get(index).cloned().unwrap_or_else(default)));
        }
        self.hide_embedded_predicates(&signature, &mut instance);

        // The fields of a value that was built here, or matched before, have terms already.
        let earlier = self.state.matched.iter().find(|(tested, known, _)| tested == term && *known == con);
        let given: Option<Vec<Term>> = match (earlier, term.op()) {
            (Some((.., fields)), _) => Some(fields.iter().map(|field| field.term.clone()).collect()),
            (_, Op::Construct(index)) if *index == con.1 => Some(term.args().to_vec()),
            _ => None,
        };
        let mut rest = instance.apply(&signature.ty);
        let mut fields = Vec::new();
        while let Shape::Fun { binder, arg, result } = &*rest.shape.clone() {
            let arg = &self.shrunk(
                arg,
                &symbols.program.constructor(con).fields[fields.len()].instantiate(&signature.vars, &types),
                term,
                ty,
            );
            let arg = &self.field_below(arg, term, data.repr);
            let field = match &given {
                Some(terms) => self.know(terms[fields.len()].cast(&arg.sort), arg),
                None => self.arbitrary(names.get(fields.len()).map_or("", |local| &local.name), arg),
            };
            rest = result.substitute(&[(binder.clone(), field.term.clone())]);
            fields.push(field);
        }
        let terms: Vec<Term> = fields.iter().map(|field| field.term.clone()).collect();
        self.guard(term.equals(&symbols.construct(con, &terms, term.sort())));
        if !matches!(data.repr, Repr::Algebraic | Repr::Bool) {
            self.guard(symbols.is(con, term));
        }
        rest.clauses.iter().for_each(|clause| self.guard(clause.at(&term.cast(&rest.sort))));
        let fields: Rc<[Value]> = fields.into();
        self.state.matched.push((term.clone(), con, fields.clone()));
        fields
    }

    /// A cast forgets what a matched constructor's spec says of the type that it fixes.
    pub(super) fn trust_refined_indices(&mut self, span: Span) {
        for con in self.state.matched.iter().map(|(_, con, _)| *con).collect::<Vec<_>>() {
            let signature = self.constructor(con);
            if matches!(&*signature.ty.uncurry().1.shape, Shape::App { args, .. } if args.iter().any(|arg| !arg.is_plain()))
            {
                let name = &self.symbols.program.constructor(con).name;
                self.trust(Trust::RefinedIndex(name.clone()), span);
            }
        }
    }

    /// The patterns that the current path has matched, outermost first.
    pub(super) fn unmatched(&self) -> Vec<Term> {
        let mut patterns = Subst::default();
        let mut outermost: Vec<Term> = Vec::new();
        for (term, con, fields) in self.state.matched.iter().rev() {
            let field = |field: &Value| {
                let hole = || Term::var(0, "_", field.term.sort().clone());
                patterns.get(&field.term).cloned().unwrap_or_else(hole)
            };
            let pattern = self.symbols.construct(*con, &fields.iter().map(field).collect::<Vec<_>>(), term.sort());
            outermost.retain(|candidate| candidate != term && fields.iter().all(|field| field.term != *candidate));
            outermost.push(term.clone());
            patterns.insert(term.clone(), pattern);
        }
        outermost.iter().rev().map(|term| patterns[term].clone()).collect()
    }
}
