//! The functions of the library that the checker knows only by their types, as GHC computes them.

use super::{Eval, Machine, Stop, Thunk, Value};
use crate::core::{ConId, GlobalId, Type};
use crate::library::PROPERTIES;
use std::rc::Rc;

/// The subsequences of a longer list are not built.
const MAX_SUBSEQUENCED: usize = 12;

/// Whether the method is computed here for the instances that are derived or built in.
pub(super) fn has_method(name: &str) -> bool {
    const METHODS: &str = "show succ pred toEnum fromEnum enumFrom enumFromTo enumFromThen enumFromThenTo minBound maxBound truncate round ceiling floor properFraction";
    METHODS.split(' ').any(|method| method == name)
}

/// The functions that evaluate more of their arguments here than in GHC.
const TOO_STRICT: [&str; 5] = ["words", "lines", "sortBy", "transpose", "subsequences"];

impl<'p> Machine<'p> {
    pub(super) fn native(&mut self, id: GlobalId, types: &[Type], args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        self.compute(id, types, args).map_err(|stop| match stop {
            Stop::Need(_) => stop,
            _ if TOO_STRICT.contains(&self.program.global(id).name.as_str()) => Stop::Unknown,
            _ => stop,
        })
    }

    fn compute(&mut self, id: GlobalId, types: &[Type], args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let (global, module) = (self.program.global(id), self.program.module(id.0).name.as_str());
        let (name, result) = (global.name.as_str(), global.scheme.ty.uncurry().1);
        match (module, name, args) {
            ("Builtin.Sets", _, [set]) | (_, "bagSize", [set]) => self.on_set(name, set),
            ("Builtin.Maps", ..) => self.on_map(name, args, result),
            (PROPERTIES, "_guess", _) => self.draw(types.first().ok_or(Stop::Unknown)?),
            ("Data.Char", _, [c]) => self.on_character(name, c),
            (_, "words" | "lines", [text]) => {
                let text = self.text(text)?;
                let parts: Vec<&str> = if name == "words" {
                    text.split_whitespace().collect()
                } else {
                    text.split_terminator('\n').collect()
                };
                Ok(self.list(parts.into_iter().map(|part| Thunk::done(self.string(part)))))
            }
            (_, "sortBy", [order, list]) => self.sort_by(order, list),
            (_, "transpose", [rows]) => {
                let rows = self.elements(rows)?.iter().map(|row| self.elements(row)).collect::<Eval<Vec<_>>>()?;
                let column = |index| Thunk::done(self.list(rows.iter().filter_map(|row| row.get(index).cloned())));
                Ok(self.list((0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(column)))
            }
            (_, "subsequences", [list]) => {
                let all =
                    Some(self.elements(list)?).filter(|all| all.len() <= MAX_SUBSEQUENCED).ok_or(Stop::Unknown)?;
                let chosen = |bits: usize| {
                    all.iter().enumerate().filter(move |item| bits >> item.0 & 1 == 1).map(|item| item.1.clone())
                };
                Ok(self.list((0..1 << all.len()).map(|bits| Thunk::done(self.list(chosen(bits))))))
            }
            (_, "truncate" | "round" | "ceiling" | "floor" | "properFraction" | "_floor", [_])
            | ("Data.Ratio", "numerator" | "denominator", [_])
            | ("Data.Bits", "_both", [_, _]) => self.on_numbers(name, args, types, result),
            _ if self.is_action(result) => self.perform(name, result, args),
            _ => match types.first().ok_or(Stop::Unknown)? {
                ty if self.is_action(ty) => self.perform(name, ty, args),
                ty if has_method(name) => self.on_enumerable(id, ty, args),
                _ => Err(Stop::Unknown),
            },
        }
    }

    pub(super) fn is_action(&self, ty: &Type) -> bool {
        ty.as_data().is_some_and(|(id, _)| id.0 == self.program.known.int.0 && self.program.data(id).name == "IO")
    }

    /// An action that only writes is evaluated by performing it, and its value holds what it returns.
    fn perform(&mut self, name: &str, ty: &Type, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let mut result = |action: &Thunk<'p>| self.fields(action)?.first().cloned().ok_or(Stop::Unknown);
        let returned = match (name, args) {
            ("return" | "pure", [value]) => value.clone(),
            (">>=", [first, next]) => {
                let next = next.applied(vec![result(first)?]);
                result(&next)?
            }
            (">>" | "*>", [first, next]) => result(first).and_then(|_| result(next))?,
            ("fmap", [function, action]) => function.applied(vec![result(action)?]),
            ("<*>", [function, action]) => result(function)?.applied(vec![result(action)?]),
            // An instance that the user wrote need not look at the value.
            ("print", _) if self.has_handwritten("Show") => self.unit(),
            ("print" | "putStr" | "putStrLn" | "putChar", [text]) => self.ground(text).map(|_| self.unit())?,
            _ => return Err(Stop::Unknown),
        };
        Ok(Value::Con(ConId(ty.as_data().ok_or(Stop::Unknown)?.0, 0), Rc::new([returned])))
    }

    fn has_handwritten(&self, class: &str) -> bool {
        let mut all = self.program.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        all.any(|instance| !instance.builtin && self.program.class(instance.class).name == class)
    }

    pub fn unit(&self) -> Thunk<'p> {
        Thunk::done(Value::Con(ConId(self.program.known.unit, 0), Rc::new([])))
    }

