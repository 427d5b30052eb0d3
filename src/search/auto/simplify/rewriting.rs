//! The forms that a goal takes when equations are applied in either direction, smallest first.

use super::context::{Context, Role};
use super::rule::Rules;
use crate::logic::Term;
use crate::search::auto::meter::Meter;
use crate::search::auto::proof::Why;
use crate::search::auto::terms::{distinct, replace, sides, size, subterms};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MOST_EXPANDED: usize = 7;
const MOST_FORMS: usize = 40;
/// What a step by a lemma adds to a form's place in the queue.
const LEMMA_STEP: usize = 4;

pub struct Form {
    pub term: Term,
    why: Why,
    /// How many steps by equations among the facts led to it.
    pub equations: usize,
    penalty: usize,
}

/// The simplified forms of the goal's facts, or why one of them is false.
pub fn forms<'a>(
    plain: &mut Context<'a>,
    rewritten: &mut Context<'a>,
    rules: &Rules,
    meter: &Meter,
) -> Result<Vec<Form>, Why> {
    let facts: Vec<_> = plain.facts.iter().chain(&rewritten.facts).cloned().collect();
    let mut equations: Vec<(&Term, &Term, &Why)> = Vec::new();
    for (fact, (left, right)) in facts.iter().filter_map(|fact| Some((fact, sides(&fact.term)?))) {
        if fact.term.has_calls() && !equations.iter().any(|known| (known.0, known.1) == (left, right)) {
            equations.extend([(left, right, &fact.why), (right, left, &fact.why)]);
        }
    }
    let (mut all, mut simplified) = (Vec::<Form>::new(), Vec::<Form>::new());
    let (mut seen, mut queue) = (FxHashSet::default(), BinaryHeap::new());
    for fact in facts.iter().filter(|fact| fact.role == Role::Goal && fact.term.has_calls()) {
        if sides(&fact.term).is_none() && seen.insert(fact.term.clone()) {
            queue.push(Reverse((0, all.len())));
            all.push(Form { term: fact.term.clone(), why: fact.why.clone(), equations: 0, penalty: 0 });
        }
    }
    let limit = all.iter().map(|form| 2 * size(&form.term) + 12).max().unwrap_or(0);
    for _ in 0..MOST_EXPANDED {
        let Some(Reverse((_, index))) = queue.pop().filter(|_| all.len() < MOST_FORMS && !meter.is_spent()) else {
            break;
        };
        let (form, parts) = (&all[index], subterms(&all[index].term));
        let mut steps = Vec::new();
        for (old, new, why) in equations.iter().filter(|(old, ..)| parts.contains(old)) {
            steps.extend(replaced(&form.term, old, new).into_iter().map(|term| Form {
                term,
                why: form.why.and(why),
                equations: form.equations + 1,
                penalty: form.penalty + 1,
            }));
        }
        for part in parts.iter().filter(|part| part.has_calls() && form.penalty < LEMMA_STEP) {
            for (rewrite, found) in rules.matching(part).filter(|(rewrite, _)| rewrite.descends != Some(true)) {
                steps.push(Form {
                    term: replace(&form.term, part, &found.apply(&rewrite.to)),
                    why: form.why.and(&Why::of_match(&rewrite.rule, found)),
                    equations: form.equations,
                    penalty: form.penalty + LEMMA_STEP,
                });
            }
        }
        meter.charge((parts.len() * (1 + steps.len())) as u64 / 2);
        for mut step in steps.into_iter().take(MOST_FORMS / 2) {
            for (is_last, context) in [(false, &mut *plain), (true, &mut *rewritten)] {
                let (term, why) = context.normaliser.normal(&step.term);
                step = Form { term, why: step.why.and(&why), ..step };
                if step.term.is_false() {
                    return Err(step.why);
                }
                let copy = || Form { term: step.term.clone(), why: step.why.clone(), ..step };
                if step.term.is_true() || size(&step.term) > limit {
                    break;
                }
                if is_last && simplified.iter().all(|form| form.term != step.term) {
                    simplified.push(copy());
                }
                if seen.insert(step.term.clone()) {
                    queue.push(Reverse((size(&step.term) + step.penalty, all.len())));
                    all.push(copy());
                }
            }
        }
    }
    simplified.sort_by_key(|form| size(&form.term) + 3 * form.penalty);
    Ok(simplified)
}

/// The literal with `new` for `old`: on one side or the other, if it compares two.
fn replaced(literal: &Term, old: &Term, new: &Term) -> Vec<Term> {
    let (atom, holds) = literal.literal();
    let atoms = match sides(atom) {
        Some((left, right)) => vec![replace(left, old, new).equals(right), left.equals(&replace(right, old, new))],
        None => vec![replace(atom, old, new)],
    };
    distinct(
        atoms.into_iter().filter(|changed| changed != atom).map(|changed| if holds { changed } else { changed.not() }),
    )
}
