//! The expressions of `#if`, after their macros are expanded.

use super::MAX_DEPTH;
use super::macros::Macros;
use super::scan::split_word;

/// None if the text is no expression, or divides by zero.
pub fn holds(text: &str, macros: &Macros) -> Option<bool> {
    let mut reader = Reader { rest: text, macros };
    let value = reader.choice(0)??;
    reader.rest.trim().is_empty().then_some(value.bits != 0)
}

#[derive(Clone, Copy)]
struct Number {
    bits: i64,
    unsigned: bool,
}

/// None after a division by zero, which is an error only where the value is needed.
type Value = Option<Number>;

fn truth(holds: bool) -> Value {
    Some(Number { bits: holds.into(), unsigned: false })
}

/// From the loosest to the tightest.
const LEVELS: [&str; 10] = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];

fn apply(operator: &str, left: Value, right: Value) -> Value {
    match (operator, left?.bits != 0) {
        ("||", true) | ("&&", false) => return truth(operator == "||"),
        ("||" | "&&", _) => return truth(right?.bits != 0),
        _ => {}
    }
    let (left, right) = (left?, right?);
    let unsigned = left.unsigned || right.unsigned && !matches!(operator, "<<" | ">>");
    let widen = |number: Number| if unsigned { i128::from(number.bits as u64) } else { number.bits.into() };
    let (a, b) = (widen(left), widen(right));
    let shift = |by: i64| if by >= 0 { a.wrapping_shl(by.min(64) as u32) } else { a >> by.unsigned_abs().min(64) };
    let result = match operator {
        "==" | "!=" => return truth((a == b) == (operator == "==")),
        "<" | ">=" => return truth((a < b) == (operator == "<")),
        ">" | "<=" => return truth((a > b) == (operator == ">")),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "<<" => shift(right.bits),
        ">>" => shift(right.bits.saturating_neg()),
        "+" => a + b,
        "-" => a - b,
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b)?,
        _ => a.checked_rem(b)?,
    };
    Some(Number { bits: result as i64, unsigned })
}

struct Reader<'a> {
    rest: &'a str,
    macros: &'a Macros,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let (word, rest) = split_word(self.rest.trim_start());
        self.rest = rest;
        word
    }

    fn choice(&mut self, depth: usize) -> Option<Value> {
        let test = self.binary(0, depth)?;
        if !self.eat("?") {
            return Some(test);
        }
        let yes = self.choice(depth + 1).filter(|_| self.eat(":"))?;
        let no = self.choice(depth + 1)?;
        let unsigned = [yes, no].into_iter().flatten().any(|number| number.unsigned);
        Some(test.and_then(|test| if test.bits != 0 { yes } else { no }).map(|number| Number { unsigned, ..number }))
    }

    /// The longest operator that comes next, with its level.
    fn operator(&self) -> Option<(usize, &'static str)> {
        let all = LEVELS.iter().enumerate().flat_map(|(level, names)| names.split(' ').map(move |name| (level, name)));
        all.filter(|(_, name)| self.rest.trim_start().starts_with(name)).max_by_key(|(_, name)| name.len())
    }

    fn binary(&mut self, least: usize, depth: usize) -> Option<Value> {
        let mut value = self.operand(depth)?;
        while let Some((level, operator)) = self.operator().filter(|(level, _)| *level >= least) {
            self.eat(operator);
            value = apply(operator, value, self.binary(level + 1, depth)?);
        }
        Some(value)
    }

    fn operand(&mut self, depth: usize) -> Option<Value> {
        if depth > MAX_DEPTH {
            return None;
        }
        if let Some(sign) = ["!", "~", "-", "+"].into_iter().find(|sign| self.eat(sign)) {
            return Some(self.operand(depth + 1)?.and_then(|number| match sign {
                "!" => truth(number.bits == 0),
                "~" => Some(Number { bits: !number.bits, ..number }),
                _ => apply(sign, truth(false), Some(number)),
            }));
        }
        if self.eat("(") {
            return self.choice(depth + 1).filter(|_| self.eat(")"));
        }
        if self.eat("'") {
            let (character, rest) = self.rest.split_once('\'')?;
            self.rest = rest;
            let [byte] = *character.as_bytes() else { return None };
            return Some(Some(Number { bits: byte.into(), unsigned: false }));
        }
        match self.word() {
            "" => None,
            "defined" => {
                let (open, name) = (self.eat("("), self.word());
                (!name.is_empty() && (!open || self.eat(")"))).then(|| truth(self.macros.is_defined(name)))
            }
            // A package or a tool that no manifest bounds is taken to be new enough.
            name if (name.starts_with("MIN_VERSION_") || name.starts_with("MIN_TOOL_VERSION_")) && self.eat("(") => {
                self.rest = self.rest.split_once(')')?.1;
                Some(truth(true))
            }
            digits if digits.starts_with(|c: char| c.is_ascii_digit()) => {
                number(&digits.to_ascii_lowercase()).map(Some)
            }
            _ => Some(truth(false)),
        }
    }
}

fn number(text: &str) -> Option<Number> {
    let digits = text.trim_end_matches(['u', 'l']);
    let prefixed =
        [("0x", 16), ("0b", 2)].into_iter().find_map(|(mark, base)| Some((digits.strip_prefix(mark)?, base)));
    let (bare, base) = prefixed.unwrap_or((digits, if digits.starts_with('0') { 8 } else { 10 }));
    Some(Number { bits: u64::from_str_radix(bare, base).ok()? as i64, unsigned: text[digits.len()..].contains('u') })
}
