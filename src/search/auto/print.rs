//! Proofs as Haskell.

use super::normal::{mentions, variables};
use super::{Clause, Source};
use crate::core::GlobalId;
use crate::logic::{Printer, Sort, SortHead, Term};
use crate::verify::{Theorem, Verifier};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

struct Writer<'a, 'p> {
    verifier: &'a Verifier<'p>,
    facts: &'a [(Theorem, Source)],
    /// The new lemmas that have been called, with their names.
    lemmas: IndexMap<usize, String>,
    stem: String,
    taken: &'a dyn Fn(&str) -> bool,
}

pub(super) fn proof(
    verifier: &Verifier,
    id: GlobalId,
    facts: &[(Theorem, Source)],
    clauses: &[Clause],
    taken: &dyn Fn(&str) -> bool,
) -> String {
    let (program, theory) = (verifier.program(), verifier.theory());
    let global = program.global(id);
    let stem =
        if global.name.starts_with(char::is_alphabetic) { format!("{}Lemma", global.name) } else { "lemma".into() };
    let mut writer = Writer { verifier, facts, lemmas: IndexMap::new(), stem, taken };
    let mut text = writer.clauses(&prefix(&global.name), clauses);
    let mut next = 0;
    while let Some((&index, name)) = writer.lemmas.get_index(next) {
        let (name, (theorem, Source::Found(clauses))) = (name.clone(), &facts[index]) else { break };
        let names = writer.names(&theorem.vars);
        let sort = |var: &Term| {
            if var.sort().as_fun().is_some() {
                format!("({})", theory.show_sort(var.sort()))
            } else {
                theory.show_sort(var.sort())
            }
        };
        let plain: String = theorem.vars.iter().map(|var| format!("{} -> ", sort(var))).collect();
        let refined: String = theorem.vars.iter().map(|var| format!("{}:{} -> ", names[var], sort(var))).collect();
        let needed = global.scheme.context.iter().filter(|own| {
            own.args.iter().all(|arg| theorem.vars.iter().any(|var| contains(var.sort(), &verifier.sort(arg))))
        });
        let context: Vec<String> = needed
            .map(|own| format!("{} {}", program.class(own.class).name, program.show_type(&own.args[0])))
            .collect();
        let context = if context.is_empty() { String::new() } else { format!("({}) => ", context.join(", ")) };
        let claim = Printer::new(theory).with_names(&names).term(&theorem.claim);
        text += &format!(
            "\n\n{{-@ {name} :: {refined}{{ {claim} }} @-}}\n{name} :: {context}{plain}()\n{}",
            writer.clauses(&name, clauses)
        );
        next += 1;
    }
    text
}

fn contains(sort: &Sort, part: &Sort) -> bool {
    sort == part || sort.args().iter().any(|arg| contains(arg, part))
}

fn prefix(name: &str) -> String {
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') { name.into() } else { format!("({name})") }
}

impl Writer<'_, '_> {
    /// Short names that hide no function.
    fn names(&self, vars: &[Term]) -> FxHashMap<Term, String> {
        let (theory, mut names) = (self.verifier.theory(), FxHashMap::<Term, String>::default());
        for var in vars {
            let stems = match var.sort().head() {
                SortHead::Fun => ["f", "g", "h"],
                SortHead::Data(_) if !var.sort().args().is_empty() => ["xs", "ys", "zs"],
                _ => ["x", "y", "z"],
            };
            let mut all = (0..)
                .flat_map(|round| stems.map(|stem| if round == 0 { stem.into() } else { format!("{stem}{round}") }));
            let is_free = |name: &String| {
                names.values().all(|own| own != name) && theory.functions.iter().all(|own| own.name != *name)
            };
            let name = all.find(is_free).unwrap_or_default();
            names.insert(var.clone(), name);
        }
        names
    }

    fn name_of(&mut self, index: usize) -> String {
        if let Source::Written(id) = self.facts[index].1 {
            return prefix(&self.verifier.program().global(id).name);
        }
        let mut all = (1..).map(|number| format!("{}{number}", self.stem));
        let fresh =
            all.find(|name| !(self.taken)(name) && self.lemmas.values().all(|own| own != name)).unwrap_or_default();
        self.lemmas.entry(index).or_insert(fresh).clone()
    }

    fn clauses(&mut self, name: &str, clauses: &[Clause]) -> String {
        let mut lines = Vec::new();
        for Clause { patterns, hints } in clauses {
            let is_used = |var: &Term| hints.iter().flat_map(|hint| &hint.args).any(|arg| mentions(arg, var));
            let (used, unused): (Vec<Term>, Vec<Term>) = patterns.iter().flat_map(variables).partition(is_used);
            let mut names = self.names(&used);
            names.extend(unused.into_iter().map(|var| (var, "_".into())));
            let theory = self.verifier.theory();
            let applied = |head: String, args: &[Term]| {
                args.iter().fold(head, |text, arg| match Printer::new(theory).with_names(&names).term(arg) {
                    own if own.contains([' ', '-'])
                        && !(own.starts_with('[') && own.ends_with(']') && own.matches('[').count() == 1) =>
                    {
                        format!("{text} ({own})")
                    }
                    own => format!("{text} {own}"),
                })
            };
            let calls: Vec<String> = hints
                .iter()
                .map(|hint| applied(hint.fact.map_or(name.into(), |index| self.name_of(index)), &hint.args))
                .collect();
            let body = match calls.join(" &&& ") {
                body if body.is_empty() => " ()".into(),
                body if body.len() > 70 => format!("\n  {}", calls.join("\n    &&& ")),
                body => format!(" {body}"),
            };
            lines.push(format!("{} ={body}", applied(name.into(), patterns)));
        }
        lines.join("\n")
    }
}
