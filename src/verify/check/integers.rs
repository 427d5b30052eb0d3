//! Bounded integers in code: what is known of their range, and what must be shown or assumed of it.

use super::Checker;
use crate::core::{Beyond, Bounds, Def, Expr, ExprKind, GlobalId, Head, Lit, Prim, Repr, Spec, Target, Trust, Type};
use crate::logic::{Op, Symbol, Term};
use crate::source::Span;
use crate::verify::analysis::Subject;
use crate::verify::failure::{Reason, Site};
use crate::verify::reflect::within;
use crate::verify::rtype::{Clause, Origin, RType, Shape, value};
use indexmap::IndexSet;

/// How many instances of polymorphic functions are read to see that they keep a range.
const MOST_READ: usize = 200;

/// That an `Int` fits in 64 bits is known only under this condition, which only the obligations of `--overflow` have.
/// So no contract comes to rest on it, and contracts still hold of every integer.
fn on_machine(fact: &Term) -> Term {
    Term::test(Op::Unspecified(Symbol::Machine), Vec::new()).implies(fact)
}

/// The Haskell type, without its parts of rank n.
fn erased(ty: &RType) -> Type {
    match &*ty.shape {
        Shape::Fun { arg, result, .. } => Type::fun(erased(arg), erased(result)),
        Shape::App { head, args, .. } => Type::App(head.clone(), args.iter().map(erased).collect()),
        Shape::Forall(..) => Type::App(Head::Fun, [].into()),
    }
}

impl Checker<'_, '_> {
    /// The bounds of a type, unless it is `Int` and they are not checked.
    pub(super) fn bounds(&self, ty: &Type) -> Option<Bounds> {
        let program = self.symbols.program;
        let checks_int = program.module(self.owner.module()).options.overflow;
        program.bounds(ty).filter(|bounds| bounds.beyond != Beyond::Overflows || checks_int)
    }

    /// Adds the range of a value that the program computes. The equations of a measure compute without bounds.
    pub(super) fn know_range(&mut self, term: &Term, ty: &RType) {
        let program = self.symbols.program;
        let is_logical = matches!(self.owner, Subject::Global(id) if program.global(id).marks.logical);
        let has_bounds = program.has_narrow_integers() || program.module(self.owner.module()).options.overflow;
        if !has_bounds || self.unbuilt || is_logical {
            return;
        }
        let ty = erased(ty);
        match self.bounds(&ty).filter(|bounds| bounds.beyond == Beyond::Overflows) {
            Some(bounds) => self.assume(on_machine(&within(&bounds, term))),
            None => self.assume(self.symbols.in_range(&ty, term)),
        }
    }

    /// The type of a primitive, with the precondition that its result is in range if it does not wrap around.
    pub(super) fn require_range(&mut self, prim: Prim, head: &Expr, ty: RType) -> RType {
        let (symbols, result) = (self.symbols, head.ty.uncurry().1);
        if symbols.wraps(prim, &head.ty) || !symbols.may_leave(prim, &head.ty) {
            return ty;
        }
        let Some(bounds) = self.bounds(result).filter(|bounds| symbols.wrapping || bounds.beyond != Beyond::Wraps)
        else {
            return ty;
        };
        let (params, result) = ty.uncurry();
        let Some(((_, last), first)) = params.split_last() else { return ty };
        let binders: Vec<Term> = first.iter().map(|(_, arg)| self.out.horn.variable("", arg.sort.clone())).collect();
        let args: Vec<Term> = binders.iter().cloned().chain([value(&last.sort)]).collect();
        let Some(exact) = symbols.prim(prim, &args, &result.sort) else { return ty };
        let fits = within(&bounds, &exact);
        let formula = if bounds.beyond == Beyond::Overflows { on_machine(&fits) } else { fits };
        let last = (*last).clone().with([Clause { formula, origin: Origin::Range }]);
        let inner = RType::fun(self.out.horn.variable("", last.sort.clone()), last, result.clone());
        binders.into_iter().zip(first).rfold(inner, |rest, (binder, (_, arg))| RType::fun(binder, (*arg).clone(), rest))
    }

    /// A literal that its type lacks has become `fromInteger` of an `Integer`.
    pub(super) fn report_literal(&mut self, call: &Expr) {
        let (program, (head, args)) = (self.symbols.program, call.spine());
        let (ExprKind::Global(id, _), [Expr { kind: ExprKind::Lit(Lit::Int(number)), .. }]) = (&head.kind, args) else {
            return;
        };
        let is_conversion = matches!(program.global(*id).def, Def::Method { prim: Some(Prim::Convert), .. });
        match program.bounds(&call.ty).filter(|bounds| is_conversion && !bounds.has(number)) {
            Some(bounds) if bounds.beyond == Beyond::Wraps => {
                let (ty, wrapped) = (program.show_type(&call.ty), bounds.wrapped(number));
                self.trust(Trust::Literal(number.to_string(), ty, wrapped.to_string()), call.span);
            }
            // Where `Int` or `Natural` is checked, the conversion has a precondition.
            Some(_) if self.bounds(&call.ty).is_none() => {
                self.oblige(Term::bool(false), Site { reason: Reason::Range, span: call.span, expected: None })
            }
            _ => {}
        }
    }

