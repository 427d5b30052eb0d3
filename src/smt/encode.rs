//! Terms into expressions. What SMT has no theory for is an uninterpreted function, with ground instances of its laws.

use super::pointwise::{Collections, is_collection};
use super::problem::{ExprId, Head, INT, Kind, Pointwise, Problem, REAL, SortId, Symbol, SymbolId};
use super::products::Products;
use crate::collection::CollectionOp::{self, *};
use crate::logic::{Numeric, Op, Sort, SortHead, Term, Theory};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// On a higher power Z3 works without counting it. Such a product is left uninterpreted.
const HIGHEST_DEGREE: u32 = 12;

/// The error says why a term has no encoding.
pub type Encoded<T> = Result<T, String>;

/// What an uninterpreted function stands for. With its signature, this identifies it.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    Op(Op),
    /// The lambdas of this shape, as a function of what they capture.
    Lambda(Term),
    /// The position of a value's constructor, where the datatype is an uninterpreted sort.
    Tag,
    /// An embedding into the reals, whose order the sort borrows. Every countable total order has one.
    Rank,
    Unrank,
    /// An embedding into the integers, as which a map holds its keys and values.
    Code,
    Decode,
}

pub struct Encoder<'a> {
    pub theory: &'a Theory,
    pub problem: Problem,
    pub sorts: FxHashMap<Sort, SortId>,
    pub terms: IndexMap<Term, ExprId, FxBuildHasher>,
    pub ranks: IndexMap<ExprId, ExprId, FxBuildHasher>,
    pub nonlinear: bool,
    pub(super) collections: Collections,
    products: Products,
    symbols: FxHashMap<(Meaning, Vec<Sort>), SymbolId>,
    tags: FxHashMap<ExprId, ExprId>,
    /// For each term that Z3 sees as a polynomial of a degree above one.
    degrees: FxHashMap<Term, u32>,
}

/// An expression with the sort that it has in the logic.
type Sorted<'s> = (ExprId, &'s Sort);

