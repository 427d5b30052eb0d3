//! What the search has found, as edits of the user's text.

use crate::core::Global;
use crate::search::{Change, Found};
use crate::source::{FileId, SourceFile, SourceMap, Span};
use crate::syntax::lex::{self, Token};
use std::collections::BTreeSet;

pub type Edit = (Span, String);

/// The file's text with those of the edits that are in it.
pub fn edited<'a>(sources: &SourceMap, file: FileId, edits: impl Iterator<Item = &'a Edit>) -> String {
    let mut text = sources.file(file).text.clone();
    let here: BTreeSet<_> = edits.filter(|(span, _)| span.file == file).collect();
    here.into_iter().rev().for_each(|(span, new)| text.replace_range(span.range(), new));
    text
}

/// The text to show, and the edits. Where new clauses replace the old, that is the first.
pub fn edits(file: &SourceFile, global: &Global, found: &Found) -> Option<(String, Vec<Edit>)> {
    let (start, lemmas) = (global.extent.start as usize, found.lemmas.join("\n\n"));
    let at = |offset: usize| Span { start: offset as u32, end: offset as u32, ..global.extent };
    let after = |text: &str| if lemmas.is_empty() { text.into() } else { format!("{text}\n\n{lemmas}") };
    let (shown, mut edits) = match &found.change {
        // A lemma cannot stand among methods.
        Change::Clauses(clauses) if global.marks.implements.is_some() && !lemmas.is_empty() => {
            let before = lex::tokens(&file.text).filter(Token::is_code).take_while(|token| token.start < start);
            let owner = before.filter(|token| matches!(token.text, "instance" | "class")).last()?.start;
            let apart = (at(owner), laid_out(file, owner, &format!("{lemmas}\n\n")));
            (clauses.clone(), vec![(global.extent, laid_out(file, start, clauses)), apart])
        }
        Change::Clauses(clauses) => (clauses.clone(), vec![(global.extent, laid_out(file, start, &after(clauses)))]),
        Change::Reflect => {
            let mark = format!("{{-@ reflect {} @-}}", crate::logic::prefix_name(&global.name));
            (mark.clone(), vec![(at(start), laid_out(file, start, &format!("{mark}\n")))])
        }
        Change::Conjunct(old, new) => {
            let is_loose = lex::tokens(&file.text[old.range()])
                .any(|it| ["||", "=>", "==>", "<=>", "if", "let"].contains(&it.text));
            let (open, close) = if is_loose { ("(", ")") } else { ("", "") };
            let edits =
                vec![(at(old.start as usize), open.into()), (at(old.end as usize), format!("{close} && {new}"))];
            (changed_lines(file, &edits), edits)
        }
        Change::Calls(calls) => {
            let each = calls.iter().map(|(code, constant, call)| beside(file, *code, constant, call));
            let mut edits = each.collect::<Option<Vec<_>>>()?.concat();
            edits.sort();
            let shown = changed_lines(file, &edits);
            // After the line, which may end in a comment.
            let end = global.extent.end as usize;
            let end = file.text[end..].find(['\r', '\n']).map_or(file.text.len(), |rest| end + rest);
            match edits.last_mut().filter(|(place, _)| *place == at(end)) {
                Some((_, text)) => *text += &laid_out(file, start, &after("")),
                None => edits.push((at(end), laid_out(file, start, &after("")))),
            }
            (shown, edits)
        }
    };
    for (offset, text) in found.imports.iter().map(|import| place_for_import(file, start, import)) {
        edits.push((at(offset), laid_out(file, offset, &text)));
    }
    Some((after(&shown), edits))
}

/// Makes `const (code) (call)` of the code, unless that would move the start of a block.
fn beside(file: &SourceFile, code: Span, constant: &str, call: &str) -> Option<[Edit; 2]> {
    let (before, rest) = file.text.split_at(code.start as usize);
    let mut line = lex::tokens(rest.lines().next()?);
    (!line.any(|token| matches!(token.text, "let" | "where" | "do" | "mdo" | "of" | "case" | "|"))).then_some(())?;
    let is_whole = lex::tokens(before)
        .filter(Token::is_code)
        .last()
        .is_some_and(|it| matches!(it.text, "=" | "->" | "then" | "else"));
    let ends_line =
        file.text[code.end as usize..].lines().next().is_none_or(|it| !lex::tokens(it).any(|token| token.is_code()));
    let (open, close) = if is_whole && ends_line { ("", "") } else { ("(", ")") };
    Some([
        (Span { end: code.start, ..code }, format!("{open}{constant} (")),
        (Span { start: code.end, ..code }, format!(") ({call}){close}")),
    ])
}

/// The lines that these insertions are in, with them. They are in the order of their places.
fn changed_lines(file: &SourceFile, insertions: &[Edit]) -> String {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in file.text.split_inclusive('\n') {
        let mut text = line.trim_end().to_owned();
        let within =
            insertions.iter().filter_map(|(place, new)| Some(((place.start as usize).checked_sub(start)?, new)));
        let within: Vec<_> = within.filter(|(offset, _)| *offset <= text.len()).collect();
        within.iter().rev().for_each(|(offset, new)| text.insert_str(*offset, new));
        lines.extend((!within.is_empty()).then_some(text));
        start += line.len();
    }
    lines.join("\n")
}

/// Text to go at `offset`, with the file's line ends, and each later line starting as that one does.
pub fn laid_out(file: &SourceFile, offset: usize, text: &str) -> String {
    let margin =
        file.text[..offset].rsplit('\n').next().filter(|line| line.chars().all(|c| c.is_whitespace() || c == '>'));
    text.replace('\n', &format!("{}{}", file.line_end(), margin.unwrap_or_default()))
}

/// Before the first import, or else after the header, or else before the first code.
fn place_for_import(file: &SourceFile, fallback: usize, line: &str) -> (usize, String) {
    let code: Vec<Token> = lex::tokens(&file.text).filter(Token::is_code).collect();
    let header = code.iter().skip_while(|token| token.text != "module").find(|token| token.text == "where");
    match (code.iter().find(|token| token.text == "import" && token.start < fallback), header) {
        (Some(import), _) => (import.start, format!("{line}\n")),
        (_, Some(header)) => (
            header.range().end,
            format!("\n\n{}{line}", if file.text.lines().any(|line| line.starts_with("> module")) { "> " } else { "" }),
        ),
        _ => (code.first().map_or(fallback, |token| token.start), format!("{line}\n\n")),
    }
}
