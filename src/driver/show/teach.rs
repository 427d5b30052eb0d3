//! The commands that show how proofs go: `compare`, `explain`, `report` and `fluid`.

use super::schedule::judge;
use crate::driver::load::frontend::with_program;
use crate::driver::load::load;
use crate::driver::run::selection::select;
use crate::driver::{Options, Progress, Request, check};
use crate::logic::{FnId, Op, Stage};
use crate::prove::{ContractPredicates, EngineKind, engine};
use crate::report::{Attempt, Declaration, Entry, Explanation, Page, Report, axiom, in_paper_notation};
use crate::source::Severity;
use crate::verify::{Judgement, Standing, Subject, Verdict, Verifier, Wording};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub const ENGINES: [EngineKind; 3] = [EngineKind::Ple, EngineKind::Uqfr, EngineKind::UqfrContracts];
/// How many declarations of a page are explained: first those on which the engines differ, then those that fail.
const MOST_EXPLAINED: usize = 100;

pub fn compare(request: &Request, options: &Options) -> (String, Report) {
    let reports = ENGINES.map(|engine| check(request, &Options { engine, ..options.clone() }, &Progress::default()));
    let mut rows = vec![
        ["  declaration".to_owned()]
            .into_iter()
            .chain(ENGINES.map(|engine| engine.name().into()))
            .collect::<Vec<String>>(),
    ];
    for first in &reports[0].declarations {
        let all = || {
            reports
                .iter()
                .filter_map(|report| report.declarations.iter().find(|declaration| declaration.span == first.span))
        };
        let mark = if all().any(|declaration| declaration.verdict != first.verdict) { '*' } else { ' ' };
        let cells = all().map(|declaration| {
            format!("{} {}/{}", declaration.verdict.name(), declaration.cost.unfoldings, declaration.cost.solver_calls)
        });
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

/// What the engine does with the declarations of this name.
pub fn explain(request: &Request, options: &Options, name: &str) -> (Explanation, Report) {
    with_program(load(request), |_, verifier, report| {
        let only = select(verifier, &[name.into()], &mut report.diagnostics);
        let records = [(options.engine, judge(verifier, Some(&only), options, true))];
        explanation(verifier, report, &records, &only)
    })
}

fn explanation(
    verifier: &Verifier,
    report: &Report,
    records: &[(EngineKind, Vec<Judgement>)],
    subjects: &[Subject],
) -> Explanation {
    let (theory, mut functions) = (verifier.theory(), IndexSet::<FnId>::new());
    let definition = |function| verifier.global(function).map(|id| verifier.program().global(id).extent);
    let attempts = |(engine, judgements): &(EngineKind, Vec<Judgement>)| {
        let findings = judgements.iter().map(|it| &it.finding).filter(|finding| subjects.contains(&finding.subject));
        let each =
            findings.flat_map(|it| it.records.iter().map(|asked| (it.subject, asked))).map(|(subject, asked)| {
                let unfolded = asked.answer.trace.iter().flat_map(|trace| &trace.steps).map(|step| &step.subject);
                for term in [&asked.query.goal].into_iter().chain(&asked.query.hypotheses).chain(unfolded) {
                    term.walk(&mut |part| {
                        functions.extend(if let Op::Call(id, _) = part.op() { Some(*id) } else { None })
                    });
                }
                Attempt::new(
                    &Wording::new(verifier, subject, asked),
                    asked,
                    report.position(asked.site.span).line,
                    &definition,
                )
            });
        (engine.name(), each.collect())
    };
    let engines = records.iter().map(attempts).collect();
    Explanation { definitions: functions.into_iter().filter_map(|id| axiom(theory, id)).collect(), engines }
}

/// The page of all declarations, or of those with this name.
pub fn page(request: &Request, options: &Options, name: Option<&str>, engines: &[EngineKind]) -> Page {
    let options = |engine| Options { engine, only: name.into_iter().map(String::from).collect(), ..options.clone() };
    let mut reports: Vec<_> =
        engines.iter().map(|engine| check(request, &options(*engine), &Progress::default())).collect();
    let verdicts: Vec<FxHashMap<_, _>> =
        reports.iter().map(|report| report.declarations.iter().map(|it| (it.span, it.verdict)).collect()).collect();
    let report = reports.pop().unwrap_or_default();
    let (entries, _) = with_program(load(request), |_, verifier, _| {
        let named = name.map(|name| select(verifier, &[name.into()], &mut Vec::new()));
        let subjects = named.unwrap_or_else(|| verifier.subjects().collect());
        let subjects: FxHashMap<_, _> = subjects.into_iter().map(|it| (verifier.describe(it).1, it)).collect();
        let entry = |(index, declaration): (usize, &Declaration)| {
            let (span, subject) = (declaration.span, *subjects.get(&declaration.span)?);
            let extent = if let Subject::Global(id) = subject { verifier.program().global(id).extent } else { span };
            let verdicts = verdicts.iter().map(|all| all.get(&span).copied().unwrap_or(Verdict::Verified)).collect();
            let extent = if extent.file == span.file { extent } else { span };
            Some((subject, Entry { declaration: index, extent, verdicts, explanation: None }))
        };
        let mut entries: Vec<_> = report.declarations.iter().enumerate().filter_map(entry).collect();
        entries.sort_by_key(|(_, entry)| (!entry.differs(), entry.verdicts.iter().all(|it| *it <= Verdict::Assumed)));
        let explained: Vec<Subject> = entries.iter().take(MOST_EXPLAINED).map(|(subject, _)| *subject).collect();
        let record = |engine: &EngineKind| (*engine, judge(verifier, Some(&explained), &options(*engine), true));
        let records: Vec<_> = engines.iter().map(record).collect();
        entries.par_iter_mut().take(MOST_EXPLAINED).for_each(|(subject, entry)| {
            entry.explanation = Some(explanation(verifier, &report, &records, &[*subject]));
        });
        entries.into_iter().map(|(_, entry)| entry).collect()
    });
    let paths: Vec<_> = request.paths.iter().map(|path| path.to_string_lossy()).collect();
    let title = name.map_or_else(|| format!("lhfluid {}", paths.join(" ")), String::from);
    Page { title, report, engines: engines.iter().map(|it| it.name()).collect(), entries, is_whole: name.is_none() }
}

/// The text, and whether every definition is in the fragment.
pub fn fluid(request: &Request, options: &Options, contracts: bool) -> ((String, bool), Report) {
    with_program(load(request), |_, verifier, _| {
        let (theory, judgements) = (verifier.theory(), judge(verifier, None, options, false));
        let placed = verifier.fragment(&judgements, &*engine(options.engine, options.schedule));
        let predicates = contracts.then(|| ContractPredicates::new(theory, Stage(u32::MAX)));
        let mut text = String::new();
        for placement in &placed {
            let standing = match placement.standing {
                Standing::Terminating => "terminating",
                Standing::Acyclic => "acyclic but not shown to terminate",
                Standing::NotAcyclic => "not provably acyclic",
            };
            text += &format!(
                "{}: {standing}\n  stratum {}; rank: {}\n",
                theory.function(placement.function).name,
                placement.stratum,
                placement.rank
            );
            for (call, path) in &placement.calls {
                let when =
                    if path.is_true() { "always".into() } else { format!("when {}", in_paper_notation(theory, path)) };
                text += &format!("  calls {} {when}\n", in_paper_notation(theory, call));
            }
            let predicate =
                predicates.as_ref().and_then(|all| axiom(&all.theory, *all.predicates.get(&placement.function)?));
            text += &predicate.map(|axiom| format!("  {axiom}\n")).unwrap_or_default();
        }
        (text, placed.iter().all(|placement| placement.standing != Standing::NotAcyclic))
    })
}
