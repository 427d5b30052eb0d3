//! The values of a rogue model: the finite ones, the parts of chains, and constructors over those. A constructor applied
//! to the fields of a part gives that part, so constructors stay injective and each value has one form.

use super::value::{Case, Head, Value, at_most, int};
use crate::logic::{Numeric, Op, Sort, Term, Theory};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Chains run along at most this many of a datatype's recursive fields.
const MOST_LINKS: usize = 4;
const CHAINS_PER_LINK: usize = 2;
/// The search does not start with more unknowns than this.
const MOST_UNKNOWNS: usize = 1500;

/// How a number or a Boolean may depend on the index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    Constant,
    Affine,
    /// With period two.
    Periodic,
}

/// A value that depends on an index.
#[derive(Clone)]
pub struct Template {
    pub start: Value,
    pub change: Change,
}

#[derive(Clone)]
pub enum Change {
    None,
    /// If this holds and it starts as a chain, it is the chain's part at the index.
    Advances(Term),
    /// A choice among a few slopes keeps the problem linear.
    Slopes(Vec<(Term, i64)>),
    /// What it is at odd indices.
    Odd(Term),
}

pub struct Chain {
    pub variant: u32,
    /// The field without a template holds the next part.
    fields: Vec<Option<Template>>,
}

pub struct Universe<'a> {
    pub theory: &'a Theory,
    pub growth: Growth,
    pub unknowns: Vec<Term>,
    chains: FxHashMap<Sort, Rc<[Chain]>>,
    split: FxHashMap<Sort, bool>,
}

impl Template {
    pub fn at(&self, index: &Term) -> Value {
        match (&self.change, &self.start) {
            (Change::Advances(advances), start) => {
                let moved = |case: &Case| match case.head {
                    Head::Chain(_) => Case { fields: vec![Value::Plain(advances.ite(index, &int(0)))], ..case.clone() },
                    Head::Variant(_) => case.clone(),
                };
                Value::Split(start.cases().iter().map(moved).collect())
            }
            (Change::Slopes(slopes), Value::Plain(start)) => {
                let rise = slopes
                    .iter()
                    .fold(int(0), |rest, (chosen, slope)| chosen.ite(&int(*slope).binary(Op::Mul, index), &rest));
                Value::Plain(start.binary(Op::Add, &rise))
            }
            (Change::Odd(odd), Value::Plain(even)) => {
                Value::Plain(index.binary(Op::Mod, &int(2)).equals(&int(0)).ite(even, odd))
            }
            (_, start) => start.clone(),
        }
    }
}

impl Chain {
    pub fn fields(&self, number: usize, index: &Term) -> Vec<Value> {
        let next = || Value::single(Head::Chain(number), vec![Value::Plain(index.binary(Op::Add, &int(1)))]);
        self.fields.iter().map(|field| field.as_ref().map_or_else(next, |template| template.at(index))).collect()
    }
}

impl<'a> Universe<'a> {
    pub fn new(theory: &'a Theory, growth: Growth) -> Self {
        Universe { theory, growth, unknowns: Vec::new(), chains: FxHashMap::default(), split: FxHashMap::default() }
    }

    fn variants(&self, sort: &Sort) -> Vec<(u32, Vec<Sort>)> {
        (0..).map_while(|variant| Some((variant, self.theory.fields(sort, variant)?))).collect()
    }

    pub fn has_chains(&self, sort: &Sort) -> bool {
        self.variants(sort).iter().any(|(_, fields)| fields.contains(sort))
    }

    /// Whether a chain may be somewhere inside a value of this sort. Where that is too deep to see, it may.
    pub fn is_split(&mut self, sort: &Sort) -> bool {
        fn may_hold(universe: &Universe, sort: &Sort, depth: u32) -> bool {
            let mut inside =
                universe.variants(sort).into_iter().flat_map(|(_, all)| all).chain(sort.args().iter().cloned());
            let is_leaf = sort.as_fun().is_some();
            !is_leaf
                && (universe.has_chains(sort)
                    || inside.any(|inner| depth == 0 || may_hold(universe, &inner, depth - 1)))
        }
        if !self.split.contains_key(sort) {
            self.split.insert(sort.clone(), may_hold(self, sort, 4));
        }
        self.split[sort]
    }

    pub fn unknown(&mut self, sort: &Sort) -> Term {
        let unknown = Term::var(self.unknowns.len() as u64, "?", sort.clone());
        self.unknowns.push(unknown.clone());
        unknown
    }

