//! `{-# .. #-}`: extensions, and the ways to pass flags to Liquid Haskell.

use super::ast::Module;
use super::lex::{self, Kind, Token};
use crate::source::{Name, Span, Text};
use std::ops::Range;

/// Adds an extension, or with `No` before it takes one away.
fn switch(extensions: &mut Vec<Name>, name: &str) {
    extensions.retain(|old| Some(old.as_str()) != name.strip_prefix("No") && old.strip_prefix("No") != Some(name));
    extensions.push(name.into());
}

/// Reads GHC's options: the extensions that they set, and the flags that they pass to the plugin.
pub fn ghc_options<'a>(words: impl IntoIterator<Item = &'a str>, extensions: &mut Vec<Name>) -> Vec<String> {
    let mut flags = Vec::new();
    for word in words {
        let word = word.trim_matches('"');
        if let Some(extension) = word.strip_prefix("-X") {
            switch(extensions, extension);
        }
        if let Some((plugin, flag)) = word.trim_start_matches("-fplugin-opt=").split_once(':')
            && plugin.starts_with("LiquidHaskell")
        {
            flags.push(flag.into());
        }
    }
    flags
}

/// Obeys a pragma. Returns the text of the annotation in it, if it is an `ANN` that holds one.
pub fn read(token: &Token, text: &Text, module: &mut Module) -> Option<Range<usize>> {
    let inside = token.inside();
    let body = &text.text[inside.clone()];
    let span: Span = text.span(token.range());
    let mut words = lex::tokens(body).filter(Token::is_code);
    match words.next()?.text.to_ascii_uppercase().as_str() {
        "LANGUAGE" => {
            words.filter(|word| word.kind == Kind::Word).for_each(|word| switch(&mut module.extensions, word.text))
        }
        "OPTIONS_GHC" | "OPTIONS" => {
            let flags = ghc_options(body.split_whitespace(), &mut module.extensions);
            module.flags.extend(flags.into_iter().map(|flag| (flag, span)));
        }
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
        _ => {}
    }
    None
}