    /// Where nothing wraps around in the logic, each primitive that might is assumed not to.
    pub(super) fn trust_primitive(&mut self, prim: Prim, head: &Expr) {
        let (symbols, (args, result)) = (self.symbols, head.ty.uncurry());
        let is_wrapping = |ty: &&Type| symbols.program.bounds(ty).is_some_and(|bounds| bounds.beyond == Beyond::Wraps);
        args.iter().chain([&result]).for_each(|ty| self.trust_ratio(ty, head.span));
        if !symbols.wrapping && symbols.may_leave(prim, &head.ty) {
            [result]
                .into_iter()
                .chain(args)
                .find(is_wrapping)
                .into_iter()
                .for_each(|ty| self.trust_unbounded(ty, head.span));
        }
    }

    /// Every `Ratio` is the reals, though `0 - 1` crashes at `Ratio Natural`, and `<` multiplies at `Ratio Word8`.
    pub(super) fn trust_ratio(&mut self, ty: &Type, span: Span) {
        self.bounded_in_ratio(ty).into_iter().for_each(|part| self.trust_unbounded(part, span));
    }

    fn bounded_in_ratio<'t>(&self, ty: &'t Type) -> Option<&'t Type> {
        let (id, [part]) = ty.as_data()? else { return None };
        (self.symbols.program.data(id).repr == Repr::Real && self.bounds(part).is_some()).then_some(part)
    }

    /// Code that the logic reads with unbounded numbers is about to compute at this type.
    pub(super) fn trust_unbounded(&mut self, ty: &Type, span: Span) {
        let Some(bounds) = self.bounds(ty) else { return };
        let trust = match bounds.beyond {
            Beyond::Wraps => Trust::Wrapping,
            Beyond::Crashes => Trust::Underflow,
            Beyond::Overflows => Trust::Overflow,
        };
        self.trust(trust(self.symbols.program.show_type(ty)), span);
    }

    /// Whether all that the function computes at these types is in range, whatever its arguments:
    /// `even` is at `Word8`, and `sum` at `Natural`.
    pub(super) fn keeps_ranges(&self, id: GlobalId, types: &[Type]) -> bool {
        let (program, instances) = (self.symbols.program, &self.symbols.instances);
        let is_bounded = |ty: &Type| {
            ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if self.bounds(&Type::data(*id, [])).is_some()))
        };
        let (mut reached, mut next, mut keeps) = (IndexSet::from([(id, types.to_vec())]), 0, true);
        while let Some((id, types)) = reached.get_index(next).cloned().filter(|_| keeps && next < MOST_READ) {
            next += 1;
            let (id, types) = match instances.target(self.owner.module(), id, &types) {
                Target::Global(id, types) => (id, types),
                Target::Prim(prim) => {
                    let scheme = &program.global(id).scheme;
                    let ty = scheme.ty.instantiate(&scheme.vars, &types);
                    keeps = !self.symbols.may_leave(prim, &ty) || self.bounds(ty.uncurry().1).is_none();
                    continue;
                }
            };
            // `fromEnum` at `Word64` asks what no polymorphic caller has shown.
            let global = program.global(id);
            if global.marks.implements.is_some() && global.spec.as_ref().is_some_and(Spec::has_precondition) {
                return false;
            }
            if !types.iter().any(is_bounded) || instances.context(id, &types).is_empty() {
                continue;
            }
            let Some((code, vars)) = program.global(id).code().map(|code| (code, &program.global(id).scheme.vars))
            else {
                return false;
            };
            code.walk(&mut |expr| match &expr.kind {
                _ if self.bounded_in_ratio(&expr.ty.instantiate(vars, &types)).is_some() => keeps = false,
                ExprKind::Global(callee, given) => {
                    reached.insert((*callee, given.iter().map(|ty| ty.instantiate(vars, &types)).collect()));
                }
                ExprKind::Lit(Lit::Int(number)) => {
                    keeps &= self.bounds(&expr.ty.instantiate(vars, &types)).is_none_or(|bounds| bounds.has(number))
                }
                // These hand instances to code that is not followed.
                ExprKind::Local(_, given) => keeps &= given.is_empty(),
                ExprKind::Con(con, _) => keeps &= program.constructor(*con).context.is_empty(),
                ExprKind::TyApp(..) | ExprKind::Cast(_) => keeps = false,
                _ => {}
            });
        }
        keeps && next == reached.len()
    }
}
