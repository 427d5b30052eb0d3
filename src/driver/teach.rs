//! The commands that show how proofs go: `compare`, `explain` and `fluid`.

use super::frontend::with_program;
use super::schedule::judge;
use super::selection::select;
use super::{Options, Progress, Request, check, load::load};
use crate::logic::{FnId, Op, Stage};
use crate::prove::{ContractPredicates, EngineKind, engine};
use crate::report::{Attempt, Explanation, Report, axiom, in_paper_notation};
use crate::source::Severity;
use crate::verify::{Standing, Wording};
use indexmap::IndexSet;

pub fn compare(request: &Request, options: &Options) -> (String, Report) {
    let engines = [EngineKind::Ple, EngineKind::Uqfr, EngineKind::UqfrContracts];
    let reports = engines.map(|engine| check(request, &Options { engine, ..options.clone() }, &Progress::default()));
    let mut rows = vec![
        ["  declaration".to_owned()]
            .into_iter()
            .chain(engines.map(|engine| engine.name().into()))
            .collect::<Vec<String>>(),
    ];
    for first in &reports[0].declarations {
        let all = || reports.iter().filter_map(|report| report.declarations.iter().find(|own| own.span == first.span));
        let mark = if all().any(|own| own.verdict != first.verdict) { '*' } else { ' ' };
        let cells =
            all().map(|own| format!("{} {}/{}", own.verdict.name(), own.cost.unfoldings, own.cost.solver_calls));
        rows.push([format!("{mark} {}.{}", first.module, first.name)].into_iter().chain(cells).collect());
    }
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count() + 2).max().unwrap_or(0)
    };
    let widths = [0, 1, 2, 3].map(width);
    let line = |row: &Vec<String>| {
        row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect::<String>().trim_end().to_owned()
            + "\n"
    };
    let [mut report, ..] = reports;
    report.diagnostics.retain(|diagnostic| diagnostic.severity != Severity::Failure);
    (
        rows.iter().map(line).collect::<String>()
            + "Each cell is a verdict, unfoldings/solver calls. * marks verdicts that differ.\n",
        report,
    )
}

/// What each of `engines` does with the declarations of this name.
pub fn explain(request: &Request, options: &Options, name: &str, engines: &[EngineKind]) -> (Explanation, Report) {
    with_program(load(request), |_, verifier, report| {
        let (theory, only) = (verifier.theory(), select(verifier, &[name.into()], &mut report.diagnostics));
        let mut functions = IndexSet::<FnId>::new();
        let mut attempts = |&engine: &EngineKind| {
            let judgements = judge(verifier, Some(&only), &Options { engine, ..options.clone() }, true);
            let records = judgements
                .iter()
                .filter(|own| only.contains(&own.finding.subject))
                .flat_map(|it| it.finding.records.iter().map(|asked| (it.finding.subject, asked)));
            let each = records.map(|(subject, asked)| {
                let unfolded = asked.answer.trace.iter().flat_map(|trace| &trace.steps).map(|step| &step.subject);
                for term in [&asked.query.goal].into_iter().chain(&asked.query.hypotheses).chain(unfolded) {
                    term.walk(&mut |part| {
                        functions.extend(if let Op::Call(id, _) = part.op() { Some(*id) } else { None })
                    });
                }
                Attempt::new(&Wording::new(verifier, subject, asked), asked, report.position(asked.site.span).line)
            });
            (engine.name(), each.collect())
        };
        let engines = engines.iter().map(&mut attempts).collect();
        Explanation {
            name: name.into(),
            definitions: functions.into_iter().filter_map(|id| axiom(theory, id)).collect(),
            engines,
        }
    })
}

/// The text, and whether every definition is in the fragment.
pub fn fluid(request: &Request, options: &Options, contracts: bool) -> ((String, bool), Report) {
    with_program(load(request), |_, verifier, _| {
        let (theory, judgements) = (verifier.theory(), judge(verifier, None, options, false));
        let placed = verifier.fragment(&judgements, &*engine(options.engine, options.schedule));
        let predicates = contracts.then(|| ContractPredicates::new(theory, Stage(u32::MAX)));
        let mut text = String::new();
        for own in &placed {
            let standing = match own.standing {
                Standing::Terminating => "terminating",
                Standing::Acyclic => "acyclic but not shown to terminate",
                Standing::NotAcyclic => "not provably acyclic",
            };
            text += &format!(
                "{}: {standing}\n  stratum {}; rank: {}\n",
                theory.function(own.function).name,
                own.stratum,
                own.rank
            );
            for (call, path) in &own.calls {
                let when =
                    if path.is_true() { "always".into() } else { format!("when {}", in_paper_notation(theory, path)) };
                text += &format!("  calls {} {when}\n", in_paper_notation(theory, call));
            }
            let predicate = predicates.as_ref().and_then(|all| axiom(&all.theory, *all.predicates.get(&own.function)?));
            text += &predicate.map(|axiom| format!("  {axiom}\n")).unwrap_or_default();
        }
        (text, placed.iter().all(|own| own.standing != Standing::NotAcyclic))
    })
}
