//! Cuts the library down to what a run may need, since parsing all of it would take longer than the rest of the run.
//!
//! A module is a series of chunks with blank lines between them. A chunk is kept once a name that it defines is
//! mentioned, in the user's code or in a kept chunk, and an instance once its class and its types are.
//! A first line `-- kept for: words` adds words that keep the chunk, and `-- kept only for: words` replaces them.

use crate::source::Text;
use crate::syntax::lex::{self, Kind, Token};
use crate::syntax::outline;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

struct Chunk<'a> {
    module: usize,
    range: Range<usize>,
    text: &'a str,
    /// How many more of its keys must be mentioned. It is kept at zero.
    awaited: usize,
}

/// The library's modules with only what `users` may need. Spans still point into the whole text.
pub fn prune<'a>(library: &[&'a Text], users: impl IntoIterator<Item = &'a Text>) -> Vec<Text> {
    let (mut chunks, mut headers) = (Vec::new(), Vec::new());
    let mut waiting: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (module, source) in library.iter().enumerate() {
        for range in split(source) {
            let text = &source.text[range.clone()];
            if text.lines().any(|line| line.starts_with("module ") || line.starts_with("import ")) {
                headers.push((module, range));
                continue;
            }
            let (keys, awaited) = keys(text);
            keys.into_iter().for_each(|key| waiting.entry(key).or_default().push(chunks.len()));
            chunks.push(Chunk { module, range, text, awaited });
        }
    }

    let mut mentioned = FxHashSet::default();
    let mut pending: Vec<&str> = users.into_iter().map(|user| user.text.as_str()).chain(["always"]).collect();
    while let Some(text) = pending.pop() {
        mentions(text, &mut |word| {
            for index in waiting.get(word).filter(|_| mentioned.insert(word)).into_iter().flatten() {
                let chunk = &mut chunks[*index];
                pending.extend((chunk.awaited == 1).then_some(chunk.text));
                chunk.awaited = chunk.awaited.saturating_sub(1);
            }
        });
    }

    let mut cuts = vec![Vec::new(); library.len()];
    for (module, range) in headers {
        cuts[module].extend(unused_entries(&library[module].text, range, &mentioned));
    }
    for chunk in chunks.into_iter().filter(|chunk| chunk.awaited > 0) {
        cuts[chunk.module].push(chunk.range);
    }
    library.iter().zip(cuts).map(|(source, cuts)| source.edit(cuts.into_iter().map(|cut| (cut, "")))).collect()
}

/// The ranges of the chunks. Each instance is a chunk, with or without a blank line before it.
fn split(source: &Text) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (start, line) in source.lines().filter(|(_, line)| !line.is_empty()) {
        match ranges.last_mut() {
            Some(last) if last.end + 1 == start && !line.starts_with("instance ") => last.end = start + line.len(),
            _ => ranges.push(start..start + line.len()),
        }
    }
    ranges
}

/// The words that keep a chunk, and how many of them it takes.
fn keys(chunk: &str) -> (Vec<&str>, usize) {
    let mut keys = Vec::new();
    for line in chunk.lines() {
        let (first, rest) = line.split_once(' ').unwrap_or_default();
        match first {
            "" => {}
            "--" => {
                if let Some(words) = rest.strip_prefix("kept only for: ") {
                    return (words.split(' ').collect(), 1);
                }
                keys.extend(rest.strip_prefix("kept for: ").into_iter().flat_map(|words| words.split(' ')));
            }
            "{-@" => {
                let mut words = rest.split(' ');
                if matches!(words.next(), Some("measure" | "type" | "predicate")) {
                    keys.extend(words.next());
                }
            }
            "instance" => {
                let head = rest.rsplit("=>").next().unwrap_or(rest).split([' ', '(', ')']);
                keys.extend(head.filter(|word| word.starts_with(char::is_uppercase)));
                let all = keys.len();
                return (keys, all);
            }
            "class" | "data" | "newtype" | "type" => {
                let end = if first == "class" { chunk.len() } else { offset(chunk, line) + line.len() };
                let tokens: Vec<_> = lex::tokens(&chunk[offset(chunk, line)..end]).collect();
                let (values, types) = outline::defined(&tokens);
                keys.extend(values.into_iter().chain(types).map(|token| token.text));
            }
            _ if first.ends_with(',') || rest.starts_with("::") => {
                let names = line.split(" ::").next().unwrap_or_default().split(", ");
                keys.extend(names.map(|name| name.trim_matches(['(', ')'])));
            }
            _ => {}
        }
    }
    (keys, 1)
}

fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// Calls `visit` on each name in code and in annotations, and on the classes that literals need.
fn mentions<'a>(text: &'a str, visit: &mut dyn FnMut(&'a str)) {
    let mut previous = "";
    for token in lex::tokens(text) {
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
    for word in text.split(|c| !lex::is_word(c)).filter(|word| !word.is_empty()) {
        visit(word);
        // The sorts `Set_Set`, `Map_t` and `Bag_t` stand for types.
        word.split_once('_').into_iter().for_each(|(sort, _)| visit(sort));
    }
    for symbol in text.split(|c| !lex::is_symbol(c)).filter(|symbol| !symbol.is_empty()) {
        // The dot may be a qualifier's.
        [symbol].into_iter().chain(symbol.strip_prefix('.')).for_each(&mut *visit);
    }
}

/// The entries of export and import lists that name nothing kept, each with its comma.
fn unused_entries(text: &str, range: Range<usize>, mentioned: &FxHashSet<&str>) -> Vec<Range<usize>> {
    let (mut cuts, mut entry, mut depth) = (Vec::new(), Vec::<Token>::new(), 0);
    for token in lex::tokens(&text[range.clone()]).filter(Token::is_code) {
        if depth == 1 && matches!(token.text, "," | ")") {
            let used =
                entry.iter().any(|part| part.text == "module" || part.text != ".." && mentioned.contains(part.text));
            let end = token.start + usize::from(token.text == ",");
            cuts.extend(entry.first().filter(|_| !used).map(|first| range.start + first.start..range.start + end));
            entry.clear();
        } else if depth > 0 {
            entry.push(token);
        }
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
    }
    cuts
}
