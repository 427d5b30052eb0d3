//! The values of a Z3 model as ground terms.

use super::context::text;
use super::encode::Encoder;
use super::link::Link;
use super::problem::{ExprId, Kind};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Sort, SortHead, Term};
use indexmap::IndexSet;
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use z3_sys::*;

/// A function can be among its own results. Past this depth there is no value.
const DEEPEST: u32 = 2000;

pub struct Reader<'a> {
    encoder: &'a Encoder<'a>,
    link: &'a mut Link,
    /// The elements of each uninterpreted sort that have a number.
    elements: FxHashMap<Sort, IndexSet<Z3_ast>>,
    read: FxHashMap<(Z3_ast, Sort), Option<Term>>,
    depth: u32,
}

impl<'a> Reader<'a> {
    pub fn new(encoder: &'a Encoder<'a>, link: &'a mut Link) -> Self {
        Reader { encoder, link, elements: FxHashMap::default(), read: FxHashMap::default(), depth: 0 }
    }

    pub fn value(&mut self, expr: ExprId, sort: &Sort) -> Option<Term> {
        let value = self.evaluate(expr)?;
        self.term(value, sort)
    }

    fn evaluate(&mut self, expr: ExprId) -> Option<Z3_ast> {
        self.link.evaluate(self.link.exprs[expr])
    }

    fn term(&mut self, value: Z3_ast, sort: &Sort) -> Option<Term> {
        let key = (value, sort.clone());
        if !self.read.contains_key(&key) && self.depth < DEEPEST {
            self.read.insert(key.clone(), None);
            self.depth += 1;
            let term = self.decode(value, sort);
            self.depth -= 1;
            self.read.insert(key.clone(), term);
        }
        self.read.get(&key)?.clone()
    }

    fn decode(&mut self, value: Z3_ast, sort: &Sort) -> Option<Term> {
        let id = *self.encoder.sorts.get(sort)?;
        match &self.encoder.problem.sorts[id] {
            Kind::Bool => Some(Term::bool(unsafe { Z3_get_bool_value(self.link.context.raw, value) } == Z3_L_TRUE)),
            Kind::Int | Kind::Real => Some(Term::rational(self.number(value)?, sort.clone())),
            Kind::Data { .. } => {
                let (head, args) = self.parts(value)?;
                let variant = self.link.constructors[&id].iter().position(|known| known.build == head)? as u32;
                let sorts = self.encoder.theory.fields(sort, variant)?;
                let fields = args.into_iter().zip(&sorts).map(|(arg, sort)| self.term(arg, sort));
                Some(Term::new(Op::Construct(variant), fields.collect::<Option<_>>()?, sort.clone()))
            }
            Kind::Array(..) if *sort.head() == SortHead::Map => self.map(value, sort),
            Kind::Array(..) => self.collection(value, sort),
            Kind::Uninterpreted(_) if sort.as_fun().is_some() => self.table(value, sort),
            Kind::Uninterpreted(_) => {
                if !self.elements.contains_key(sort) {
                    let ordered = self.ordered(sort);
                    self.elements.insert(sort.clone(), ordered);
                }
                Some(Term::number(self.elements.get_mut(sort)?.insert_full(value).0, sort.clone()))
            }
        }
    }

    fn number(&self, value: Z3_ast) -> Option<BigRational> {
        let raw = self.link.context.raw;
        unsafe { Z3_is_numeral_ast(raw, value).then(|| text(Z3_get_numeral_string(raw, value))) }?.parse().ok()
    }

    fn parts(&self, value: Z3_ast) -> Option<(Z3_func_decl, Vec<Z3_ast>)> {
        let raw = self.link.context.raw;
        unsafe {
            let app = Z3_is_app(raw, value).then(|| Z3_to_app(raw, value))??;
            let args = (0..Z3_get_app_num_args(raw, app)).map(|index| Z3_get_app_arg(raw, app, index));
            Some((Z3_get_app_decl(raw, app)?, args.collect::<Option<_>>()?))
        }
    }

