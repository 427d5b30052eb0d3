//! The words of a text that may name something in the library.

use crate::syntax::lex::{self, Kind};

/// What stands for the tuples with this many commas. Pairs are always needed.
pub(super) fn tuple_word(commas: usize) -> Option<&'static str> {
    ",,,,,,,,,,,,,,".get(..commas).filter(|_| commas > 1)
}

/// `open` has the number of commas so far in each bracket that is open.
fn count_commas<'a>(token: &str, open: &mut Vec<usize>, visit: &mut dyn FnMut(&'a str)) {
    match token {
        "(" | "[" | "{" => open.push(0),
        "," => open.last_mut().into_iter().for_each(|commas| *commas += 1),
        // Not every comma is the tuple's, as in `(\x -> let a, b :: Int; .. in a, 1, 2)`.
        ")" => {
            for word in (2..=open.pop().unwrap_or(0)).map_while(tuple_word) {
                visit(word);
            }
        }
        "]" | "}" => drop(open.pop()),
        _ => {}
    }
}

/// Calls `visit` on each name in code and in annotations, and on the classes that literals need.
pub(super) fn mentions<'a>(text: &'a str, visit: &mut dyn FnMut(&'a str)) {
    let (mut previous, mut commas) = ("", Vec::new());
    for token in lex::tokens(text) {
        count_commas(token.text, &mut commas, visit);
        match token.kind {
            // Ranges need `Enum`, and import lists and records do not.
            Kind::Symbol if token.text == ".." && matches!(previous, "(" | "{" | ",") => {}
            Kind::Word | Kind::Symbol => visit(lex::unqualified(token.text)),
            Kind::Literal if !token.text.starts_with(['"', '\'']) && token.text.contains(['.', 'e', 'E']) => {
                visit("Fractional")
            }
            Kind::Annotation | Kind::Pragma => annotation_mentions(&text[token.inside()], visit),
            _ => {}
        }
        previous = token.text;
    }
}

/// Annotations have comments of their own, so this reads words and symbols wherever they are.
fn annotation_mentions<'a>(text: &'a str, visit: &mut dyn FnMut(&'a str)) {
    let mut commas = Vec::new();
    text.matches(['(', ')', '[', ']', '{', '}', ',']).for_each(|mark| count_commas(mark, &mut commas, visit));
    for word in text.split(|c| !lex::is_word(c)).filter(|word| !word.is_empty()) {
        visit(word);
        // The sorts `Set_Set`, `Map_t` and `Bag_t` stand for types.
        word.split_once('_').into_iter().for_each(|(sort, _)| visit(sort));
    }
    for symbol in text.split(|c| !lex::is_symbol(c)).filter(|symbol| !symbol.is_empty()) {
        // The dot may be a qualifier's.
        [symbol].into_iter().chain(symbol.strip_prefix('.')).for_each(&mut *visit);
        match symbol {
            "<-" => visit("concatMap"),
            ".." => visit("enumFromTo"),
            _ => {}
        }
    }
}
