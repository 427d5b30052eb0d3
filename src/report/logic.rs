//! Definitions and obligations as text.

use crate::logic::{Definition, FnId, Op, Printer, Term, Theory};
use crate::prove::Query;
use rustc_hash::FxHashMap;
use std::fmt::Write;

pub fn definition(theory: &Theory, id: FnId) -> String {
    let function = theory.function(id);
    let call = theory.show(&theory.generic_call(id));
    let mut text = match &function.definition {
        Definition::Uninterpreted => format!("{call} is uninterpreted\n"),
        Definition::Body(body) => format!("{call} = {}\n", theory.show(body)),
        Definition::Overloaded(overloads) => {
            overloads.iter().map(|own| format!("{call} = {}\n", theory.show(&own.body))).collect()
        }
    };
    for (what, term) in [("domain", &function.domain), ("contract", &function.contract)] {
        if !term.is_true() {
            _ = writeln!(text, "  {what}: {}", theory.show(term));
        }
    }
    text
}

/// A name for each variable of the terms that has none, or shares its name with an earlier one.
fn distinct_names<'a>(terms: impl Iterator<Item = &'a Term>) -> FxHashMap<Term, String> {
    let (mut names, mut counts) = (FxHashMap::default(), FxHashMap::<String, usize>::default());
    for term in terms {
        term.walk(&mut |part| {
            if let (Op::Var(var), false) = (part.op(), names.contains_key(part)) {
                let stem = if var.name.is_empty() { "_" } else { &var.name };
                let count = counts.entry(stem.into()).and_modify(|count| *count += 1).or_insert(1);
                let numbered = *count > 1 || var.name.is_empty();
                names.insert(part.clone(), if numbered { format!("{stem}'{count}") } else { stem.into() });
            }
        });
    }
    names
}

pub fn obligation(theory: &Theory, query: &Query) -> String {
    let names = distinct_names([&query.goal].into_iter().chain(&query.hypotheses));
    let show = |term| Printer::new(theory).with_names(&names).term(term);
    let hypotheses = query.hypotheses.iter().flat_map(Term::conjuncts).map(|fact| format!("    {}\n", show(fact)));
    format!("{}  ⊢ {}\n", hypotheses.collect::<String>(), show(&query.goal))
}
