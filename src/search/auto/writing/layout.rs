//! The look of a proof: names for variables, what is worth a `let`, and where lines break.

use crate::logic::{Sort, SortHead, Term};
use crate::search::auto::terms::{distinct, occurrences, replace, size, subterms};

pub const WIDTH: usize = 76;
/// A term this large gets a name if a case repeats it.
const LEAST_SHARED: usize = 9;

pub fn stems(sort: &Sort) -> [&'static str; 3] {
    match sort.head() {
        SortHead::Fun => ["f", "g", "h"],
        SortHead::Int => ["n", "m", "k"],
        SortHead::Bool => ["b", "c", "d"],
        SortHead::Data(_) if !sort.args().is_empty() => ["xs", "ys", "zs"],
        _ => ["x", "y", "z"],
    }
}

/// The large parts that the terms repeat, each after its own parts.
pub fn shared(terms: &[&Term]) -> Vec<Term> {
    let mut parts = distinct(terms.iter().flat_map(|term| subterms(term)));
    parts.sort_by_cached_key(size);
    let (mut terms, mut parts): (Vec<Term>, Vec<(Term, Term)>) =
        (terms.iter().copied().cloned().collect(), parts.into_iter().map(|part| (part.clone(), part)).collect());
    let mut found = Vec::new();
    for index in 0..parts.len() {
        let (part, shown) = parts[index].clone();
        if size(&shown) >= LEAST_SHARED && terms.iter().map(|term| occurrences(term, &shown)).sum::<usize>() > 1 {
            let name = Term::var(found.len() as u64, "", part.sort().clone());
            terms
                .iter_mut()
                .chain(parts.iter_mut().map(|entry| &mut entry.1))
                .for_each(|term| *term = replace(term, &shown, &name));
            found.push(part);
        }
    }
    found
}

pub fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}

/// The body on the same line if it is short, and otherwise below.
pub fn after(head: String, body: &str) -> String {
    let fits = !body.contains('\n') && head.len() + body.len() < WIDTH + 20;
    if fits { format!("{head} {body}") } else { format!("{head}\n  {}", indented(body)) }
}

/// On one line if that is short, and otherwise one on each.
pub fn joined(parts: &[String], operator: &str) -> String {
    let line = parts.join(&format!(" {operator} "));
    if line.len() <= WIDTH { line } else { parts.join(&format!("\n  {operator} ")) }
}
