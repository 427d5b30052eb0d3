//! The definitions of macros, and putting arguments into them.

use super::CppError;
use super::scan::{COMMENT, Piece, Quote, skip_blanks, split_word, starts_name};
use rustc_hash::FxHashMap;

enum Part {
    Text(String),
    Argument(usize),
}

pub struct Macro {
    /// How many it has, if its name is followed by brackets.
    pub parameters: Option<usize>,
    body: Vec<Part>,
}

pub struct Macros {
    defined: FxHashMap<String, Macro>,
    /// Without a manifest, every package counts as a dependency.
    any_package: bool,
}

/// The name that starts a directive's argument, and what follows it.
pub fn name(text: &str) -> Result<(&str, &str), CppError> {
    Some(skip_blanks(text)).filter(|text| starts_name(text)).map(split_word).ok_or(CppError::Name)
}

impl Macros {
    pub fn new(any_package: bool) -> Macros {
        Macros { defined: FxHashMap::default(), any_package }
    }

    pub fn get(&self, name: &str) -> Option<(&str, &Macro)> {
        self.defined.get_key_value(name).map(|(name, definition)| (name.as_str(), definition))
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
            || matches!(name, "__LINE__" | "__FILE__")
            || self.any_package && name.starts_with("MIN_VERSION_")
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// `text` is what follows `#define`. A parameter is replaced inside quotes too, and a comment joins its neighbours.
    pub fn define(&mut self, text: &str) -> Result<(), CppError> {
        let (name, mut rest) = name(text)?;
        let mut parameters = None;
        if let Some(list) = rest.strip_prefix('(') {
            let (list, after) = list.split_once(')').ok_or(CppError::Name)?;
            let names = list.split(',').filter(|_| !skip_blanks(list).is_empty()).map(|item| match self::name(item)? {
                (name, more) if skip_blanks(more).is_empty() => Ok(name),
                _ => Err(CppError::Name),
            });
            (parameters, rest) = (Some(names.collect::<Result<Vec<_>, _>>()?), after);
        }
        rest = skip_blanks(rest).trim_end_matches(|c: char| c.is_ascii_whitespace() || c == COMMENT);
        let (mut body, mut literal) = (Vec::new(), String::new());
        while !rest.is_empty() {
            let (piece, length) = if rest.starts_with('/') { (Piece::Other, 1) } else { Quote::default().next(rest) };
            let (word, after) = rest.split_at(length);
            match parameters.iter().flatten().position(|name| piece == Piece::Name && *name == word) {
                Some(index) => body.extend([Part::Text(std::mem::take(&mut literal)), Part::Argument(index)]),
                None => literal.extend(word.chars().filter(|c| *c != COMMENT)),
            }
            rest = after;
        }
        body.push(Part::Text(literal));
        self.defined.insert(name.into(), Macro { parameters: parameters.map(|names| names.len()), body });
        Ok(())
    }
}

impl Macro {
    /// The body with these arguments, unless it is longer than `room`.
    pub fn apply(&self, arguments: &[String], room: usize) -> Option<String> {
        let (mut text, mut in_string) = (String::new(), false);
        for part in &self.body {
            match part {
                Part::Text(literal) => {
                    in_string ^= literal.matches('"').count() % 2 == 1;
                    text.push_str(literal);
                }
                Part::Argument(index) if in_string => escape(&arguments[*index], &mut text),
                Part::Argument(index) => text.push_str(&arguments[*index]),
            }
            if text.len() >= room {
                return None;
            }
        }
        Some(text)
    }
}

/// After `#define S(x) "x"`, `S( "\n")` is `" \"\\n\""`. As in GCC, a quote that starts the argument opens no string.
fn escape(argument: &str, text: &mut String) {
    let (mut in_string, mut previous) = (false, '\\');
    for c in argument.chars() {
        if c == '"' && previous != '\\' {
            in_string = !in_string;
        }
        if c == '"' || c == '\\' && in_string {
            text.push('\\');
        }
        text.push(c);
        previous = c;
    }
}
