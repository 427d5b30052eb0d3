//! The pragmas at the top of a file, which are the only ones that GHC takes its flags from.

use super::{Text, Word};

/// Pragmas that are tokens of the grammar, and so end the header. GHC reads every other as a comment.
const CODE: &str = "ANN COMPLETE DEPRECATED INLINABLE INLINE INLINEABLE NOINLINE NOTINLINE OPAQUE RULES SCC SPECIALISE \
    SPECIALIZE WARNING";

/// The arguments of the `OPTIONS_GHC` pragmas, with `-XName` for each name of a `LANGUAGE` pragma.
pub fn header_arguments(text: &Text) -> Vec<Word> {
    let (mut rest, mut arguments) = (text.text.as_str(), Vec::new());
    loop {
        rest = rest.trim_start();
        let start = text.text.len() - rest.len();
        let Some(length) = comment(rest) else { return arguments };
        if let Some(pragma) = rest[..length].strip_prefix("{-#").and_then(|inside| inside.strip_suffix("#-}")) {
            let pragma = pragma.trim_start();
            let end = pragma.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(pragma.len());
            let words = match pragma[..end].to_ascii_uppercase().as_str() {
                "LANGUAGE" => names(&pragma[end..]).map(|name| format!("-X{name}")).collect(),
                "OPTIONS_GHC" | "OPTIONS" => options(pragma[end..].trim()),
                keyword if CODE.split_whitespace().any(|known| known == keyword) => return arguments,
                _ => Vec::new(),
            };
            arguments.extend(words.into_iter().map(|word| (word, Some(text.span(start..start + length)))));
        }
        rest = &rest[length..];
    }
}

/// The length of the comment, annotation or pragma that starts `text`.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("--") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    if text.starts_with("<-@") {
        return Some(text.find("@->")? + 3);
    }
    let (mut at, mut depth) = (0, 0);
    loop {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"{-" => (depth + 1, at + 2),
            _ if depth == 0 => return None,
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
}

fn names(mut list: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    std::iter::from_fn(move || {
        list = list.trim_start_matches(is_separator);
        while let Some(length) = comment(list) {
            list = list[length..].trim_start_matches(is_separator);
        }
        let ends = |(at, c): &(usize, char)| *at > 0 && (is_separator(*c) || matches!(c, '{' | '-'));
        let name;
        (name, list) = list.split_at(list.char_indices().find(ends).map_or(list.len(), |(at, _)| at));
        (!name.is_empty()).then_some(name)
    })
}

/// `a "b c" -Dd="e f"`, whose last word keeps its quotes, or the list `["a", "b c"]`.
fn options(text: &str) -> Vec<String> {
    if let Some(list) = text.strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
        return words(list, true);
    }
    let (mut rest, mut found) = (text, Vec::new());
    while !rest.is_empty() {
        let plain = rest.find(|c: char| c.is_whitespace() || c == '"').unwrap_or(rest.len());
        let (word, length) = match string(&rest[plain..]) {
            Some(whole) if plain == 0 => whole,
            Some((_, length)) => (rest[..plain + length].into(), plain + length),
            None => rest.split_whitespace().next().map_or_else(Default::default, |word| (word.into(), word.len())),
        };
        found.push(word);
        rest = rest[length..].trim_start();
    }
    found
}

/// The words of a list, each bare or a Haskell string. With `commas`, a comma separates them too.
pub fn words(mut text: &str, commas: bool) -> Vec<String> {
    let is_separator = |c: char| c.is_whitespace() || commas && c == ',';
    let mut found = Vec::new();
    loop {
        text = text.trim_start_matches(is_separator);
        let bare = text.find(is_separator).unwrap_or(text.len());
        if bare == 0 {
            return found;
        }
        let (word, length) = string(text).unwrap_or_else(|| (text[..bare].into(), bare));
        found.push(word);
        text = &text[length..];
    }
}

/// The value and the length of the Haskell string that starts `text`.
fn string(text: &str) -> Option<(String, usize)> {
    let (mut value, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let mut chars = rest.chars();
        match (chars.next()?, chars.as_str()) {
            ('"', after) => return Some((value, text.len() - after.len())),
            ('\\', after) if after.starts_with(|c: char| c.is_ascii_digit()) => {
                let (digits, after) = after.split_at(after.find(|c: char| !c.is_ascii_digit())?);
                value.push(char::from_u32(digits.parse().ok()?)?);
                chars = after.chars();
            }
            ('\\', _) => match chars.next()? {
                'n' => value.push('\n'),
                't' => value.push('\t'),
                '&' => {}
                other => value.push(other),
            },
            (other, _) => value.push(other),
        }
        rest = chars.as_str();
    }
}
