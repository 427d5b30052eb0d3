//! Breaks the passing fixtures one token at a time. No mutant that evaluation shows false may verify.

use super::load::frontend::with_program;
use super::load::load;
use super::show::schedule::judge;
use super::{Options, Request};
use crate::search::{Effort, refute};
use crate::verify::{Subject, Verdict};
use rayon::prelude::*;

const MOST_MUTANTS: usize = 500;
const MUTATIONS: [(&str, &str); 12] = [
    (" + ", " - "),
    (" - ", " + "),
    (" <= ", " > "),
    (" < ", " <= "),
    (" > ", " >= "),
    (" == ", " /= "),
    (" 0", " 1"),
    (" 1", " 0"),
    (" xs", " []"),
    ("Nat", "Int"),
    (" l ", " r "),
    (" && ", " || "),
];

#[test]
fn no_false_mutant_verifies() {
    let mut mutants = Vec::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/pos")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        for (old, new) in MUTATIONS {
            let each =
                text.match_indices(old).map(|(at, _)| format!("{}{new}{}", &text[..at], &text[at + old.len()..]));
            mutants.extend(each.map(|mutant| (path.clone(), mutant)));
        }
    }
    let mutants: Vec<_> = mutants.iter().cloned().step_by(mutants.len().div_ceil(MOST_MUTANTS)).collect();
    // A false claim would spend every budget.
    let options = Options { timeout: Some(std::time::Duration::from_millis(300)), ..Options::default() };
    let rejects = |(path, mutant): &(std::path::PathBuf, String)| {
        let request = Request {
            paths: vec![path.clone()],
            overlay: [(path.clone(), mutant.clone())].into(),
            ..Request::default()
        };
        let (rejected, _) = with_program(load(&request), |_, verifier, _| {
            let judgements = judge(verifier, None, &options, false);
            let is_rejected = judgements.iter().any(|it| it.verdict == Verdict::Unproved);
            // `instance C a => C [a]` is verified for the instances that keep their promises, and a run may choose another.
            let stands_alone = |subject| match subject {
                Subject::Global(id) => {
                    let global = verifier.program().global(id);
                    global.code().is_some() && (global.scheme.context.is_empty() || !is_rejected)
                }
                _ => true,
            };
            for judgement in
                judgements.iter().filter(|it| it.verdict == Verdict::Verified && stands_alone(it.finding.subject))
            {
                let briefly = Effort::Until(std::time::Instant::now() + std::time::Duration::from_millis(5));
                let found = refute(verifier, &judgement.finding, briefly).evidence.pop();
                assert!(found.is_none(), "verified, but false for `{}`:\n{mutant}", found.unwrap().call);
            }
            is_rejected
        });
        rejected
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build().unwrap();
    let rejected = pool.install(|| mutants.par_iter().filter(|mutant| rejects(mutant)).count());
    println!("{} mutants, {rejected} rejected", mutants.len());
    assert!(rejected * 3 > mutants.len());
}