    /// The elements of a list, which are not evaluated.
    pub(super) fn elements(&mut self, list: &Thunk<'p>) -> Eval<Vec<Thunk<'p>>> {
        let (mut elements, mut rest) = (Vec::new(), list.clone());
        loop {
            let Value::Con(_, fields) = self.deeper(|this| this.force(&rest))? else { return Err(Stop::Unknown) };
            let [head, tail] = &*fields else { return Ok(elements) };
            if elements.len() >= super::MAX_DEPTH as usize {
                return Err(Stop::Unknown);
            }
            elements.push(head.clone());
            rest = tail.clone();
        }
    }

    /// All stable sorts agree if the order is lawful on these elements, so each pair is compared to see that it is.
    fn sort_by(&mut self, order: &Thunk<'p>, list: &Thunk<'p>) -> Eval<Value<'p>> {
        let all = self.elements(list)?;
        let mut compare = |a: &Thunk<'p>, b: &Thunk<'p>| match self.force(&order.applied(vec![a.clone(), b.clone()]))? {
            Value::Con(ConId(_, index), _) => Ok(index.cmp(&1)),
            _ => Err(Stop::Unknown),
        };
        let rows = all.iter().map(|a| all.iter().map(|b| compare(a, b)).collect::<Eval<Vec<_>>>());
        let table = rows.collect::<Eval<Vec<_>>>()?;
        let ranks: Vec<usize> = table.iter().map(|row| row.iter().filter(|order| order.is_gt()).count()).collect();
        if !table.iter().zip(&ranks).all(|(row, a)| row.iter().zip(&ranks).all(|(order, b)| *order == a.cmp(b))) {
            return Err(Stop::Unknown);
        }
        let mut ranked: Vec<_> = ranks.into_iter().zip(all).collect();
        ranked.sort_by_key(|entry| entry.0);
        Ok(self.list(ranked.into_iter().map(|entry| entry.1)))
    }

    /// Beyond ASCII, GHC's tables of characters may not be ours.
    fn ascii(&mut self, character: &Thunk<'p>) -> Eval<char> {
        let code = self.number(character)?.as_i64().and_then(|code| u8::try_from(code).ok());
        code.filter(u8::is_ascii).map(char::from).ok_or(Stop::Unknown)
    }

    fn text(&mut self, string: &Thunk<'p>) -> Eval<String> {
        self.elements(string)?.iter().map(|character| self.ascii(character)).collect()
    }

    fn on_character(&mut self, name: &str, character: &Thunk<'p>) -> Eval<Value<'p>> {
        let c = self.ascii(character)?;
        let (is_symbol, code) = ("$+<=>^`|~".contains(c), |c: char| Value::Number(c.into()));
        Ok(self.truth(match name {
            "toLower" => return Ok(code(c.to_ascii_lowercase())),
            "toUpper" => return Ok(code(c.to_ascii_uppercase())),
            "isSpace" => c.is_whitespace(),
            "isLower" => c.is_ascii_lowercase(),
            "isUpper" => c.is_ascii_uppercase(),
            "isAlpha" | "isLetter" => c.is_ascii_alphabetic(),
            "isAlphaNum" => c.is_ascii_alphanumeric(),
            "isNumber" => c.is_ascii_digit(),
            "isPrint" => !c.is_ascii_control(),
            "isControl" => c.is_ascii_control(),
            "isPunctuation" => c.is_ascii_punctuation() && !is_symbol,
            "isSymbol" => is_symbol,
            "isSeparator" => c == ' ',
            _ => return Err(Stop::Unknown),
        }))
    }
}
