//! Values as Haskell expressions.

use super::{Ground, Number};
use crate::core::{Program, Repr, Type};
use num_bigint::BigInt;
use num_traits::Zero;

impl Ground {
    /// As a Haskell expression of type `ty`; with `atom`, one that can be an argument.
    pub fn show(&self, program: &Program, ty: &Type, atom: bool) -> String {
        let wrap = |text: String| if atom { format!("({text})") } else { text };
        let (data, args) = ty.as_data().map_or((None, &[][..]), |(id, args)| (Some(id), args));
        let part = |value: &Ground, position: usize| value.show(program, args.get(position).unwrap_or(ty), false);
        let listed = |parts: Vec<String>| format!("[{}]", parts.join(", "));
        match self {
            Ground::Number(code) if data == Some(program.known.char) => format!("'{}'", escaped(code, '\'')),
            Ground::Number(number) => match decimal(number) {
                Some(text) if !number.is_negative() => text,
                text => wrap(text.unwrap_or_else(|| number.to_string())),
            },
            Ground::Counts(counts) => {
                let each = counts.iter().flat_map(|(element, &count)| (0..count).map(move |_| part(element, 0)));
                let is_bag = data.is_some_and(|id| program.data(id).repr == Repr::Bag);
                let module = if is_bag { "Language.Haskell.Liquid.Bag" } else { "Data.Set" };
                wrap(format!("{module}.fromList {}", listed(each.collect())))
            }
            Ground::Map(entries) => {
                let each = entries.iter().map(|(key, value)| format!("({}, {})", part(key, 0), part(value, 1)));
                wrap(format!("Data.Map.fromList {}", listed(each.collect())))
            }
            Ground::Points(entries) if entries.is_empty() => "undefined".into(),
            Ground::Points(entries) => wrap(function(program, ty, entries, None)),
            Ground::Table { entries, strict: true } if entries.iter().all(|entry| entry.1 == entries[0].1) => wrap(
                format!("\\x -> seq x {}", entries[0].1.show(program, ty.as_fun().map_or(ty, |sides| sides.1), true)),
            ),
            Ground::Table { entries, .. } => wrap(function(program, ty, entries, Some(&entries[0].1))),
            Ground::Con(con, _) if con.0 == program.known.list => {
                let elements = std::iter::successors(self.cell(), |(_, tail)| tail.cell()).map(|(head, _)| head);
                if args.first().and_then(Type::as_data).is_some_and(|(id, _)| id == program.known.char) {
                    return string(elements);
                }
                listed(elements.map(|element| part(element, 0)).collect())
            }
            Ground::Con(con, fields) if program.data(con.0).constructors.is_empty() => {
                wrap(format!("return {}", fields[0].show(program, args.first().unwrap_or(ty), true)))
            }
            Ground::Con(con, fields)
                if program.constructor(*con).name == "Model" && program.module(con.0.0).embedded =>
            {
                let shown = fields.iter().zip(program.field_types(*con, ty));
                let shown: Vec<_> = shown.map(|(field, ty)| field.show(program, &ty, fields.len() > 1)).collect();
                let contents = shown.join(" ");
                // An `IntMap` wraps a map, which is shown with a `fromList` of its own.
                let contents = if contents.starts_with("Data.") {
                    contents.split_once(' ').map_or("", |it| it.1)
                } else {
                    &contents
                };
                wrap(format!("{} {contents}", builder(&program.module(con.0.0).name)))
            }
            Ground::Con(con, fields) => {
                let name = &program.constructor(*con).name;
                let (tuple, types) = (name.starts_with('('), program.field_types(*con, ty));
                let shown: Vec<_> =
                    fields.iter().zip(&types).map(|(field, ty)| field.show(program, ty, !tuple)).collect();
                match shown.as_slice() {
                    _ if tuple => format!("({})", shown.join(", ")),
                    [] => name.to_string(),
                    [left, right] if name.starts_with(':') => wrap(format!("{left} {name} {right}")),
                    _ if name.starts_with(':') => wrap(format!("({name}) {}", shown.join(" "))),
                    _ => wrap(format!("{name} {}", shown.join(" "))),
                }
            }
        }
    }

    fn cell(&self) -> Option<(&Ground, &Ground)> {
        let Ground::Con(_, fields) = self else { return None };
        fields.first().zip(fields.get(1))
    }

    fn is_pattern(&self) -> bool {
        match self {
            Ground::Number(number) => decimal(number).is_some(),
            Ground::Con(_, fields) => fields.iter().all(Ground::is_pattern),
            _ => false,
        }
    }
}

/// The function that makes the abstract type of this module of the library from a list.
fn builder(module: &str) -> String {
    match module {
        "Builtin.Bytes" => "Data.ByteString.pack".into(),
        "Builtin.LazyBytes" => "Data.ByteString.Lazy.pack".into(),
        "Builtin.IntSet" => "Data.IntSet.fromList".into(),
        "Data.Array" => "Data.Array.listArray".into(),
        "Data.Text" | "Data.Text.Lazy" | "Data.ByteString.Short" => format!("{module}.pack"),
        _ => format!("{module}.fromList"),
    }
}

fn function(program: &Program, ty: &Type, entries: &[(Ground, Ground)], default: Option<&Ground>) -> String {
    let (from, to) = ty.as_fun().unwrap_or((ty, ty));
    let case = |(key, value): &(Ground, Ground)| {
        let guard = if key.is_pattern() { "" } else { "_ | x == " };
        format!("{guard}{} -> {}", key.show(program, from, false), value.show(program, to, false))
    };
    let mut cases: Vec<String> = entries.iter().filter(|entry| Some(&entry.1) != default).map(case).collect();
    cases.extend(default.map(|value| format!("_ -> {}", value.show(program, to, false))));
    match cases.as_slice() {
        [only] if default.is_some() => format!("\\{only}"),
        _ => format!("\\x -> case x of {{ {} }}", cases.join("; ")),
    }
}

/// The number's digits, if they end soon.
fn decimal(number: &Number) -> Option<String> {
    let (size, ten) = (number.abs().exact(), BigInt::from(10));
    let places = (0..=6).find(|&places| (ten.pow(places) % size.denom()).is_zero())?;
    let digits = format!("{:01$}", size.numer() * ten.pow(places) / size.denom(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    Some(format!(
        "{}{whole}{}{fraction}",
        if number.is_negative() { "-" } else { "" },
        if places > 0 { "." } else { "" }
    ))
}

/// A character as it is written between two `quote`s.
fn escaped(code: &Number, quote: char) -> String {
    match u8::try_from(code.as_i64().unwrap_or(-1)).map(char::from) {
        Ok(c) if c == quote || c == '\\' => format!("\\{c}"),
        Ok('\n') => "\\n".into(),
        Ok(c @ ' '..='~') => c.into(),
        _ => format!("\\{code}"),
    }
}

fn string<'a>(characters: impl Iterator<Item = &'a Ground>) -> String {
    let (mut text, mut after_code) = (String::new(), false);
    for character in characters {
        let Ground::Number(code) = character else { continue };
        let next = escaped(code, '"');
        // A digit would be read as part of the code before it.
        if after_code && next.starts_with(|c: char| c.is_ascii_digit()) {
            text += "\\&";
        }
        after_code = next.len() > 1 && next.ends_with(|c: char| c.is_ascii_digit());
        text += &next;
    }
    format!("\"{text}\"")
}