    /// The elements of a sort that the problem compares, from the least.
    fn ordered(&mut self, sort: &Sort) -> IndexSet<Z3_ast> {
        let encoder = self.encoder;
        let of_sort =
            encoder.ranks.iter().filter(|(expr, _)| encoder.problem.exprs[**expr].sort == encoder.sorts[sort]);
        let ranked = of_sort.filter_map(|(expr, rank)| {
            let rank = self.evaluate(*rank)?;
            Some((self.number(rank)?, self.evaluate(*expr)?))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by(|left, right| left.0.cmp(&right.0));
        ranked.into_iter().map(|(_, element)| element).collect()
    }

    /// The arguments at which the problem looks into a function or a map by `op`, with the results.
    fn rows(&mut self, value: Z3_ast, sort: &Sort, op: &Op) -> Option<Vec<(Term, Term)>> {
        let (encoder, mut rows) = (self.encoder, Vec::new());
        for (term, expr) in encoder.terms.iter().filter(|(term, _)| term.op() == op) {
            if let [whole, arg] = term.args()
                && whole.sort() == sort
                && self.evaluate(encoder.terms[whole]) == Some(value)
            {
                rows.push((self.value(encoder.terms[arg], arg.sort())?, self.value(*expr, term.sort())?));
            }
        }
        Some(rows)
    }

    fn map(&mut self, value: Z3_ast, sort: &Sort) -> Option<Term> {
        let store = |map, (key, held)| Term::new(Op::Collection(MapStore), vec![map, key, held], sort.clone());
        Some(self.rows(value, sort, &Op::Collection(MapSelect))?.into_iter().fold(self.any(sort, 8)?, store))
    }

    /// A function, by its results on the arguments that the problem gives it.
    fn table(&mut self, value: Z3_ast, sort: &Sort) -> Option<Term> {
        let (from, to) = sort.as_fun()?;
        let rows = self.rows(value, sort, &Op::Apply)?;
        let param = Term::var(0, "x", from.clone());
        let otherwise = rows.last().map(|(_, result)| result.clone()).or_else(|| self.any(to, 8))?;
        let body = rows.iter().rfold(otherwise, |rest, (arg, result)| param.equals(arg).ite(result, &rest));
        Some(Term::lambda(&param, &body))
    }

    /// Some value of a sort, of at most this depth.
    fn any(&self, sort: &Sort, depth: u32) -> Option<Term> {
        let (theory, depth) = (self.encoder.theory, depth.checked_sub(1)?);
        let build = |op, args| Some(Term::new(op, args, sort.clone()));
        match (sort.head(), sort.args()) {
            (SortHead::Bool, _) => Some(Term::bool(false)),
            (SortHead::Fun, [_, result]) => build(Op::Lambda, vec![self.any(result, depth)?]),
            (SortHead::Set, _) => build(Op::Collection(SetEmpty), Vec::new()),
            (SortHead::Bag, _) => build(Op::Collection(BagEmpty), Vec::new()),
            (SortHead::Map, [_, value]) => build(Op::Collection(MapConstant), vec![self.any(value, depth)?]),
            _ if theory.variant_count(sort) == 0 => Some(Term::number(0, sort.clone())),
            _ => {
                let variants = (0..).map_while(|variant| Some((variant, theory.fields(sort, variant)?)));
                let (variant, fields) = variants.min_by_key(|(_, fields)| (fields.contains(sort), fields.len()))?;
                build(Op::Construct(variant), fields.iter().map(|field| self.any(field, depth)).collect::<Option<_>>()?)
            }
        }
    }

    /// A set or a bag, by what it holds at the keys that it or the problem mentions.
    fn collection(&mut self, value: Z3_ast, sort: &Sort) -> Option<Term> {
        let (raw, encoder, key_sort) = (self.link.context.raw, self.encoder, sort.args().first()?);
        let mut keys = IndexSet::new();
        let (mut rest, key_id) = (value, self.link.sorts[encoder.sorts[key_sort]]);
        while let Some(&[array, key, _]) = self.parts(rest).as_ref().map(|(_, args)| &args[..]) {
            keys.extend((unsafe { Z3_get_sort(raw, key) } == Some(key_id)).then_some(key));
            rest = array;
        }
        let mentioned: Vec<&Term> = match encoder.collections.elements(sort) {
            Some(elements) => elements.collect(),
            None => encoder.terms.keys().filter(|term| term.sort() == key_sort).collect(),
        };
        keys.extend(mentioned.into_iter().filter_map(|term| self.evaluate(*encoder.terms.get(term)?)));
        let build = |op, args| Term::new(op, args, sort.clone());
        let (mut result, held) = match sort.head() {
            SortHead::Set => (build(Op::Collection(SetEmpty), Vec::new()), Sort::bool()),
            _ => (build(Op::Collection(BagEmpty), Vec::new()), Sort::int()),
        };
        for key in keys {
            let entry = self.link.evaluate(unsafe { Z3_mk_select(raw, value, key) }?)?;
            let (entry, key) = (self.term(entry, &held)?, self.term(key, key_sort)?);
            result = match sort.head() {
                _ if entry.is_false() || entry == Term::number(0, Sort::int()) => result,
                SortHead::Set => {
                    result.binary(Op::Collection(SetUnion), &build(Op::Collection(SetSingleton), vec![key]))
                }
                _ => result.binary(Op::Collection(BagUnion), &build(Op::Collection(BagSingleton), vec![key, entry])),
            };
        }
        Some(result)
    }
}
