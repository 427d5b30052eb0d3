//! `fail` annotations and the expect pragmas, which turn a failure into success and success into a failure.

use crate::core::Program;
use crate::report::{Declaration, Report};
use crate::source::{Diagnostic, Severity, Span};
use crate::verify::Verdict;

/// What Liquid Haskell says where we report these codes, which expect pragmas quote.
const THEIR_WORDS: &[(&str, &[&str])] = &[
    (
        "Liquid Type Mismatch",
        &[
            "postcondition",
            "precondition",
            "step",
            "field",
            "bound",
            "invariant",
            "instance",
            "unreachable",
            "totality",
            "termination",
        ],
    ),
    ("Totality Error", &["totality", "unreachable"]),
    ("Termination Error", &["termination"]),
    ("Negative occurence", &["positivity"]),
    ("Illegal type specification", &["sort", "scope", "type"]),
    ("Specified type does not refine Haskell type", &["type"]),
    ("Sort Error", &["sort"]),
    ("Unbound symbol", &["scope"]),
    ("Unknown variable", &["scope"]),
    ("Unknown type constructor", &["scope"]),
    ("Cannot parse specification", &["syntax"]),
];

pub fn invert_expected(program: &Program, report: &mut Report) {
    for module in program.modules.iter().filter(|module| !module.library && !module.options.left_out) {
        for global in module.globals.iter().filter(|global| global.marks.fail) {
            let inside = |diagnostic: &Diagnostic| {
                diagnostic.severity == Severity::Failure
                    && diagnostic.span().is_some_and(|span| global.extent.contains(span))
            };
            report.diagnostics.retain(|diagnostic| !inside(diagnostic));
            let marked = |span| module.globals.iter().any(|it| it.marks.fail && it.span == span);
            let cause = format!("`{}`, which is marked `fail`", global.name);
            let blamed = resting_on(report, global.span, &cause, marked);
            report.diagnostics.extend(blamed);
            if report
                .declarations
                .iter()
                .any(|declaration| declaration.span == global.span && declaration.verdict <= Verdict::Assumed)
            {
                let message = format!("`{}` is marked `fail`, but it verifies", global.name);
                report.diagnostics.push(
                    Diagnostic::new(Severity::Failure, "expectation", message).label(global.span, "expected to fail"),
                );
            }
        }
        let (any, wanted) = (module.options.expect_any_error, &module.options.expect_errors_containing);
        if !module.options.expects_errors() {
            continue;
        }
        let failed = report
            .declarations
            .iter()
            .filter(|declaration| declaration.span.file == module.file && declaration.verdict > Verdict::Assumed);
        let blamed = failed.flat_map(|declaration| {
            let cause = format!("`{}`, whose module expects an error", declaration.name);
            resting_on(report, declaration.span, &cause, |user| user.file == module.file)
        });
        report.diagnostics.extend(blamed.collect::<Vec<_>>());
        let is_error = |diagnostic: &Diagnostic| {
            diagnostic.severity > Severity::Warning && diagnostic.span().is_some_and(|span| span.file == module.file)
        };
        let errors: Vec<&Diagnostic> = report.diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).collect();
        let missing = wanted.iter().filter(|text| !errors.iter().any(|error| says(error, text)));
        let mut unmet: Vec<String> = missing.map(|text| format!("no error contains \"{text}\"")).collect();
        if any && errors.is_empty() {
            unmet.push("an error is expected, but the module verifies".into());
        }
        report.diagnostics.retain(|diagnostic| {
            !(is_error(diagnostic)
                && (any && diagnostic.code != "syntax" || wanted.iter().any(|text| says(diagnostic, text))))
        });
        let start = Span { file: module.file, start: 0, end: 0 };
        let unmet = unmet
            .into_iter()
            .map(|message| Diagnostic::new(Severity::Failure, "expectation", message).label(start, "in this module"));
        report.diagnostics.extend(unmet);
    }
}

/// A failure for each declaration that rests on the one at `failed`, unless it is expected to fail too.
fn resting_on(report: &Report, failed: Span, cause: &str, is_expected: impl Fn(Span) -> bool) -> Vec<Diagnostic> {
    let users = report
        .declarations
        .iter()
        .filter(|declaration| declaration.assumptions.iter().any(|trusted| trusted.span == failed));
    let blame = |user: &Declaration| {
        Diagnostic::new(Severity::Failure, "expectation", format!("`{}` rests on {cause}", user.name))
            .label(user.span, "not proved")
    };
    users.filter(|user| !is_expected(user.span)).map(blame).collect()
}

fn says(diagnostic: &Diagnostic, text: &str) -> bool {
    let texts = diagnostic.labels.iter().map(|(_, label)| label).chain(&diagnostic.help).chain([&diagnostic.message]);
    let theirs = THEIR_WORDS.iter().filter(|(_, codes)| codes.contains(&diagnostic.code.as_str()));
    texts.into_iter().any(|words| words.contains(text))
        || theirs.into_iter().any(|(words, _)| text.contains(words) || words.contains(text))
}
