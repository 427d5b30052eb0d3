//! Definitions and obligations as text.

use crate::logic::{Definition, FnId, Op, Printer, Term, Theory, prefix_name};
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
            overloads.iter().map(|overload| format!("{call} = {}\n", theory.show(&overload.body))).collect()
        }
    };
    for (what, term) in [("domain", &function.domain), ("contract", &function.contract)] {
        if !term.is_true() {
            _ = writeln!(text, "  {what}: {}", theory.show(term));
        }
    }
    text
}

/// A name for each variable of the query that has none, or shares its name with an earlier one.
pub(super) fn distinct_names(query: &Query) -> FxHashMap<Term, String> {
    let (mut names, mut counts) = (FxHashMap::default(), FxHashMap::<String, usize>::default());
    for term in [&query.goal].into_iter().chain(&query.hypotheses) {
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
    let names = distinct_names(query);
    let show = |term| Printer::new(theory).with_names(&names).term(term);
    let hypotheses = query.hypotheses.iter().flat_map(Term::conjuncts).map(|fact| format!("    {}\n", show(fact)));
    format!("{}  ⊢ {}\n", hypotheses.collect::<String>(), show(&query.goal))
}

/// With calls as `f(x, y)`, and cases as `ite` over tests and selectors.
pub fn in_paper_notation(theory: &Theory, term: &Term) -> String {
    with_variables(theory, term, FxHashMap::default())
}

/// The same, with these names for variables.
pub(super) fn with_variables(theory: &Theory, term: &Term, mut names: FxHashMap<Term, String>) -> String {
    // The printer puts parentheses around a name with a space in it.
    const SPACE: &str = "\0";
    fn name(theory: &Theory, term: &Term, names: &mut FxHashMap<Term, String>) {
        if names.contains_key(term) || *term.op() == Op::Lambda {
            return;
        }
        term.args().iter().for_each(|arg| name(theory, arg, names));
        let variant = |of: &Term, index: &u32| {
            of.datatype().map(|id| theory.datatype(id).variants[*index as usize].name.to_string())
        };
        let head = match (term.op(), term.args()) {
            (_, []) => None,
            (Op::Call(function, _), _) => {
                Some(theory.function(*function).name.to_string()).filter(|name| prefix_name(name) == *name)
            }
            (Op::Ite, _) => Some("ite".into()),
            (Op::Construct(index), _) => variant(term, index).filter(|name| name.starts_with(char::is_alphabetic)),
            (Op::Is(index), [arg]) => variant(arg, index).map(|name| match name.as_str() {
                "[]" => "isNil".into(),
                ":" => "isCons".into(),
                _ => format!("is{}", prefix_name(&name)),
            }),
            (Op::Select(index, field), [arg]) => variant(arg, index).map(|name| match name.as_str() {
                ":" => ["head", "tail"][*field as usize].into(),
                "(,)" => ["fst", "snd"][*field as usize].into(),
                _ => format!("{}.{}", prefix_name(&name), field + 1),
            }),
            _ => None,
        };
        if let Some(head) = head {
            let args: Vec<String> =
                term.args().iter().map(|arg| Printer::new(theory).with_names(names).term(arg)).collect();
            names.insert(term.clone(), format!("{head}({})", args.join(", ")).replace(' ', SPACE));
        }
    }
    name(theory, term, &mut names);
    Printer::new(theory).with_names(&names).term(term).replace(SPACE, " ")
}

/// `∀ x. f(x) = ...`, if the function has a body.
pub fn axiom(theory: &Theory, id: FnId) -> Option<String> {
    let function = theory.function(id);
    let Definition::Body(body) = &function.definition else { return None };
    let params: Vec<String> = function.params.iter().map(|param| theory.show(param)).collect();
    let binder = if params.is_empty() { String::new() } else { format!("∀ {}. ", params.join(", ")) };
    let domain = if function.domain.is_true() {
        String::new()
    } else {
        format!("{} ⇒ ", in_paper_notation(theory, &function.domain))
    };
    Some(format!(
        "{binder}{domain}{} = {}",
        in_paper_notation(theory, &theory.generic_call(id)),
        in_paper_notation(theory, body)
    ))
}
