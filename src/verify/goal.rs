//! What the checker would know and ask in the body of a theorem, for those who want to write that body.

use super::reflect::arguments_of;
use super::rtype::{Clause, Instantiation, Origin, RType, Shape, value};
use super::scope::{Theorem, variables};
use super::signature::always;
use super::{Reason, Site, Verifier};
use crate::core::{ConId, DataId, GlobalId};
use crate::logic::{Op, Sort, SortHead, Term};

/// A theorem without what its arguments' types say of their elements.
pub struct Goal {
    pub theorem: Theorem,
    /// Each argument that is a refined function, such as a lemma, with what a call of it shows.
    pub given: Vec<(Term, Theorem)>,
    /// The metric that its signature has.
    pub metric: Option<Vec<Term>>,
}

impl Verifier<'_> {
    /// None if the function returns something other than a proof, or claims nothing.
    pub fn goal(&self, id: GlobalId) -> Option<Goal> {
        let (symbols, vars) = (&self.symbols, variables(&self.symbols, id));
        let signature = self.reflection.signature(symbols, id).as_ref().ok()?;
        let arguments = arguments_of(symbols, id, signature, &vars);
        let given = vars.iter().zip(&arguments.types).filter_map(|(var, ty)| {
            let apply = |function: Term, arg: &Term| {
                let sort = function.sort().as_fun()?.1.clone();
                Some(Term::new(Op::Apply, vec![function, arg.clone()], sort))
            };
            let (vars, premise, result) = self.applied(ty);
            let claim = result.holds_of(&vars.iter().try_fold(var.clone(), apply)?);
            (!vars.is_empty() && !claim.is_true()).then(|| (var.clone(), Theorem { vars, premise, claim }))
        });
        let (given, metric) = (given.collect(), signature.metric_at(&vars));
        Some(Goal { theorem: Theorem::claimed(symbols, vars, arguments)?, given, metric })
    }

    /// Whether the obligation is that the function's result meets its signature. Nothing else in its check rests on that.
    pub fn is_claim(&self, id: GlobalId, site: &Site) -> bool {
        let Ok(signature) = self.reflection.signature(&self.symbols, id) else { return false };
        let is_expected = |clause: &Clause| site.expected.is_some_and(|span| clause.origin == Origin::Written(span));
        // A local signature may use the same alias.
        let mut is_local = false;
        self.program().global(id).code().into_iter().for_each(|code| {
            code.walk(&mut |expr| {
                is_local |= expr.bindings().iter().any(|it| it.spec.is_some() && it.body.span.contains(site.span))
            })
        });
        site.reason == Reason::Postcondition && signature.ty.uncurry().1.clauses.iter().any(is_expected) && !is_local
    }

    /// A variable for each argument of the type, what it asks of them, and its result.
    fn applied(&self, ty: &RType) -> (Vec<Term>, Term, RType) {
        let (mut rest, mut vars, mut premises, unit) = (ty.clone(), Vec::new(), Vec::new(), self.symbols.unit());
        while let Shape::Fun { binder, arg, result } = &*rest.shape.clone() {
            let var = Term::var(1 << 59 | vars.len() as u64, "", arg.sort.clone());
            let var = if var.sort() == unit.sort() { unit.clone() } else { var };
            premises.push(arg.holds_of(&var));
            rest = result.substitute(&[(binder.clone(), var.clone())]);
            vars.push(var);
        }
        (vars, Term::and(premises), rest)
    }

    /// The data type whose values have this sort, unless it is embedded in one of the logic's.
    pub fn data(&self, sort: &Sort) -> Option<DataId> {
        if let SortHead::Data(id) = *sort.head() { self.symbols.data_of(id) } else { None }
    }

    /// What the refinements of a constructor say of a value that matches this pattern.
    pub fn known_of(&self, pattern: &Term) -> Term {
        let known = || {
            let Op::Construct(index) = *pattern.op() else { return None };
            let id = ConId(self.data(pattern.sort())?, index);
            self.program().constructor(id).spec.as_ref()?;
            let (signature, mut sorts) = (&self.constructor(id).0, Vec::new());
            let predicates =
                signature.predicates.iter().map(|(variable, ty)| (variable.clone(), always(&self.symbols, ty)));
            let plain = Instantiation { predicates: predicates.collect(), ..Instantiation::default() };
            let (fields, premise, result) = self.applied(&plain.apply(&signature.ty));
            let whole = value(&result.sort);
            let known = Term::and([premise, result.holds_of(&whole)]);
            let pairs: Vec<_> =
                fields.into_iter().zip(pattern.args().iter().cloned()).chain([(whole, pattern.clone())]).collect();
            pairs
                .iter()
                .all(|(param, field)| param.sort().matches(field.sort(), &mut sorts))
                .then(|| known.substitute(&sorts, &pairs))
        };
        known().unwrap_or(Term::bool(true))
    }
}
