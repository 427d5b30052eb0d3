//! Cuts the library down to what a run may need, since parsing all of it would take longer than the rest of the run.
//!
//! A module is a series of chunks with blank lines between them. A chunk is kept once a name that it defines is
//! mentioned, in the user's code or in a kept chunk, and an instance once its class and its types are.
//! A first line `-- kept for: words` adds words that keep the chunk, `-- kept only for: words` replaces them, and
//! `-- kept for all of: words` asks for each.
//! An indented chunk holds more methods of the class above it. Instances lose those methods while that chunk is cut.

use super::mentions::{mentions, tuple_word};
use crate::source::Text;
use crate::syntax::lex::{self, Token};
use crate::syntax::outline;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

struct Chunk<'a> {
    module: usize,
    range: Range<usize>,
    text: &'a str,
    /// How many more of its keys must be mentioned. It is kept at zero.
    awaited: usize,
    /// The class that it continues.
    class: Option<&'a str>,
}

#[derive(Default)]
struct Pruner<'a> {
    chunks: Vec<Chunk<'a>>,
    /// The chunks that wait for each word.
    waiting: FxHashMap<&'a str, Vec<usize>>,
    mentioned: FxHashSet<&'a str>,
    /// The methods that a class declares in its later chunks.
    later_methods: FxHashSet<&'a str>,
    /// The chunks that are kept, and whose words are yet to be read.
    pending: Vec<usize>,
}

/// The library's modules with only what `users` may need. Spans still point into the whole text.
pub fn prune<'a>(library: &[&'a Text], users: impl IntoIterator<Item = &'a str>) -> Vec<Text> {
    let (mut pruner, mut headers) = (Pruner::default(), Vec::new());
    for (module, source) in library.iter().enumerate() {
        let mut above = None;
        for range in split(source) {
            let text = &source.text[range.clone()];
            if text.lines().any(|line| line.starts_with("module ") || line.starts_with("import ")) {
                headers.push((module, range));
                continue;
            }
            let (keys, awaited) = keys(text);
            let class = above.filter(|_| text.starts_with(' '));
            match class {
                Some(_) => pruner.later_methods.extend(&keys),
                None => above = keys.iter().copied().rfind(|key| key.starts_with(char::is_uppercase)),
            }
            pruner.add(Chunk { module, range, text, awaited, class }, keys);
        }
    }
    let users: Vec<&str> = users.into_iter().chain(["always"]).collect();
    let words: Vec<_> = users.par_iter().flat_map_iter(|text| pruner.awaited_in(text)).collect();
    words.into_iter().for_each(|word| pruner.mention(word));
    while let Some(index) = pruner.pending.pop() {
        pruner.keep(index);
    }

    let mut cuts = vec![Vec::new(); library.len()];
    for (module, range) in headers {
        cuts[module].extend(unused_entries(&library[module].text, range, &pruner.mentioned));
    }
    for chunk in pruner.chunks.into_iter().filter(|chunk| chunk.awaited > 0) {
        cuts[chunk.module].push(chunk.range);
    }
    cuts.iter_mut().for_each(|cuts| cuts.sort_by_key(|cut| cut.start));
    library.iter().zip(cuts).map(|(source, cuts)| source.edit(cuts.into_iter().map(|cut| (cut, "")))).collect()
}

impl<'a> Pruner<'a> {
    fn add(&mut self, chunk: Chunk<'a>, keys: Vec<&'a str>) {
        keys.into_iter().for_each(|key| self.waiting.entry(key).or_default().push(self.chunks.len()));
        self.chunks.push(chunk);
    }

    fn read(&mut self, text: &'a str) {
        mentions(text, &mut |word| self.mention(word));
    }

    fn mention(&mut self, word: &'a str) {
        for &index in self.waiting.get(word).filter(|_| self.mentioned.insert(word)).into_iter().flatten() {
            let awaited = &mut self.chunks[index].awaited;
            self.pending.extend((*awaited == 1).then_some(index));
            *awaited = awaited.saturating_sub(1);
        }
    }

