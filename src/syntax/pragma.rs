//! The `{-# .. #-}` that speak to Liquid Haskell, mark an import, or hold a class's least methods.
//! Those that give GHC flags are read in `source`, and rewrite rules in `rules`.

use super::ast::Module;
use super::lex::{self, Kind, Token};
use crate::source::{Span, Text};
use std::ops::Range;

/// Obeys a pragma. Returns the text of the annotation in it, if it is an `ANN` that holds one.
pub fn read(token: &Token, text: &Text, module: &mut Module) -> Option<Range<usize>> {
    let inside = token.inside();
    let body = &text.text[inside.clone()];
    let span: Span = text.span(token.range());
    let mut words = lex::tokens(body).filter(Token::is_code);
    match words.next()?.text.to_ascii_uppercase().as_str() {
        "LIQUID" => {
            let flags = body.split_whitespace().skip(1).map(|flag| flag.trim_matches('"'));
            module.flags.extend(flags.map(|flag| (flag.into(), span)));
        }
        "ANN" => {
            let string = words.find(|word| word.text.starts_with('"'))?;
            let content = string.text[1..].strip_suffix('"')?;
            if content.starts_with("--") {
                module.flags.extend(content.split_whitespace().map(|flag| (flag.into(), span)));
            }
            let annotation = lex::tokens(content).next().filter(|token| token.kind == Kind::Annotation)?.inside();
            let base = inside.start + string.start + 1;
            return Some(base + annotation.start..base + annotation.end);
        }
        // The library writes them as `(a | b), (c | d)`.
        "MINIMAL" => {
            let words: Vec<_> = words.filter(|word| !matches!(word.text, "(" | ")" | "|")).collect();
            let choices = words.split(|word| word.text == ",");
            module.minimal.extend(choices.map(|choice| choice.iter().map(|word| word.text.into()).collect()));
        }
        _ => {}
    }
    None
}

/// Marks the imports that have `{-# SOURCE #-}`.
pub fn mark_boot_imports(tokens: &[Token], text: &Text, module: &mut Module) {
    let is_source =
        |token: &&Token| token.kind == Kind::Pragma && text.text[token.inside()].trim().eq_ignore_ascii_case("SOURCE");
    for span in tokens.iter().filter(is_source).map(|token| text.span(token.range())) {
        module.imports.iter_mut().filter(|import| import.span.contains(span)).for_each(|import| import.source = true);
    }
}
