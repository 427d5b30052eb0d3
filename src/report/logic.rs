//! Definitions and obligations as text.

use crate::logic::{Definition, FnId, Term, Theory};
use crate::prove::Query;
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

pub fn obligation(theory: &Theory, query: &Query) -> String {
    let hypotheses =
        query.hypotheses.iter().flat_map(Term::conjuncts).map(|fact| format!("    {}\n", theory.show(fact)));
    format!("{}  ⊢ {}\n", hypotheses.collect::<String>(), theory.show(&query.goal))
}
