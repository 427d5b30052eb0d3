//! The text that tree-sitter is given.
//!
//! Its grammar has every extension switched on, rejects a tab inside a line and an operator as a record constructor,
//! attaches comments to the wrong blocks, and takes `-1` for a pattern wherever one could start.
//! So comments and tabs become spaces, and what it would misread is masked.

use super::error::MAX_LENGTH;
use super::extensions::is_on;
use super::lex::{self, Kind, Token};
use crate::source::{Name, Text, advance};

pub struct Repaired {
    /// Code alone, with every token on its line, and in a column that keeps the layout. Names are read from here.
    pub code: Text,
    /// The same, byte for byte, but for the masked tokens.
    pub masked: Vec<u8>,
    /// An expression among the declarations is a splice.
    pub has_splices: bool,
}

pub fn repair(text: &Text, tokens: &[Token], extensions: &[Name]) -> Repaired {
    let enabled = |names: &[&str]| names.iter().any(|name| is_on(extensions, name));
    let is_quoter = |name: &str| {
        enabled(&["QuasiQuotes"]) && !name.starts_with(|c: char| c.is_uppercase() || c.is_numeric())
            || enabled(&["TemplateHaskellQuotes"]) && matches!(name, "e" | "d" | "t" | "p")
    };
    let (mut edits, mut done, mut column) = (Vec::new(), 0, 0);
    // The columns at which a space was put in. The lines that follow and start further right move with them.
    let mut shifts: Vec<usize> = Vec::new();
    let code_tokens: Vec<_> = tokens.iter().filter(|token| token.is_code()).collect();
    for (index, token) in code_tokens.iter().enumerate() {
        let gap = &text.text[done..token.start];
        shifts.retain(|&shift| !token.first || shift <= token.column);
        if token.first && !shifts.is_empty() || gap.bytes().any(|byte| !matches!(byte, b' ' | b'\n')) {
            let extra = " ".repeat(if token.first { shifts.len() } else { 0 });
            edits.push((done..token.start, spaces(gap, column) + &extra));
        } else if let Some(name) = quoter(&code_tokens[..=index])
            && !is_quoter(lex::unqualified(name))
        {
            edits.push((done..done, " ".into()));
            shifts.push(token.column);
        }
        (done, column) = (token.range().end, token.text.chars().fold(token.column, advance));
    }
    edits.push((done..text.text.len(), "\n".into()));
    let code = text.edit(edits);
    let masked = mask(&code.text, &enabled);
    Repaired { code, masked, has_splices: enabled(&["TemplateHaskell", "QuasiQuotes"]) }
}

/// What the grammar would take for a quoter if the last token is a bar: `x` in `[x|x <- xs]`.
fn quoter<'a>(tokens: &[&Token<'a>]) -> Option<&'a str> {
    let [.., open, name, bar] = tokens else { return None };
    let is_tight = open.range().end == name.start && name.range().end == bar.start;
    (is_tight && open.text == "[" && name.kind != Kind::Symbol && bar.text.starts_with('|')).then_some(name.text)
}

/// White space that ends where `gap` does when it starts in `column`.
fn spaces(gap: &str, column: usize) -> String {
    let (breaks, end) = (gap.matches('\n').count(), gap.chars().fold(column, advance));
    "\n".repeat(breaks) + &" ".repeat(if breaks == 0 { end - column } else { end })
}

