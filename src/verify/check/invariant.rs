//! Invariants: proved by induction over the constructors, and then known of every value of their type.

use super::{Blame, Checker};
use crate::core::{ConId, Def, Head, Invariant, Repr, Trust, Type};
use crate::logic::{Op, Sort, SortVar, Term};
use crate::source::Span;
use crate::verify::analysis::Subject;
use crate::verify::failure::Reason;
use crate::verify::finding::Assumption;
use crate::verify::reflect::Symbols;
use crate::verify::rtype::{Clause, RType, Shape};
use crate::verify::scope::Known;
use crate::verify::signature::types_of;

impl Checker<'_, '_> {
    pub(super) fn assume_invariants(&mut self, term: &Term, ty: &RType, induction: bool) {
        self.invariants_of(term, ty, induction).into_iter().for_each(|fact| self.assume(fact));
    }

    /// With `induction`, the invariants of the current module count as proved.
    fn invariants_of(&mut self, term: &Term, ty: &RType, induction: bool) -> Vec<Term> {
        let mut facts = Vec::new();
        let (graph, datatypes, owner) = (&self.symbols.graph, &self.symbols.datatypes, self.owner);
        for known in &self.verifier.scope(owner.module()).invariants {
            let usable = || match induction {
                true => {
                    known.subject.module() == owner.module()
                        && !known.invariant.using
                        && self.is_independent(known.subject)
                }
                false if self.unbuilt && datatypes.has_unbuilt_values(&known.invariant.ty) => false,
                false => graph.stage(known.subject) < graph.stage(owner),
            };
            if let Some(clauses) = clauses_for(self.symbols, known, ty).filter(|_| usable()) {
                facts.extend(clauses.iter().map(|clause| clause.at(term)));
                self.finding().uses(known.subject);
            }
        }
        facts
    }

    /// Whether the proof of `other` can rest on the current invariant only by induction, and not through
    /// a function that is checked between the two.
    fn is_independent(&self, other: Subject) -> bool {
        let (program, graph) = (self.symbols.program, &self.symbols.graph);
        let is_proved = |subject: Subject| match subject {
            Subject::Global(id) => {
                let global = program.global(id);
                global.spec.is_some() || global.marks.implements.is_some() || !graph.group(subject).structural
            }
            _ => false,
        };
        graph
            .closure([other])
            .into_iter()
            .all(|subject| graph.stage(subject) < graph.stage(self.owner) || !is_proved(subject))
    }

    pub(super) fn require_usings(&mut self, term: &Term, ty: &RType, span: Span) {
        for known in self.verifier.scope(self.owner.module()).invariants.iter().filter(|known| known.invariant.using) {
            let Some(clauses) = clauses_for(self.symbols, known, ty) else { continue };
            self.scoped(|this| {
                this.recursive_fields(term, ty).into_iter().for_each(|field| this.assume_of_parts(field, ty));
                clauses
                    .iter()
                    .for_each(|clause| this.require(clause, term, &Blame { reason: Reason::Invariant, span }));
            });
        }
    }

    /// The arguments of a constructor that are declared at its own type.
    fn recursive_fields<'t>(&self, built: &'t Term, ty: &RType) -> Vec<&'t Term> {
        let (Op::Construct(index), Shape::App { head: Head::Data(id), .. }) = (built.op(), &*ty.shape) else {
            return Vec::new();
        };
        let positions = self.recursive_positions(ConId(*id, *index));
        positions.into_iter().filter_map(|position| built.args().get(position)).collect()
    }

    fn recursive_positions(&self, con: ConId) -> Vec<usize> {
        let (data, fields) = (self.symbols.program.data(con.0), &self.symbols.program.constructor(con).fields);
        let itself = Type::data(con.0, types_of(&data.params));
        (0..fields.len()).filter(|position| fields[*position] == itself).collect()
    }

    /// What a match on the value would show: its fields of the same type meet the invariants too.
    fn assume_of_parts(&mut self, value: &Term, ty: &RType) {
        let (symbols, Shape::App { head: Head::Data(id), .. }) = (self.symbols, &*ty.shape) else { return };
        for con in (0..symbols.program.data(*id).constructors.len() as u32).map(|index| ConId(*id, index)) {
            for position in self.recursive_positions(con) {
                let part = symbols.select(con, position, value, value.sort());
                for fact in self.invariants_of(&part, ty, false) {
                    self.assume(symbols.is(con, value).implies(&fact));
                }
            }
        }
    }

    pub(super) fn check_invariant(&mut self, invariant: &Invariant) {
        let (symbols, owner) = (self.symbols, self.owner);
        let known = self.verifier.scope(owner.module()).invariants.iter().find(|known| known.subject == owner);
        let Some(known) = known else { return };
        let claim = match &known.ty {
            Ok(claim) => claim,
            Err(error) => return self.unsupported(error),
        };
        if invariant.using {
            return self.trust(Trust::Using, invariant.span);
        }
        // Nothing can be proved of a type without constructors, or of a measure without equations.
        let data = invariant.ty.as_data().map(|(id, _)| (id, symbols.program.data(id)));
        let mut opaque = data.is_some_and(|(_, data)| data.repr == Repr::Abstract);
        opaque |= symbols.graph.closure([owner]).iter().any(|subject| match subject {
            Subject::Global(id) => {
                matches!(symbols.program.global(*id).def, Def::Opaque | Def::Method { prim: None, .. })
            }
            _ => false,
        });
        self.waiver = opaque.then(|| Assumption::new(Trust::Invariant, invariant.span));
        let plain = claim.erased();
        let whole = self.arbitrary("v", &plain);
        match data.filter(|(_, data)| data.repr == Repr::Algebraic) {
            None => self.subtype(&whole, claim, &Blame { reason: Reason::Invariant, span: invariant.span }),
            Some((id, data)) => {
                for (index, con) in data.constructors.iter().enumerate() {
                    self.scoped(|this| {
                        let fields = this.open(&whole, &invariant.ty, ConId(id, index as u32), &con.existentials, &[]);
                        fields.iter().for_each(|field| this.assume_invariants(&field.term, &field.ty, true));
                        this.subtype(&whole, claim, &Blame { reason: Reason::Invariant, span: invariant.span });
                    });
                }
            }
        }
        self.waiver = None;
    }
}

/// What the invariant says of values of `ty`, if it is about them. Types are matched, as several share a sort.
fn clauses_for(symbols: &Symbols, known: &Known, ty: &RType) -> Option<Vec<Clause>> {
    fn same_heads(pattern: &Type, ty: &RType) -> bool {
        match (pattern, &*ty.shape) {
            (Type::App(Head::Var(_), _), _) => true,
            (Type::App(head, patterns), Shape::App { head: actual, args, .. }) => {
                head == actual && patterns.iter().zip(args).all(|(pattern, arg)| same_heads(pattern, arg))
            }
            _ => false,
        }
    }
    let mut sorts: Vec<(SortVar, Sort)> = Vec::new();
    let fits = same_heads(&known.invariant.ty, ty) && symbols.sort(&known.invariant.ty).matches(&ty.sort, &mut sorts);
    let clauses = known.ty.as_ref().ok().filter(|_| fits)?.clauses.iter();
    Some(clauses.map(|clause| Clause { formula: clause.formula.substitute(&sorts, &[]), ..*clause }).collect())
}
