//! Source, verdicts and explanations as one page. It needs no script and no other file.

mod attempt;
mod source;

use super::explain::Explanation;
use super::{Declaration, Report};
use crate::source::{FileId, SourceMap, Span};
use crate::verify::Verdict;
use source::Source;
use std::collections::BTreeMap;

/// How many of an engine's attempts are shown for one declaration.
const MOST_ATTEMPTS: usize = 6;

pub struct Page {
    pub title: String,
    /// That of the last engine.
    pub report: Report,
    pub engines: Vec<&'static str>,
    pub entries: Vec<Entry>,
    /// Whether the code between the entries is shown, and they start closed.
    pub is_whole: bool,
}

pub struct Entry {
    /// Its place in the report.
    pub declaration: usize,
    pub extent: Span,
    /// One for each engine.
    pub verdicts: Vec<Verdict>,
    pub explanation: Option<Explanation>,
}

/// The text, safe in HTML and in XML.
pub fn escape(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    escaped.replace(|c: char| c.is_control() && c != '\n' && c != '\t' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A message, with what it has in backticks as code.
fn prose(text: &str) -> String {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(part)) } else { escape(part) }
    };
    text.split('`').enumerate().map(part).collect()
}

/// The files that have entries. Any other, such as one of the library's, is highlighted when it is quoted.
struct Sources<'a> {
    all: &'a SourceMap,
    shown: BTreeMap<FileId, Source<'a>>,
}

impl Sources<'_> {
    fn excerpt(&self, span: Span, is_marked: bool) -> String {
        match self.shown.get(&span.file) {
            Some(source) => source.excerpt(span, is_marked),
            None => Source::new(self.all.file(span.file)).excerpt(span, is_marked),
        }
    }
}

const VERDICTS: [(Verdict, &str); 5] = [
    (Verdict::Verified, "✓"),
    (Verdict::Assumed, "≈"),
    (Verdict::Unproved, "?"),
    (Verdict::Refuted, "✗"),
    (Verdict::Unsupported, "–"),
];

fn chip(verdict: Verdict, engine: &str) -> String {
    let sign = VERDICTS.iter().find(|it| it.0 == verdict).map_or("", |it| it.1);
    let name = verdict.name();
    format!("<b class=\"{name}\" role=\"img\" title=\"{engine}{name}\" aria-label=\"{engine}{name}\">{sign}</b>")
}

impl Entry {
    pub fn differs(&self) -> bool {
        self.verdicts.iter().any(|verdict| *verdict != self.verdicts[0])
    }
}

pub fn html(page: &Page) -> String {
    let all = &page.report.sources;
    let shown = page.entries.iter().map(|entry| entry.extent.file).collect::<std::collections::BTreeSet<_>>();
    let sources = Sources { all, shown: shown.into_iter().map(|id| (id, Source::new(all.file(id)))).collect() };
    let mut files: Vec<_> =
        sources.shown.iter().map(|(id, source)| (escape(&all.file(*id).path.to_string_lossy()), *id, source)).collect();
    files.sort_by(|one, other| one.0.cmp(&other.0));
    let links = files.iter().filter(|_| files.len() > 1).map(|(path, id, _)| {
        let entries = || page.entries.iter().filter(|entry| entry.extent.file == *id);
        let worst = entries().map(|entry| page.declaration(entry).verdict).max().unwrap_or(Verdict::Verified);
        format!("<li>{} <a href=\"#file-{}\">{path}</a></li>", chip(worst, ""), id.0)
    });
    let sections = files.iter().map(|(path, id, source)| {
        format!(
            "<h2 id=\"file-{}\">{path}</h2>\n<div class=\"file\">\n{}</div>\n",
            id.0,
            page.listing(*id, source, &sources)
        )
    });
    let legend =
        VERDICTS.map(|(verdict, _)| format!("<span>{} {}</span>", chip(verdict, ""), verdict.name())).join(" ");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title><style>\n{}</style></head>\n<body><h1>{title}</h1>\n<p>The margin has the verdicts of {}. \
         A bar marks those that differ. Choose a declaration to see why.</p>\n<p class=\"legend\">{legend}</p>\n\
         <nav><ul>{}</ul></nav>\n<main>\n{}</main></body></html>\n",
        include_str!("page.css"),
        page.engines.join(", "),
        links.collect::<String>(),
        sections.collect::<String>(),
        title = escape(&page.title),
    )
}