fn mask(code: &str, enabled: &dyn Fn(&[&str]) -> bool) -> Vec<u8> {
    let claimed = [
        (b'$', enabled(&["TemplateHaskellQuotes"])),
        (b'?', enabled(&["ImplicitParams"])),
        (b'#', enabled(&["MagicHash", "UnboxedTuples", "UnboxedSums", "OverloadedLabels"])),
    ];
    let (projections, recursive_do) = (enabled(&["OverloadedRecordDot"]), enabled(&["RecursiveDo", "Arrows"]));
    let (synonyms, star_is_type) = (enabled(&["PatternSynonyms"]), enabled(&["StarIsType"]));
    let mut masked = code.as_bytes().to_vec();
    let tokens: Vec<_> = lex::tokens(code).collect();
    let (mut in_forall, mut in_list) = (false, false);
    for (index, token) in tokens.iter().enumerate() {
        let bytes = &mut masked[token.range()];
        in_list = matches!(token.text, "module" | "import")
            || in_list && !matches!(token.text, "where" | "::" | "=" | "data" | "instance" | "class");
        match token.text {
            "forall" | "∀" => in_forall = true,
            "." if in_forall => in_forall = false,
            "." if !projections => bytes[0] = b'&',
            "=" => in_forall = false,
            // An export or import list may have commas to spare, as conditional compilation leaves them.
            "," if in_list && is_spare_comma(&tokens, index) => bytes[0] = b' ',
            "(" if is_operator_field(&tokens, index) => masked[token.start..=tokens[index + 2].start].fill(b'x'),
            "rec" | "mdo" if !recursive_do => bytes[0] = b'x',
            "pattern" if !synonyms => bytes[0] = b'x',
            // The grammar would read `'\\','x'` as one character, and miss the end of `"\^\"`.
            text if token.kind == Kind::Literal
                && (text.starts_with("'\\") && text.is_ascii() || text.contains("\\^\\")) =>
            {
                bytes.fill(b'x');
                (bytes[0], bytes[text.len() - 1]) = (b'"', b'"');
            }
            // The grammar would read the guard `xs!i == x` as a strict pattern.
            "!" if is_tight_infix(&tokens, index) => bytes[0] = b'&',
            "*" if !star_is_type => bytes[0] = b'&',
            "safe" if index > 0 && tokens[index - 1].text == "import" => bytes.fill(b' '),
            "{" => {
                if let [.., open, operator, close] = &tokens[..index]
                    && (open.text, close.text) == ("(", ")")
                    && lex::unqualified(operator.text).starts_with(':')
                    && code[open.start..close.start].is_ascii()
                {
                    masked[open.start..=close.start].fill(b'C');
                }
            }
            "-" if starts_negative_number(&tokens, index) => {
                masked[token.start..tokens[index + 1].range().end].fill(b'0');
            }
            _ if token.kind == Kind::Symbol => {
                bytes.iter_mut().filter(|byte| claimed.contains(&(**byte, false))).for_each(|byte| *byte = b'&');
            }
            _ => {}
        }
    }
    masked
}

/// Whether the token touches the end of an operand and the start of another.
fn is_tight_infix(tokens: &[Token], index: usize) -> bool {
    let Some([before, token, after, ..]) = index.checked_sub(1).map(|from| &tokens[from..]) else { return false };
    let is_operand =
        |it: &Token, brackets: [&str; 2]| matches!(it.kind, Kind::Word | Kind::Literal) || brackets.contains(&it.text);
    (before.range().end, token.range().end) == (token.start, after.start)
        && is_operand(before, [")", "]"])
        && is_operand(after, ["(", "["])
        && !lex::unqualified(before.text).starts_with(char::is_uppercase)
}

/// Whether no item comes between it and the comma or bracket before, and it is not part of `(,)`.
fn is_spare_comma(tokens: &[Token], index: usize) -> bool {
    let next = tokens[index..].iter().find(|token| token.text != ",");
    let previous = tokens[..index].iter().rfind(|token| token.text != ",");
    matches!(tokens[index - 1].text, "(" | ",")
        && (previous.map(|it| it.text), next.map(|it| it.text)) != (Some("("), Some(")"))
}

/// Whether `(+++)` at `index` names a field: it stands in braces that follow a constructor or a record.
fn is_operator_field(tokens: &[Token], index: usize) -> bool {
    let Some([before, _, operator, close, after, ..]) = index.checked_sub(1).map(|from| &tokens[from..]) else {
        return false;
    };
    let is_field = matches!(before.text, "{" | ",") && close.text == ")" && matches!(after.text, "::" | "=" | ",");
    if !is_field || operator.kind != Kind::Symbol || !operator.text.is_ascii() {
        return false;
    }
    let mut depth = 0;
    let opener = tokens[..index].iter().enumerate().rev().take(MAX_LENGTH).find(|(_, token)| {
        depth += i32::from(matches!(token.text, ")" | "]" | "}")) - i32::from(matches!(token.text, "(" | "[" | "{"));
        depth < 0
    });
    let opens_block = |at: usize| at == 0 || matches!(tokens[at - 1].text, "let" | "where" | "do" | "of");
    opener.is_some_and(|(at, token)| token.text == "{" && !opens_block(at))
}

/// Whether the minus sign at `index` negates just a number, where a pattern could start as well.
fn starts_negative_number(tokens: &[Token], index: usize) -> bool {
    let Some([before, _, number, after, ..]) = index.checked_sub(1).map(|from| &tokens[from..]) else { return false };
    matches!(before.text, "(" | "[" | "," | "|" | "{" | ";" | "do")
        && !number.first
        && number.text.starts_with(|c: char| c.is_ascii_digit())
        && (matches!(after.text, ")" | "]" | "," | "`") || after.kind == Kind::Symbol)
        && !after.text.starts_with('#')
}