    /// The words of the text that some chunk waits for.
    fn awaited_in(&self, text: &'a str) -> FxHashSet<&'a str> {
        let mut words = FxHashSet::default();
        mentions(text, &mut |word| words.extend(self.waiting.contains_key(word).then_some(word)));
        words
    }

    fn keep(&mut self, index: usize) {
        let Chunk { module, ref range, text, class, .. } = self.chunks[index];
        let start = range.start;
        self.read(class.unwrap_or_default());
        if !text.starts_with("instance ") {
            return self.read(text);
        }
        for part in members(text) {
            let code = part.lines().find(|line| line.starts_with("  ") && !line.trim_start().starts_with(['{', '-']));
            let mut left = lex::tokens(code.unwrap_or_default()).map(|token| token.text).take_while(|it| *it != "=");
            match left.find(|word| self.later_methods.contains(word) && !self.mentioned.contains(word)) {
                None => self.read(part),
                Some(method) => {
                    let first = start + offset(text, part);
                    let range = first..first + part.len();
                    self.add(Chunk { module, range, text: part, awaited: 1, class: None }, vec![method]);
                }
            }
        }
    }
}

/// The head of an instance, and each of its clauses with the annotations above it.
fn members(instance: &str) -> Vec<&str> {
    let (mut starts, mut annotated) = (vec![0], false);
    for line in instance.lines().filter(|line| line.strip_prefix("  ").is_some_and(|rest| !rest.starts_with(' '))) {
        starts.extend((!annotated).then(|| offset(instance, line)));
        annotated = line.starts_with("  {-@") || line.starts_with("  --");
    }
    starts.push(instance.len());
    starts.windows(2).map(|pair| &instance[pair[0]..pair[1]]).collect()
}

fn is_instance(line: &str) -> bool {
    line.starts_with("instance ") || line.starts_with("deriving ")
}

/// The ranges of the chunks. Each instance is a chunk, with or without a blank line before it.
fn split(source: &Text) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (start, line) in source.lines().filter(|(_, line)| !line.is_empty()) {
        match ranges.last_mut() {
            Some(last) if last.end + 1 == start && !is_instance(line) => last.end = start + line.len(),
            _ => ranges.push(start..start + line.len()),
        }
    }
    ranges
}

/// The words that keep a chunk, and how many of them it takes.
fn keys(chunk: &str) -> (Vec<&str>, usize) {
    let (mut keys, margin) = (Vec::new(), if chunk.starts_with(' ') { "  " } else { "" });
    for line in chunk.lines().filter_map(|line| line.strip_prefix(margin)) {
        let (first, rest) = line.split_once(' ').unwrap_or_default();
        match first {
            "" => {}
            "--" => {
                if let Some(words) = rest.strip_prefix("kept only for: ") {
                    return (words.split(' ').collect(), 1);
                }
                if let Some(words) = rest.strip_prefix("kept for all of: ") {
                    return (words.split(' ').collect(), words.split(' ').count());
                }
                keys.extend(rest.strip_prefix("kept for: ").into_iter().flat_map(|words| words.split(' ')));
            }
            "{-@" => {
                let mut words = rest.split(' ');
                if matches!(words.next(), Some("measure" | "type" | "predicate")) {
                    keys.extend(words.next());
                }
            }
            "instance" | "deriving" => {
                let head = rest.rsplit("=>").next().unwrap_or(rest);
                let words = head.split([' ', '(', ')', '[', ']']).filter(|word| word.starts_with(char::is_uppercase));
                keys.extend(words.map(lex::unqualified));
                keys.extend(tuple_word(head.matches(',').count()));
                let all = keys.len();
                return (keys, all);
            }
            "class" | "data" | "newtype" | "type" => {
                let tokens: Vec<_> = lex::tokens(declaration(&chunk[offset(chunk, line)..])).collect();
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

/// The first line, with the indented ones after it.
fn declaration(text: &str) -> &str {
    let next = text.lines().skip(1).find(|line| !line.starts_with(' '));
    &text[..next.map_or(text.len(), |line| offset(text, line))]
}

fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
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
