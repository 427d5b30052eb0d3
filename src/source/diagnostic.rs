//! The form in which every stage hands a message to `report`.

use super::Span;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Severity {
    Warning,
    /// The input was understood and does not verify: exit 1.
    Failure,
    /// The input was not understood: exit 2.
    Error,
}

/// A located message. Each stage builds these from its own error types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The code without its `lhfluid::` prefix, such as `syntax` or `postcondition`.
    pub code: String,
    pub message: String,
    /// The first label is where the diagnostic is.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// The name of the declaration whose check raised it, or the empty span at the start of that module. The driver sets it.
    pub subject: Option<Span>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &str, message: impl Into<String>) -> Self {
        Diagnostic {
            severity,
            code: code.into(),
            message: message.into(),
            labels: Vec::new(),
            help: Vec::new(),
            subject: None,
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// The message, the first label and the help, for a reader that shows the place by other means.
    pub fn lines(&self) -> Vec<&str> {
        let label = self.labels.first().map(|(_, text)| text);
        [&self.message]
            .into_iter()
            .chain(label)
            .chain(&self.help)
            .map(String::as_str)
            .filter(|line| !line.is_empty())
            .collect()
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.0)
    }
}
