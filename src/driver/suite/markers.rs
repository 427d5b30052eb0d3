//! What a test file expects: `-- expect: WORD, ...` and `-- expect(ENGINE): WORD, ...` at the end of a line.

use crate::report::{Declaration, Report};
use crate::source::{Severity, SourceFile};
use crate::verify::Verdict;
use std::collections::BTreeSet;

const OPENING: &str = "-- expect";

pub struct Marker<'a> {
    pub line: u32,
    pub engine: Option<&'a str>,
    pub word: &'a str,
}

/// Where a line's marker starts, its engine, and its words.
fn parse(line: &str) -> Option<(usize, Option<&str>, &str)> {
    let start = line.rfind(OPENING)?;
    let (head, words) = line[start + OPENING.len()..].split_once(':')?;
    let engine = if head.is_empty() { None } else { Some(head.strip_prefix('(')?.strip_suffix(')')?) };
    Some((start, engine, words))
}

pub fn markers(text: &str) -> Vec<Marker<'_>> {
    let mut found = Vec::new();
    for (line, mut rest) in (1..).zip(text.lines()) {
        while let Some((start, engine, words)) = parse(rest) {
            found.extend(words.split(',').map(|word| Marker { line, engine, word: word.trim() }));
            rest = &rest[..start];
        }
    }
    found
}

fn is_verdict(word: &str) -> bool {
    [Verdict::Verified, Verdict::Assumed, Verdict::Unproved, Verdict::Refuted]
        .iter()
        .any(|verdict| verdict.name() == word)
}

/// One file's part of a report.
pub struct Observed<'a> {
    pub report: &'a Report,
    pub file: &'a SourceFile,
}

impl Observed<'_> {
    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.report
            .declarations
            .iter()
            .filter(|declaration| self.report.sources.file(declaration.span.file).path == self.file.path)
    }

    /// The last declaration that starts at or before a line.
    fn declaration_at(&self, line: u32) -> Option<&Declaration> {
        self.declarations().take_while(|declaration| self.file.line_column(declaration.span.start).0 <= line).last()
    }

    /// The line and code of each error. One in another file is at line 0.
    fn errors(&self) -> BTreeSet<(u32, &str)> {
        let errors = self.report.diagnostics.iter().filter(|error| error.severity > Severity::Warning);
        let line = |span: crate::source::Span| {
            (self.report.sources.file(span.file).path == self.file.path).then(|| self.file.line_column(span.start).0)
        };
        errors.map(|error| (error.span().and_then(line).unwrap_or(0), error.code.as_str())).collect()
    }

    /// How the report differs from what the file expects of this engine. `negative` is for a file in a `neg` folder.
    pub fn surprises(&self, engine: &str, negative: bool) -> Vec<String> {
        let mut written = markers(&self.file.text);
        written.retain(|marker| marker.engine.is_none_or(|name| name == engine));
        let (mut errors, mut surprises) = (self.errors(), Vec::new());
        let fails = |marker: &Marker| !matches!(marker.word, "verified" | "assumed");
        if negative && !written.iter().any(fails) && !self.file.text.contains("--expect-") {
            errors.retain(|_| self.report.exit_code() == 2);
            surprises.extend((self.report.exit_code() == 0).then(|| "it is in `neg`, but it verifies".to_owned()));
        }
        let all = errors.clone();
        for marker in &written {
            let declaration = self.declaration_at(marker.line);
            if !is_verdict(marker.word) {
                errors.remove(&(marker.line, marker.word));
                surprises.extend(
                    (!all.contains(&(marker.line, marker.word)))
                        .then(|| format!("line {}: no `{}` error", marker.line, marker.word)),
                );
            } else if declaration.is_some_and(|declaration| declaration.verdict.name() == marker.word) {
                let inside = |line| {
                    self.declaration_at(line).map(|declaration| declaration.span)
                        == declaration.map(|declaration| declaration.span)
                };
                errors.retain(|(line, _)| !(fails(marker) && self.report.exit_code() == 1 && inside(*line)));
            } else {
                let found = declaration.map_or("no declaration", |declaration| declaration.verdict.name());
                surprises.push(format!("line {}: expected {}, found {found}", marker.line, marker.word));
            }
        }
        let unexpected = errors.into_iter().map(|(line, code)| match line {
            0 => format!("unexpected `{code}` error outside the file"),
            _ => format!("line {line}: unexpected `{code}` error"),
        });
        surprises.into_iter().chain(unexpected).collect()
    }

    /// The file's text, with the markers of `engine`, or else the plain ones, saying what happened.
    pub fn blessed(&self, engine: Option<&str>) -> String {
        let (errors, old) = (self.errors(), markers(&self.file.text));
        let mut text = String::new();
        for (number, line) in (1..).zip(self.file.text.split_inclusive('\n')) {
            let (mut code, mut kept) = (line.trim_end_matches(['\r', '\n']), String::new());
            let (end, here) = (&line[code.len()..], || old.iter().filter(|marker| marker.line == number));
            while let Some((start, marked_engine, _)) = parse(code) {
                kept = if marked_engine == engine { kept } else { format!(" {}{kept}", &code[start..]) };
                code = code[..start].trim_end();
            }
            let pinned = here().any(|marker| marker.engine == engine && is_verdict(marker.word));
            let verdict = self.declaration_at(number).filter(|_| pinned).map(|declaration| declaration.verdict.name());
            let is_shared =
                |word| engine.is_some() && here().any(|marker| marker.engine.is_none() && marker.word == word);
            let codes =
                errors.iter().filter(|(line, word)| *line == number && !is_shared(*word)).map(|(_, word)| *word);
            let words: Vec<&str> = verdict.into_iter().chain(codes).collect();
            let head = engine.map(|name| format!("({name})")).unwrap_or_default();
            let marker =
                if words.is_empty() { String::new() } else { format!(" {OPENING}{head}: {}", words.join(", ")) };
            text += &format!("{code}{kept}{marker}{end}");
        }
        text
    }
}