    /// An unknown value with up to `depth` constructors above its leaves, which are chains only if `infinite`.
    /// It is absent if there is no such value, and there is none if templates do not cover the sort.
    pub fn value(&mut self, sort: &Sort, depth: u32, infinite: bool) -> Option<Value> {
        if sort.as_fun().is_some() {
            // All functions of one sort are the same function.
            return Some(Value::Plain(Term::var(0, "_", sort.clone())));
        }
        if !self.is_split(sort) {
            return Some(Value::Plain(self.unknown(sort)));
        }
        if self.theory.variant_count(sort) == 0 || self.unknowns.len() > MOST_UNKNOWNS {
            return None;
        }
        let chains = if infinite { self.chains(sort)?.len() } else { 0 };
        let mut options: Vec<_> =
            (0..chains).map(|chain| Value::single(Head::Chain(chain), vec![Value::Plain(int(0))])).collect();
        for (variant, sorts) in self.variants(sort) {
            if depth > 0 || !sorts.iter().any(|field| self.is_split(field)) {
                let fields = sorts.iter().map(|field| self.value(field, depth.saturating_sub(1), infinite));
                let fields = fields.collect::<Option<Vec<_>>>()?;
                // The chains among these fields are at index 0, so the fields are not those of a part.
                options.extend(
                    (!fields.iter().any(Value::is_absent)).then(|| Value::single(Head::Variant(variant), fields)),
                );
            }
        }
        let choose = |rest, option| Value::choose(&self.unknown(&Sort::bool()), &option, &rest);
        Some(options.into_iter().reduce(choose).unwrap_or_else(Value::absent))
    }

    pub fn template(&mut self, sort: &Sort, infinite: bool, growth: Growth) -> Option<Template> {
        let start = self
            .value(sort, u32::from(infinite || !self.has_chains(sort)), infinite)
            .filter(|start| !start.is_absent())?;
        let change = match growth {
            _ if infinite && self.has_chains(sort) => Change::Advances(self.unknown(&Sort::bool())),
            Growth::Affine if *sort == Sort::int() => {
                Change::Slopes([2, -2, 1, -1].map(|slope| (self.unknown(&Sort::bool()), slope)).into())
            }
            Growth::Periodic if sort.is_bool() || sort.numeric() != Numeric::No => Change::Odd(self.unknown(sort)),
            _ => Change::None,
        };
        Some(Template { start, change })
    }

    /// The other fields of a chain are finite, which keeps the values acyclic and the chains apart.
    pub fn chains(&mut self, sort: &Sort) -> Option<Rc<[Chain]>> {
        if !self.chains.contains_key(sort) {
            let variants = self.variants(sort);
            let links =
                variants.iter().flat_map(|(variant, all)| (0..all.len()).map(move |link| (*variant, all, link)));
            let links: Vec<_> = links.filter(|(_, all, link)| all[*link] == *sort).take(MOST_LINKS).collect();
            let mut chains = Vec::new();
            for (variant, sorts, link) in links.repeat(CHAINS_PER_LINK) {
                let mut fields = Vec::new();
                for (position, field) in sorts.iter().enumerate() {
                    fields.push(if position == link {
                        None
                    } else {
                        Some(self.template(field, false, self.growth)?)
                    });
                }
                chains.push(Chain { variant, fields });
            }
            self.chains.insert(sort.clone(), chains.into());
        }
        self.chains.get(sort).cloned()
    }

    pub fn construct(&mut self, sort: &Sort, variant: u32, fields: Vec<Value>) -> Option<Value> {
        let mut value = Value::single(Head::Variant(variant), fields.clone());
        for (number, chain) in self.chains(sort)?.iter().enumerate().filter(|(_, chain)| chain.variant == variant) {
            let next = fields.get(chain.fields.iter().position(Option::is_none)?)?;
            let Some((.., after)) = next.parts().find(|(chain, ..)| *chain == number) else { continue };
            let index = after.binary(Op::Sub, &int(1));
            let agree =
                chain.fields(number, &index).into_iter().zip(&fields).map(|(expected, field)| expected.equals(field));
            let is_part = Term::and(agree.chain([at_most(&int(0), &index)]));
            value = Value::choose(&is_part, &Value::single(Head::Chain(number), vec![Value::Plain(index)]), &value);
        }
        Some(value)
    }

    /// The cases of a value that have this constructor, be they parts of chains or not.
    pub fn destruct(&mut self, sort: &Sort, variant: u32, value: &Value) -> Option<Vec<(Term, Vec<Value>)>> {
        let chains = self.chains(sort)?;
        let built = value.cases().iter().filter(|case| case.head == Head::Variant(variant));
        let parts = value.parts().filter(|(chain, ..)| chains[*chain].variant == variant);
        let parts = parts.map(|(chain, guard, index)| (guard.clone(), chains[chain].fields(chain, index)));
        Some(built.map(|case| (case.guard.clone(), case.fields.clone())).chain(parts).collect())
    }
}