impl<'a> Encoder<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Encoder {
            theory,
            problem: Problem::new(),
            sorts: FxHashMap::default(),
            terms: IndexMap::default(),
            ranks: IndexMap::default(),
            nonlinear: false,
            collections: Collections::default(),
            products: Products::default(),
            symbols: FxHashMap::default(),
            tags: FxHashMap::default(),
            degrees: FxHashMap::default(),
        }
    }

    pub fn formula(&mut self, term: &Term) -> Encoded<ExprId> {
        if term.sort().is_bool() { self.term(term) } else { Err(self.ill_sorted(term)) }
    }

    /// A formula that is to be asserted or assumed, and not only looked up in a model.
    pub fn required(&mut self, formula: &Term) -> Encoded<ExprId> {
        let expr = self.formula(formula)?;
        self.collections.require(formula, true);
        Ok(expr)
    }

    /// Asserts a law about terms that are encoded already.
    pub(super) fn state(&mut self, law: &Term) -> Encoded<()> {
        let expr = self.formula(law)?;
        self.problem.assertions.push(expr);
        Ok(())
    }

    pub fn term(&mut self, term: &Term) -> Encoded<ExprId> {
        if let Some(expr) = self.terms.get(term) {
            return Ok(*expr);
        }
        if !term.is_closed() || !self.theory.is_well_sorted(term) {
            return Err(self.ill_sorted(term));
        }
        let expr = if *term.op() == Op::Lambda {
            let (shape, captures) = term.skeleton();
            let args = self.each(&captures)?;
            self.uninterpreted(Meaning::Lambda(shape), &args, term.sort())?
        } else if let Some(expr) = self.pointwise(term)? {
            expr
        } else {
            let args = self.each(term.args())?;
            match self.interpreted(term, &args)? {
                Some(expr) => expr,
                None => self.uninterpreted(Meaning::Op(term.op().clone()), &args, term.sort())?,
            }
        };
        self.terms.insert(term.clone(), expr);
        if self.nonlinear
            && let degree @ 2..=HIGHEST_DEGREE = self.degree(term)
        {
            self.degrees.insert(term.clone(), degree);
        }
        self.state_laws(term, expr)?;
        self.products.laws(term).iter().try_for_each(|law| self.state(law))?;
        Ok(expr)
    }

    /// Of a term whose arguments are encoded. Two literals are left as a product only when they are huge.
    fn degree(&self, term: &Term) -> u32 {
        let unknowns = term.args().iter().filter(|arg| arg.as_number().is_none());
        let degrees = unknowns.map(|arg| self.degrees.get(arg).copied().unwrap_or(1));
        match term.op() {
            Op::Mul => degrees.reduce(|left, right| left + right).unwrap_or(u32::MAX),
            Op::Add | Op::Sub | Op::Ite | Op::Div | Op::Mod | Op::Quot | Op::Rem | Op::Divide => {
                degrees.max().unwrap_or(1)
            }
            _ => 1,
        }
    }

    fn ill_sorted(&self, term: &Term) -> String {
        format!("`{}` is ill-sorted", self.theory.show(term))
    }

    fn each<'t>(&mut self, terms: &'t [Term]) -> Encoded<Vec<Sorted<'t>>> {
        terms.iter().for_each(|term| self.collections.hand_over(term.sort()));
        terms.iter().map(|term| Ok((self.term(term)?, term.sort()))).collect()
    }

    fn uninterpreted(&mut self, meaning: Meaning, args: &[Sorted], result: &Sort) -> Encoded<ExprId> {
        let sort = self.sort(result)?;
        let exprs: Vec<_> = args.iter().map(|(expr, _)| *expr).collect();
        let signature = args.iter().map(|(_, sort)| *sort).chain([result]).cloned().collect();
        let Encoder { symbols, problem, theory, .. } = self;
        let symbol = *symbols.entry((meaning, signature)).or_insert_with_key(|(meaning, _)| {
            let name = match meaning {
                Meaning::Op(Op::Var(var)) => var.name.clone(),
                Meaning::Op(Op::Call(id, _) | Op::Closure(id, ..)) => theory.function(*id).name.clone(),
                Meaning::Op(Op::Apply) => "apply".into(),
                Meaning::Op(_) => "op".into(),
                Meaning::Lambda(_) => "lambda".into(),
                Meaning::Tag => "tag".into(),
                Meaning::Rank => "rank".into(),
                Meaning::Unrank => "unrank".into(),
                Meaning::Code => "code".into(),
                Meaning::Decode => "decode".into(),
            };
            let params = exprs.iter().map(|expr| problem.exprs[*expr].sort).collect();
            problem.symbols.push(Symbol { name, params, result: sort });
            problem.symbols.len() - 1
        });
        Ok(problem.expr(Head::Symbol(symbol), &exprs, sort))
    }

    fn is_native(&self, expr: ExprId) -> bool {
        matches!(self.problem.sorts[self.problem.exprs[expr].sort], Kind::Data { .. })
    }

    fn interpreted(&mut self, term: &Term, sorted: &[Sorted]) -> Encoded<Option<ExprId>> {
        let sort = self.sort(term.sort())?;
        let args: Vec<_> = sorted.iter().map(|(expr, _)| *expr).collect();
        let numeric = term.sort().numeric();
        let head = match term.op() {
            Op::Bool(value) => Head::Bool(*value),
            Op::Number(_) if let Some(value) = term.as_number() => Head::Number(value.clone()),
            Op::Not => Head::Not,
            Op::And => Head::And,
            Op::Or => Head::Or,
            Op::Ite => Head::Ite,
            Op::Eq => Head::Eq,
            Op::Le | Op::Lt => return self.order(*term.op() == Op::Lt, sorted[0], sorted[1]).map(Some),
            Op::Add if numeric != Numeric::No => Head::Add,
            Op::Sub if numeric != Numeric::No => Head::Sub,
            Op::Mul if numeric != Numeric::No && self.degree(term) <= HIGHEST_DEGREE => {
                self.nonlinear |= term.args().iter().all(|arg| arg.as_number().is_none());
                Head::Mul
            }
            Op::Divide if matches!(numeric, Numeric::Integer | Numeric::Real) => {
                return self.division(term, sorted).map(Some);
            }
            Op::Div | Op::Mod | Op::Quot | Op::Rem if numeric == Numeric::Integer => {
                return self.division(term, sorted).map(Some);
            }
            Op::Convert if sorted[0].1.numeric() == Numeric::Integer => match numeric {
                Numeric::Integer => return Ok(Some(args[0])),
                Numeric::Real | Numeric::Either => Head::ToReal,
                Numeric::No => return Ok(None),
            },
            Op::Construct(variant) if matches!(self.problem.sorts[sort], Kind::Data { .. }) => {
                Head::Construct(*variant)
            }
            Op::Select(variant, field) if self.is_native(args[0]) => Head::Field(*variant, *field),
            Op::Is(variant) if self.is_native(args[0]) => Head::Is(*variant),
            Op::Is(variant) => {
                let sides = [self.tag(sorted[0])?, self.problem.integer(*variant)];
                return Ok(Some(self.problem.test(Head::Eq, &sides)));
            }
            Op::Collection(MapConstant | MapStore | MapSelect) => return self.map(term, sorted).map(Some),
            Op::Collection(op) => return Ok(self.collection(*op, &args, sort)),
            _ => return Ok(None),
        };
        Ok(Some(self.problem.expr(head, &args, sort)))
    }

    fn collection(&mut self, op: CollectionOp, args: &[ExprId], sort: SortId) -> Option<ExprId> {
        let problem = &mut self.problem;
        let (head, args) = match op {
            SetEmpty => (Head::Constant, vec![problem.test(Head::Bool(false), &[])]),
            BagEmpty => (Head::Constant, vec![problem.integer(0)]),
            SetSingleton => {
                let present = problem.test(Head::Bool(true), &[]);
                (Head::Store, vec![self.collection(SetEmpty, &[], sort)?, args[0], present])
            }
            BagSingleton => {
                let zero = problem.integer(0);
                let positive = problem.test(Head::Le, &[zero, args[1]]);
                let count = problem.like(Head::Ite, &[positive, args[1], zero]);
                (Head::Store, vec![self.collection(BagEmpty, &[], sort)?, args[0], count])
            }
            SetUnion => (Head::Pointwise(Pointwise::Or), args.to_vec()),
            SetIntersection => (Head::Pointwise(Pointwise::And), args.to_vec()),
            SetDifference => (Head::Pointwise(Pointwise::AndNot), args.to_vec()),
            BagUnion => (Head::Pointwise(Pointwise::Add), args.to_vec()),
            BagUnionMax => (Head::Pointwise(Pointwise::Max), args.to_vec()),
            BagInterMin => (Head::Pointwise(Pointwise::Min), args.to_vec()),
            MapConstant | MapSelect | MapStore | SetMember | SetSubset | BagCount | BagSubset => return None,
        };
        Some(self.problem.expr(head, &args, sort))
    }

    /// A map is an array from codes to codes. An array of its own keys and values would equal any other that agrees
    /// with it at each key, though `Data.Map.empty` is not `singleton () ()`.
    fn map(&mut self, term: &Term, args: &[Sorted]) -> Encoded<ExprId> {
        let sort = self.sort(term.sort())?;
        let mut exprs = Vec::new();
        for (position, arg) in args.iter().enumerate() {
            let is_map = position == 0 && *term.op() != Op::Collection(MapConstant);
            exprs.push(if is_map || position == 1 && *arg.1 == Sort::int() { arg.0 } else { self.code(*arg)? });
        }
        Ok(match term.op() {
            Op::Collection(MapConstant) => self.problem.expr(Head::Constant, &exprs, sort),
            Op::Collection(MapStore) => self.problem.expr(Head::Store, &exprs, sort),
            _ => {
                let code = self.problem.expr(Head::Select, &exprs, INT);
                self.uninterpreted(Meaning::Decode, &[(code, &Sort::int())], term.sort())?
            }
        })
    }

    fn code(&mut self, value: Sorted) -> Encoded<ExprId> {
        let code = self.uninterpreted(Meaning::Code, &[value], &Sort::int())?;
        let back = self.uninterpreted(Meaning::Decode, &[(code, &Sort::int())], value.1)?;
        self.problem.assert(Head::Eq, &[back, value.0]);
        Ok(code)
    }

    fn order(&mut self, strict: bool, left: Sorted, right: Sorted) -> Encoded<ExprId> {
        if left.1.is_bool() {
            let sides = [self.problem.test(Head::Not, &[left.0]), right.0];
            return Ok(self.problem.test(if strict { Head::And } else { Head::Or }, &sides));
        }
        let sides = match left.1.numeric() {
            Numeric::No => [self.rank(left)?, self.rank(right)?],
            _ => [left.0, right.0],
        };
        Ok(self.problem.test(if strict { Head::Lt } else { Head::Le }, &sides))
    }

    fn rank(&mut self, value: Sorted) -> Encoded<ExprId> {
        if let Some(rank) = self.ranks.get(&value.0) {
            return Ok(*rank);
        }
        let real = Sort::new(SortHead::Real, Vec::new());
        let rank = self.uninterpreted(Meaning::Rank, &[value], &real)?;
        let back = self.uninterpreted(Meaning::Unrank, &[(rank, &real)], value.1)?;
        self.problem.assert(Head::Eq, &[back, value.0]);
        self.ranks.insert(value.0, rank);
        Ok(rank)
    }

    /// Haskell's divisions in terms of SMT's, which agree with them when no operand is negative.
    fn division(&mut self, term: &Term, sorted: &[Sorted]) -> Encoded<ExprId> {
        let (top, bottom) = (sorted[0].0, sorted[1].0);
        self.nonlinear |= term.args()[1].as_number().is_none();
        let unspecified = self.uninterpreted(Meaning::Op(term.op().clone()), sorted, term.sort())?;
        let zero = self.term(&Term::number(0, term.sort().clone()))?;
        let problem = &mut self.problem;
        let result = if problem.exprs[top].sort == REAL {
            problem.like(Head::Divide, &[top, bottom])
        } else {
            let head = || if matches!(term.op(), Op::Mod | Op::Rem) { Head::Mod } else { Head::Div };
            let truncates = matches!(term.op(), Op::Quot | Op::Rem);
            let divisor = match term.args()[1].as_number() {
                _ if truncates => bottom,
                Some(value) => problem.expr(Head::Number(-value), &[], INT),
                None => problem.like(Head::Sub, &[zero, bottom]),
            };
            let negated = problem.like(Head::Sub, &[zero, top]);
            let mut mirrored = problem.like(head(), &[negated, divisor]);
            if truncates || *term.op() == Op::Mod {
                mirrored = problem.like(Head::Sub, &[zero, mirrored]);
            }
            let plain = problem.like(head(), &[top, bottom]);
            let is_plain = problem.test(Head::Le, &[zero, if truncates { top } else { bottom }]);
            problem.like(Head::Ite, &[is_plain, plain, mirrored])
        };
        let by_zero = problem.test(Head::Eq, &[bottom, zero]);
        Ok(problem.like(Head::Ite, &[by_zero, unspecified, result]))
    }

    /// The position of the constructor of a value that is built, from its own fields, by one of them.
    fn tag(&mut self, value: Sorted) -> Encoded<ExprId> {
        if let Some(tag) = self.tags.get(&value.0) {
            return Ok(*tag);
        }
        let tag = self.uninterpreted(Meaning::Tag, &[value], &Sort::int())?;
        let mut cases = Vec::new();
        for (variant, sorts) in (0..).zip(self.variants(value.1)) {
            let mut fields = Vec::new();
            for (field, sort) in (0..).zip(&sorts) {
                fields.push((self.uninterpreted(Meaning::Op(Op::Select(variant, field)), &[value], sort)?, sort));
            }
            let rebuilt = self.uninterpreted(Meaning::Op(Op::Construct(variant)), &fields, value.1)?;
            let position = self.problem.integer(variant);
            let both = [[tag, position], [value.0, rebuilt]].map(|sides| self.problem.test(Head::Eq, &sides));
            cases.push(self.problem.test(Head::And, &both));
        }
        self.problem.assert(Head::Or, &cases);
        self.tags.insert(value.0, tag);
        Ok(tag)
    }

    fn state_laws(&mut self, term: &Term, expr: ExprId) -> Encoded<()> {
        let argument = [(expr, term.sort())];
        match (term.op(), term.args()) {
            (Op::Construct(variant), fields) if !self.is_native(expr) => {
                let sides =
                    [self.uninterpreted(Meaning::Tag, &argument, &Sort::int())?, self.problem.integer(*variant)];
                self.problem.assert(Head::Eq, &sides);
                for (index, field) in (0..).zip(fields) {
                    let read = self.uninterpreted(Meaning::Op(Op::Select(*variant, index)), &argument, field.sort())?;
                    self.problem.assert(Head::Eq, &[read, self.terms[field]]);
                }
            }
            (Op::Select(..), [value]) if !self.is_native(self.terms[value]) => {
                self.tag((self.terms[value], value.sort()))?;
            }
            (Op::Cast, [value]) if self.theory.survives(value.sort(), term.sort()) => {
                let back = self.uninterpreted(Meaning::Op(Op::Cast), &argument, value.sort())?;
                self.problem.assert(Head::Eq, &[back, self.terms[value]]);
            }
            _ => {}
        }
        let is_unknown = matches!(self.problem.exprs[expr].head, Head::Symbol(_) | Head::Field(..));
        if is_unknown && is_collection(term.sort()) && *term.sort().head() == SortHead::Bag {
            self.collections.note_unknown_bag(term.sort(), expr);
        }
        Ok(())
    }
}
