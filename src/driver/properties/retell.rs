//! What a run has found of a theorem, told of its property.

use super::{Property, Theorem};
use crate::report::{Declaration, Report};
use crate::source::{Diagnostic, Severity};
use crate::syntax::lex;
use crate::verify::{Assumption, Verdict};

impl Property {
    /// The property gets the worse of two verdicts: on its code, which must end without a crash, and on its theorem.
    pub(super) fn retell(&self, report: &mut Report) {
        let is_in_copy = |span| self.theorem.as_ref().is_ok_and(|theorem| theorem.copy.contains(span));
        let checked = report.declarations.extract_if(.., |it| is_in_copy(it.span)).next();
        let told: Vec<Diagnostic> =
            report.diagnostics.extract_if(.., |it| it.labels.iter().any(|(span, _)| is_in_copy(*span))).collect();
        let Some(property) = report.declarations.iter_mut().find(|it| it.span == self.span) else { return };
        let (theorem, checked) = match (&self.theorem, checked) {
            // Its own error says why.
            _ if property.verdict == Verdict::Unsupported => return,
            (Ok(theorem), Some(checked)) if checked.verdict != Verdict::Unsupported => (theorem, checked),
            (theorem, checked) => {
                let error = told.iter().find(|it| it.severity == Severity::Error).map(|it| it.message.clone());
                let why = theorem.as_ref().err().cloned().or(error).or(checked.and_then(|it| it.reason));
                let message = format!("the property `{}` cannot be stated as a theorem", self.name);
                (property.verdict, property.reason, property.counterexample) =
                    (Verdict::Unsupported, Some(why.clone().unwrap_or(message.clone())), None);
                return report.diagnostics.push(self.diagnostic(Severity::Error, "unsupported", message, why));
            }
        };
        for Assumption { span, what } in checked.assumptions.iter().filter(|it| it.span != self.span).cloned() {
            let assumption = Assumption { span: if is_in_copy(span) { self.span } else { span }, what };
            if !property.assumptions.contains(&assumption) {
                property.assumptions.push(assumption);
            }
        }
        let is_worse = checked.verdict > property.verdict;
        let is_news = is_worse || checked.verdict == property.verdict && checked.survived > 0;
        let mut failure =
            (checked.verdict > Verdict::Assumed && is_news).then(|| self.failure(theorem, &checked, &told));
        if is_worse {
            (property.verdict, property.reason, property.counterexample) =
                (checked.verdict, checked.reason, checked.counterexample);
        }
        if let Some((ty, arguments)) =
            theorem.generated.as_ref().and_then(|ty| Some((ty, property.counterexample.take()?)))
        {
            (property.verdict, property.reason) = (Verdict::Unproved, Some("exhausted".into()));
            let message = format!(
                "`{}` fails on a value that may never be generated: {}",
                self.name,
                self.call(theorem, &arguments)
            );
            let story = failure.filter(|_| is_worse).into_iter().flat_map(|it| it.help);
            let advice = format!("`{ty}` has a generator of its own. If that keeps an invariant, put it before `==>`");
            failure = Some(self.diagnostic(Severity::Failure, "postcondition", message, story.chain([advice])));
            report.diagnostics.retain(|it| it.subject != Some(self.span) || it.severity != Severity::Failure);
        }
        report.diagnostics.extend(failure);
    }

    fn diagnostic(
        &self,
        severity: Severity,
        code: &str,
        message: String,
        help: impl IntoIterator<Item = String>,
    ) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, code, message).label(self.span, "this property");
        Diagnostic { help: help.into_iter().collect(), subject: Some(self.span), ..diagnostic }
    }

    /// For a theorem that is refuted or unproved. `told` is what the checker says of it.
    fn failure(&self, theorem: &Theorem, checked: &Declaration, told: &[Diagnostic]) -> Diagnostic {
        let (message, help) = match &checked.counterexample {
            Some(arguments) => {
                let story = told.iter().find(|it| it.severity == Severity::Failure).map(|it| it.help.clone());
                let message = match arguments.is_empty() {
                    true => format!("`{}` is false", self.name),
                    false => format!("`{}` has a counterexample: {}", self.name, self.call(theorem, arguments)),
                };
                (message, story.unwrap_or_default())
            }
            None => {
                let tested = match checked.survived {
                    0 => "no test of it could be run to its end with its premises true".into(),
                    1 => "it survived 1 test".into(),
                    count => format!("it survived {count} tests"),
                };
                (format!("`{}` is not shown to hold", self.name), vec![tested])
            }
        };
        self.diagnostic(Severity::Failure, "postcondition", message, help)
    }

    /// As in "`prop (-1)`, where `n` is drawn as `6`".
    fn call(&self, theorem: &Theorem, arguments: &[(String, String)]) -> String {
        let (given, drawn) = arguments.split_at(theorem.arity.min(arguments.len()));
        let call =
            given.iter().fold(self.name.to_string(), |call, (_, value)| format!("{call} {}", as_argument(value)));
        let drawn: Vec<String> = drawn.iter().map(|(name, value)| format!("`{name}` is drawn as `{value}`")).collect();
        if drawn.is_empty() { format!("`{call}`") } else { format!("`{call}`, where {}", drawn.join(" and ")) }
    }
}

/// The expression in parentheses, unless it is one token or one pair of brackets.
fn as_argument(expression: &str) -> String {
    let mut depth = 0;
    let ends_part = |token: &lex::Token| {
        depth += i32::from(matches!(token.text, "(" | "[")) - i32::from(matches!(token.text, ")" | "]"));
        depth == 0
    };
    if lex::tokens(expression).filter(ends_part).count() == 1 { expression.into() } else { format!("({expression})") }
}
