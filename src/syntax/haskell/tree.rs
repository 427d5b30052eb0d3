//! Running tree-sitter, and finding the token at which it failed.

use crate::syntax::error::{MAX_OPEN, Problem, Result, SyntaxError};
use crate::syntax::lex::Token;
use crate::syntax::repair::Repaired;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

pub fn parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_haskell::LANGUAGE.into()).expect("the grammar suits this version of tree-sitter");
    parser
}

/// The tree of these tokens, which are not empty, and the offset at which it starts.
pub fn parse(parser: &mut Parser, source: &Repaired, tokens: &[Token]) -> Result<(Tree, usize)> {
    check_nesting(source, tokens)?;
    let (first, last) = (tokens[0], tokens[tokens.len() - 1]);
    let base = source.code.text[..first.start].trim_end_matches(' ').len();
    // The grammar takes nothing after the braces of a module's body, not even a line end.
    let ending: &[u8] = if first.text == "{" { b"" } else { b"\n" };
    let bytes = [&source.masked[base..last.range().end], ending].concat();
    if let Some(tree) = run(parser, &bytes) {
        return Ok((tree, base));
    }
    let stuck = base + stuck_at(parser, &bytes);
    Err(match tokens.iter().find(|token| token.range().end > stuck) {
        Some(token) => unexpected(source, token),
        None => Problem::Incomplete.at(source.code.span(last.range())),
    })
}

fn unexpected(source: &Repaired, token: &Token) -> SyntaxError {
    let shown = token.text.chars().take(40).flat_map(|c| match c.is_control() {
        true => c.escape_default().collect(),
        false => vec![c],
    });
    Problem::Unexpected(shown.collect()).at(source.code.span(token.range()))
}

/// Checks that brackets match, and that not too many of them and of layout blocks are open at once.
fn check_nesting(source: &Repaired, tokens: &[Token]) -> Result<()> {
    // Each opener, with the column of its block unless it is a bracket.
    let mut open: Vec<(&Token, Option<usize>)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let ends_blocks = matches!(token.text, ")" | "]" | "}" | ",");
        let ended = |(_, block): &mut (_, Option<usize>)| {
            block.is_some_and(|column| ends_blocks || token.first && token.column < column)
        };
        while open.pop_if(ended).is_some() {}
        match token.text {
            "(" | "[" | "{" => open.push((token, None)),
            "do" | "of" | "let" | "where" => {
                open.extend(
                    tokens.get(index + 1).filter(|next| next.text != "{").map(|next| (token, Some(next.column))),
                );
            }
            "in" => drop(open.pop_if(|(opener, _)| opener.text == "let")),
            ")" | "]" | "}" => match (open.pop().map(|(opener, _)| opener.text), token.text) {
                (Some("("), ")") | (Some("["), "]") | (Some("{"), "}") => {}
                _ => return Err(unexpected(source, token)),
            },
            _ => {}
        }
        if open.len() > MAX_OPEN {
            return Err(Problem::TooManyOpen.at(source.code.span(token.range())));
        }
    }
    let unclosed = open.into_iter().rfind(|(_, block)| block.is_none());
    unclosed.map_or(Ok(()), |(token, _)| Err(Problem::Unclosed("bracket").at(source.code.span(token.range()))))
}

/// Gives up at the first error, since recovery is slow and its result is not used.
fn run(parser: &mut Parser, bytes: &[u8]) -> Option<Tree> {
    let mut stop =
        |state: &ParseState| if state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let options = ParseOptions::new().progress_callback(&mut stop);
    let tree = parser.parse_with_options(&mut |at, _| bytes.get(at..).unwrap_or_default(), None, Some(options));
    parser.reset();
    tree.filter(|tree| !tree.root_node().has_error())
}

/// How far any reading of the text got. Error nodes often start well before the fault, so this follows the parser's log.
fn stuck_at(parser: &mut Parser, bytes: &[u8]) -> usize {
    let progress = Arc::new(Mutex::new(((0, 0), false)));
    let shared = Arc::clone(&progress);
    parser.set_logger(Some(Box::new(move |_, message| {
        let Ok(mut progress) = shared.lock() else { return };
        let (furthest, recovering) = &mut *progress;
        *recovering |= message.starts_with("resume version");
        let place = message.strip_prefix("process ").and_then(|rest| rest.split_once("row:")?.1.split_once(", col:"));
        if !*recovering && let Some((row, column)) = place {
            *furthest = (row.parse().unwrap_or(0), column.parse().unwrap_or(0)).max(*furthest);
        }
    })));
    run(parser, bytes);
    parser.set_logger(None);
    let (row, column) = progress.lock().map_or((0, 0), |progress| progress.0);
    bytes.split_inclusive(|byte| *byte == b'\n').take(row).map(<[u8]>::len).sum::<usize>() + column
}
