//! Quasi-quotations, whose bodies are not Haskell: they may hold an unmatched quote, `{-`, or a line in column 0.

use super::lex::{self, Kind};
use crate::source::Text;

/// The text with each body blanked. With `has_quotes`, `[e|`, `[d|`, `[t|` and `[p|` hold Haskell.
pub fn blank_bodies(text: &Text, has_quotes: bool) -> Text {
    let (source, mut edits, mut at) = (text.text.as_str(), Vec::new(), 0);
    while let Some(start) = source[at..].find(|c: char| !c.is_whitespace()).map(|offset| at + offset) {
        at = start + lex::next_token(&source[start..]).1;
        if &source[start..at] != "[" || !source[at..].starts_with(lex::is_word) {
            continue;
        }
        let (kind, length) = lex::next_token(&source[at..]);
        let (quoter, body) = (&source[at..at + length], at + length + 1);
        let is_quoter = kind == Kind::Word
            && !lex::unqualified(quoter).starts_with(char::is_uppercase)
            && !(has_quotes && matches!(quoter, "e" | "d" | "t" | "p"));
        if is_quoter
            && source[at + length..].starts_with('|')
            && let Some(width) = source[body..].find("|]")
        {
            let inside = &source[body..body + width];
            edits
                .push((body..body + width, " ".repeat(if inside.contains('\n') { 1 } else { inside.chars().count() })));
            at = body + width + 2;
        }
    }
    text.edit(edits)
}
