//! Haskell as HTML, highlighted.

use super::escape;
use crate::source::{SourceFile, Span};
use crate::syntax::lex::{self, Kind, Token};
use std::ops::{Range, RangeInclusive};

const KEYWORDS: &str = "case class data deriving do else foreign if import in infix infixl infixr instance let module newtype of \
                        then type where";

pub struct Source<'a> {
    file: &'a SourceFile,
    /// The first letter of its class in the style sheet, for each byte.
    classes: Vec<u8>,
    lines: Vec<Range<usize>>,
}

fn class(token: &Token) -> u8 {
    match token.kind {
        Kind::Annotation => b'a',
        Kind::Comment | Kind::Pragma | Kind::Unclosed => b'c',
        Kind::Literal => b'l',
        Kind::Word if KEYWORDS.split_whitespace().any(|word| word == token.text) => b'k',
        Kind::Word if lex::unqualified(token.text).starts_with(char::is_uppercase) => b't',
        _ => b' ',
    }
}

impl<'a> Source<'a> {
    pub fn new(file: &'a SourceFile) -> Self {
        let (mut classes, mut start) = (vec![b' '; file.text.len()], 0);
        lex::tokens(&file.text).for_each(|token| classes[token.range()].fill(class(&token)));
        let lines = file.text.split_inclusive('\n').map(|line| {
            start += line.len();
            start - line.len()..start - line.len() + line.trim_end_matches(['\r', '\n']).len()
        });
        Source { file, classes, lines: lines.collect() }
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// Counted from 0.
    pub fn lines_of(&self, span: Span) -> RangeInclusive<usize> {
        let line = |offset: u32| self.lines.partition_point(|line| line.start <= offset as usize).saturating_sub(1);
        line(span.start)..=line(span.end.saturating_sub(1).max(span.start))
    }

    /// One line after its number and its margin.
    pub fn line(&self, index: usize, margin: &str, marked: Range<usize>) -> String {
        let Some(Range { start, end }) = self.lines.get(index).cloned() else { return String::new() };
        let letters: Vec<_> =
            self.file.text[start..end].char_indices().map(|(at, letter)| (start + at, letter)).collect();
        let look = |at: usize| (self.classes[at], marked.contains(&at));
        let runs = letters.chunk_by(|one, next| look(one.0) == look(next.0)).map(|run| {
            let (text, (class, is_marked)) = (escape(&run.iter().map(|it| it.1).collect::<String>()), look(run[0].0));
            let text = if class == b' ' { text } else { format!("<i class=\"{}\">{text}</i>", char::from(class)) };
            if is_marked { format!("<mark>{text}</mark>") } else { text }
        });
        format!(
            "<span class=\"line\"><span class=\"margin\">{margin}</span><span class=\"number\">{}</span><code>{}</code></span>\n",
            index + 1,
            runs.collect::<String>()
        )
    }

    /// The first lines of a span, with the span marked if it is `is_marked`.
    pub fn excerpt(&self, span: Span, is_marked: bool) -> String {
        const MOST_LINES: usize = 12;
        let marked = if is_marked { span.range() } else { 0..0 };
        let lines = self.lines_of(span).take(MOST_LINES).map(|index| self.line(index, "", marked.clone()));
        format!("<div class=\"excerpt\">{}</div>", lines.collect::<String>())
    }
}