impl Page {
    fn declaration(&self, entry: &Entry) -> &Declaration {
        &self.report.declarations[entry.declaration]
    }

    fn listing(&self, file: FileId, source: &Source, sources: &Sources) -> String {
        let mut entries: Vec<&Entry> = self.entries.iter().filter(|entry| entry.extent.file == file).collect();
        entries.sort_by_key(|entry| entry.extent.start);
        let plain = |lines: std::ops::Range<usize>| {
            lines.filter(|_| self.is_whole).map(|index| source.line(index, "", 0..0)).collect::<String>()
        };
        let (mut text, mut next, mut rest) = (String::new(), 0, entries.as_slice());
        while let Some(first) = rest.first() {
            // Declarations that share a line open together.
            let (start, mut end) = source.lines_of(first.extent).into_inner();
            let joins = |entry: &&&Entry| {
                let (from, to) = source.lines_of(entry.extent).into_inner();
                (from <= end).then(|| end = end.max(to)).is_some()
            };
            let (group, later) = rest.split_at(rest.iter().take_while(joins).count());
            let margin = |index: usize| {
                let here = group.iter().filter(|entry| *source.lines_of(entry.extent).start() == index);
                let worst = here.max_by_key(|entry| self.declaration(entry).verdict);
                let verdicts = worst.into_iter().flat_map(|entry| entry.verdicts.iter().zip(&self.engines));
                verdicts.map(|(verdict, engine)| chip(*verdict, &format!("{engine}: "))).collect::<String>()
            };
            text += &format!(
                "{}<details{}{}><summary>{}</summary>\n{}</details>\n",
                plain(next..start),
                if group.iter().any(|entry| entry.differs()) { " class=\"differs\"" } else { "" },
                if self.is_whole { "" } else { " open" },
                (start..=end).map(|index| source.line(index, &margin(index), 0..0)).collect::<String>(),
                group.iter().map(|entry| self.account(entry, sources)).collect::<String>(),
            );
            (next, rest) = (end + 1, later);
        }
        text + &plain(next..source.line_count())
    }

    /// What is wrong with a declaration, what it trusts, and what each engine did.
    fn account(&self, entry: &Entry, sources: &Sources) -> String {
        let declaration = self.declaration(entry);
        let errors =
            self.report.diagnostics.iter().filter(|it| it.subject == Some(declaration.span)).map(|diagnostic| {
                let help: String = diagnostic.help.iter().map(|help| format!("\n{}", prose(help))).collect();
                format!("<p class=\"conclusion\"><strong>{}</strong>{help}</p>", prose(&diagnostic.message))
            });
        let trusted = declaration
            .assumptions
            .iter()
            .map(|it| format!("<li>It trusts: {}</li>", prose(&self.report.assumption(it))));
        let engines = entry.explanation.iter().flat_map(|it| &it.engines).zip(&entry.verdicts).map(
            |((engine, attempts), verdict)| {
                let mut chosen: Vec<_> = attempts.iter().enumerate().collect();
                chosen.sort_by_key(|(_, attempt)| (attempt.is_valid, attempt.steps.is_empty()));
                let id = |index| format!("{engine}-{}-{index}", entry.declaration);
                let articles =
                    chosen.iter().take(MOST_ATTEMPTS).map(|(index, it)| attempt::article(it, &id(index), sources));
                let rest = match attempts.len() {
                    0 => "<p>Nothing had to be proved.</p>".into(),
                    count if count > MOST_ATTEMPTS => {
                        format!("<p>{} more obligations are not shown.</p>", count - MOST_ATTEMPTS)
                    }
                    _ => String::new(),
                };
                format!(
                    "<section><h3>{engine}: {}</h3>\n{}{rest}</section>\n",
                    verdict.name(),
                    articles.collect::<String>()
                )
            },
        );
        let definitions = match &entry.explanation {
            Some(explanation) if explanation.definitions.is_empty() => String::new(),
            Some(explanation) => format!("<pre>{}</pre>", escape(&explanation.definitions.join("\n"))),
            None => "<p><code>lhfluid explain</code> shows its obligations.</p>".into(),
        };
        format!(
            "<div class=\"account\"><p><code>{}</code> is {}.</p>{}<ul>{}</ul>{definitions}<div class=\"engines\">\n{}</div></div>\n",
            escape(&declaration.name),
            declaration.verdict.name(),
            errors.collect::<String>(),
            trusted.collect::<String>(),
            engines.collect::<String>(),
        )
    }
}
