//! Filled templates as terms of the given theory.

use super::interpret::Interpreter;
use super::universe::Template;
use super::value::{Head, Value};
use super::{Chain, Rogue};
use crate::logic::{Op, Sort, Subst, Term, Theory};
use indexmap::IndexMap;

struct Reader<'a> {
    theory: &'a Theory,
    choice: Subst,
    names: IndexMap<(Sort, usize), Term>,
}

/// A model that needs no rule and no chain is an ordinary counterexample, and no rogue.
pub fn read(interpreter: &mut Interpreter, values: &[(Term, Value)], choice: Subst) -> Option<Rogue> {
    let Interpreter { universe, rules, constants, .. } = interpreter;
    let theory = universe.theory;
    let is_free = |name: &&str| values.iter().all(|(var, _)| theory.show(var) != *name);
    let index = Term::var(u64::MAX, ["i", "j", "n"].into_iter().find(is_free).unwrap_or("index"), Sort::int());
    let mut reader = Reader { theory, choice, names: IndexMap::new() };
    let values = values.iter().map(|(var, value)| Some((var.clone(), reader.term(value, var.sort())?)));
    let (values, mut table) = (values.collect::<Option<_>>()?, Vec::new());
    for (call, rule) in rules.iter().flat_map(|(call, rules)| rules.iter().map(move |rule| (call, rule))) {
        if reader.choice[&rule.used].is_true() {
            let mut fill = |(template, like): (&Template, &Term)| reader.term(&template.at(&index), like.sort());
            let args = rule.args.iter().zip(call.args()).map(&mut fill).collect::<Option<_>>()?;
            table.push((call.with_args(args), fill((&rule.result, call))?));
        }
    }
    reader.names.first()?;
    for (key, value) in constants.iter().filter(|(key, _)| matches!(key.op(), Op::Call(..) | Op::Apply)) {
        table.push((key.clone(), reader.term(value, key.sort())?));
    }
    let mut chains = Vec::new();
    for ((sort, number), name) in reader.names.clone() {
        let chain = &universe.chains(&sort)?[number];
        let part = Value::single(Head::Variant(chain.variant), chain.fields(number, &index));
        chains.push(Chain { name, part: reader.term(&part, &sort)? });
    }
    Some(Rogue { index, chains, values, rules: table })
}

impl Reader<'_> {
    fn term(&mut self, value: &Value, sort: &Sort) -> Option<Term> {
        if let Value::Plain(term) = value {
            return Some(term.substitute_in(&[], &mut self.choice));
        }
        let case = value.cases().iter().find(|case| case.guard.substitute_in(&[], &mut self.choice).is_true())?;
        match case.head {
            Head::Variant(variant) => {
                let sorts = self.theory.fields(sort, variant)?;
                let fields = case.fields.iter().zip(&sorts).map(|(field, sort)| self.term(field, sort));
                Some(Term::new(Op::Construct(variant), fields.collect::<Option<_>>()?, sort.clone()))
            }
            Head::Chain(number) => {
                let (index, count) = (self.term(case.fields.first()?, &Sort::int())?, self.names.len());
                let name = self.names.entry((sort.clone(), number)).or_insert_with(|| {
                    let name = ('A'..='R').nth(count).map_or_else(|| format!("A{count}"), String::from);
                    Term::var(u64::MAX, &name, Sort::fun(Sort::int(), sort.clone()))
                });
                Some(name.apply(&index))
            }
        }
    }
}
