//! The content of a query: its formulas, and every definition, contract and datatype that they can reach.
//! Names and ids are replaced by the order in which they occur, so an edit elsewhere changes nothing.

use crate::logic::{DatatypeId, Definition, FnId, Op, Sort, SortHead, SortVar, Stage, Term, Theory, Var};
use crate::prove::{Budget, Query};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

pub type Key = [u8; 20];

/// What has one identity across definitions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Function(FnId),
    Datatype(DatatypeId),
    SortVar(u64),
    Tag(u64),
}

/// The hash of one definition by itself, and the symbols that it numbers.
struct Part {
    hash: blake3::Hash,
    symbols: Vec<Symbol>,
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    terms: FxHashMap<Term, u32>,
    sorts: FxHashMap<Sort, u32>,
    vars: IndexSet<Var, FxBuildHasher>,
    symbols: IndexSet<Symbol, FxBuildHasher>,
}

impl Hasher for Writer {
    fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.bytes.len() as u64
    }
}

impl Writer {
    fn symbol(&mut self, symbol: Symbol) {
        (self.symbols.insert_full(symbol).0 as u32).hash(self);
    }

    fn sort_var(&mut self, var: &SortVar) {
        self.symbol(Symbol::SortVar(var.id));
        (var.numeric, var.is_quantified()).hash(self);
    }

    fn sort(&mut self, sort: &Sort) {
        let seen = self.sorts.get(sort).copied();
        seen.hash(self);
        if seen.is_none() {
            std::mem::discriminant(sort.head()).hash(self);
            match sort.head() {
                SortHead::Data(id) => self.symbol(Symbol::Datatype(*id)),
                SortHead::Var(var) => self.sort_var(var),
                _ => {}
            }
            self.list(sort.args(), Self::sort);
            self.sorts.insert(sort.clone(), self.sorts.len() as u32);
        }
    }

    fn term(&mut self, term: &Term) {
        let seen = self.terms.get(term).copied();
        seen.hash(self);
        if seen.is_some() {
            return;
        }
        std::mem::discriminant(term.op()).hash(self);
        match term.op() {
            Op::Var(var) => self.vars.insert_full(var.clone()).0.hash(self),
            Op::Unspecified(tag) => self.symbol(Symbol::Tag(*tag)),
            Op::Call(function, sorts) | Op::Closure(function, sorts, _) => {
                self.symbol(Symbol::Function(*function));
                self.list(sorts, Self::sort);
            }
            other => other.hash(self),
        }
        self.sort(term.sort());
        self.list(term.args(), Self::term);
        self.terms.insert(term.clone(), self.terms.len() as u32);
    }

    fn list<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, &T)) {
        (items.len() as u32).hash(self);
        items.iter().for_each(|item| each(self, item));
    }

    fn into_part(self) -> Part {
        Part { hash: blake3::hash(&self.bytes), symbols: self.symbols.into_iter().collect() }
    }
}

pub struct Digests<'a> {
    theory: &'a Theory,
    functions: Vec<OnceLock<Part>>,
    datatypes: Vec<OnceLock<Part>>,
}

impl<'a> Digests<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let empty = |count| std::iter::repeat_with(OnceLock::new).take(count).collect();
        Digests { theory, functions: empty(theory.functions.len()), datatypes: empty(theory.datatypes.len()) }
    }

    pub fn of_query(&self, engine: impl Hash, query: &Query) -> Key {
        let Query { hypotheses, goal, stage, lemmas, extensional, ple, budget, trace: _, rogue: _ } = query;
        let mut writer = Writer::default();
        let work = if let Budget::Work(percent) = budget { Some(percent) } else { None };
        (true, engine, extensional, work, ple.enabled, ple.fuel, ple.undecided_guards).hash(&mut writer);
        writer.term(goal);
        [hypotheses, &ple.written].into_iter().for_each(|terms| writer.list(terms, Writer::term));
        writer.list(lemmas, |writer, lemma| {
            writer.term(&lemma.fact);
            [&lemma.vars, &lemma.triggers].into_iter().for_each(|terms| writer.list(terms, Writer::term));
        });
        self.close(writer, *stage)
    }

    pub fn of_implication(&self, stage: Stage, hypotheses: &[Term], candidates: &[Term]) -> Key {
        let mut writer = Writer::default();
        false.hash(&mut writer);
        [hypotheses, candidates].into_iter().for_each(|terms| writer.list(terms, Writer::term));
        self.close(writer, stage)
    }

    /// Adds all that the writer's symbols reach.
    fn close(&self, mut writer: Writer, stage: Stage) -> Key {
        let marked = self.theory.marker.as_ref().map_or(&[][..], |marker| &marker.heads);
        marked.iter().filter(|head| !matches!(head, SortHead::Data(_))).for_each(|head| head.hash(&mut writer));
        let mut next = 0;
        while let Some(&symbol) = writer.symbols.get_index(next) {
            next += 1;
            let part = match symbol {
                Symbol::Function(id) => {
                    let function = self.theory.function(id);
                    (stage >= function.defined_from, stage >= function.contract_from).hash(&mut writer);
                    self.functions[id.0 as usize].get_or_init(|| self.function(id))
                }
                Symbol::Datatype(id) => self.datatypes[id.0 as usize].get_or_init(|| self.datatype(id)),
                Symbol::SortVar(_) | Symbol::Tag(_) => continue,
            };
            writer.write(part.hash.as_bytes());
            part.symbols.iter().for_each(|&symbol| writer.symbol(symbol));
        }
        let mut key = Key::default();
        blake3::Hasher::new().update(&writer.bytes).finalize_xof().fill(&mut key);
        key
    }

    fn function(&self, id: FnId) -> Part {
        let (function, mut writer) = (self.theory.function(id), Writer::default());
        (
            function.measure,
            function.eager,
            function.on_demand,
            self.theory.is_marker(&self.theory.generic_call(id)),
            std::mem::discriminant(&function.definition),
        )
            .hash(&mut writer);
        writer.list(&function.sort_params, Writer::sort_var);
        writer.list(&function.params, Writer::term);
        writer.sort(&function.result);
        [&function.domain, &function.contract].into_iter().for_each(|term| writer.term(term));
        match &function.definition {
            Definition::Uninterpreted => {}
            Definition::Body(body) => writer.term(body),
            Definition::Overloaded(overloads) => writer.list(overloads, |writer, overload| {
                writer.list(&overload.sorts, Writer::sort);
                writer.term(&overload.body);
            }),
        }
        writer.into_part()
    }

    fn datatype(&self, id: DatatypeId) -> Part {
        let (datatype, mut writer) = (self.theory.datatype(id), Writer::default());
        writer.list(&datatype.params, Writer::sort_var);
        self.theory.marker.as_ref().map(|marker| marker.heads.contains(&SortHead::Data(id))).hash(&mut writer);
        writer.list(&datatype.variants, |writer, variant| {
            writer.list(&variant.fields, Writer::sort);
            writer.list(variant.demand.as_slice(), |writer, demand| {
                writer.list(&demand.fields, Writer::term);
                writer.term(&demand.formula);
                demand.is_complete.hash(writer);
            });
        });
        writer.into_part()
    }
}
