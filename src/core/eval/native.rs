//! The functions of the library that the checker knows only by their types, as GHC computes them.

use super::value::Callee;
use super::{Eval, Machine, Stop, Thunk, Value};
use crate::core::{ConId, GlobalId, Repr, Type};
use num_rational::Rational64;
use std::rc::Rc;

/// The subsequences of a longer list are not built.
const MAX_SUBSEQUENCED: usize = 12;

/// Whether the method is computed here for the instances that are derived or built in.
pub(super) fn has_method(name: &str) -> bool {
    const METHODS: &str = "show succ pred toEnum fromEnum enumFrom enumFromTo enumFromThen enumFromThenTo minBound maxBound truncate round ceiling floor";
    METHODS.split(' ').any(|own| own == name)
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
            ("Data.Set", ..) | (_, "bagSize", _) => self.on_set(name, args, result, global.span),
            ("Data.Map", ..) => self.on_map(name, args, result),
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
                    all.iter().enumerate().filter(move |own| bits >> own.0 & 1 == 1).map(|own| own.1.clone())
                };
                Ok(self.list((0..1 << all.len()).map(|bits| Thunk::done(self.list(chosen(bits))))))
            }
            (_, "truncate" | "round" | "ceiling" | "floor", [number]) => {
                let number = self.number(number)?;
                Ok(Value::Number(match name {
                    "ceiling" => number.ceil(),
                    "floor" => number.floor(),
                    "round" if *number.denom() != 2 => number.round(),
                    // A half goes to the even neighbour.
                    "round" if number.floor().to_integer() % 2 == 0 => number.floor(),
                    "round" => number.ceil(),
                    _ => number.trunc(),
                }))
            }
            _ if self.is_action(result) => self.perform(name, result, args),
            _ => match types.first().ok_or(Stop::Unknown)? {
                ty if self.is_action(ty) => self.perform(name, ty, args),
                ty => self.on_enumerable(id, ty, args),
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
        let ranks: Vec<usize> = table.iter().map(|row| row.iter().filter(|own| own.is_gt()).count()).collect();
        if !table.iter().zip(&ranks).all(|(row, a)| row.iter().zip(&ranks).all(|(order, b)| *order == a.cmp(b))) {
            return Err(Stop::Unknown);
        }
        let mut ranked: Vec<_> = ranks.into_iter().zip(all).collect();
        ranked.sort_by_key(|own| own.0);
        Ok(self.list(ranked.into_iter().map(|own| own.1)))
    }

    /// Beyond ASCII, GHC's tables of characters may not be ours.
    fn ascii(&mut self, character: &Thunk<'p>) -> Eval<char> {
        u8::try_from(self.number(character)?.to_integer())
            .ok()
            .filter(u8::is_ascii)
            .map(char::from)
            .ok_or(Stop::Unknown)
    }

    fn text(&mut self, string: &Thunk<'p>) -> Eval<String> {
        self.elements(string)?.iter().map(|character| self.ascii(character)).collect()
    }

    fn on_character(&mut self, name: &str, character: &Thunk<'p>) -> Eval<Value<'p>> {
        let c = self.ascii(character)?;
        let (is_symbol, code) = ("$+<=>^`|~".contains(c), |c: char| Value::Number(i64::from(c as u8).into()));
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

    /// A method of `Enum`, `Bounded` or `Show`, at an integer type, `Char`, or a type whose constructors have no fields.
    fn on_enumerable(&mut self, function: GlobalId, ty: &Type, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let (id, _) = ty.as_data().ok_or(Stop::Unknown)?;
        let (data, is_char) = (self.program.data(id), id == self.program.known.char);
        let count = data.constructors.len() as i64;
        let name = self.program.global(function).name.as_str();
        let range = match data.repr {
            _ if is_char => 0..0x11_0000,
            // Integers are taken to have no bounds.
            Repr::Int if !name.ends_with("Bound") => i64::MIN / 4..i64::MAX / 4,
            _ if count > 0 && data.constructors.iter().all(|con| con.fields.is_empty()) => 0..count,
            _ => return Err(Stop::Unknown),
        };
        let value = |position: i64| match count {
            _ if !range.contains(&position) => Err(Stop::Unknown),
            0 => Ok(Value::Number(Rational64::from(position))),
            _ => Ok(Value::Con(ConId(id, position as u32), Rc::new([]))),
        };
        let positions = args.iter().map(|arg| match self.force(arg)? {
            Value::Number(number) => Ok(number.to_integer()),
            Value::Con(con, _) => Ok(i64::from(con.1)),
            _ => Err(Stop::Unknown),
        });
        let positions = positions.collect::<Eval<Vec<i64>>>()?;
        if positions.iter().any(|own| !range.contains(own)) {
            return Err(Stop::Unknown);
        }
        let (first, step, last) = match (name, &positions[..]) {
            ("minBound", _) => return value(range.start),
            ("maxBound", _) => return value(range.end - 1),
            ("succ", [position]) => return value(position + 1),
            ("pred", [position]) => return value(position - 1),
            ("toEnum", [position]) => return value(*position),
            ("fromEnum", [position]) => return Ok(Value::Number((*position).into())),
            ("show", [position]) if count > 0 => {
                let name = &data.constructors[*position as usize].name;
                return Ok(self.string(&if name.starts_with(':') { format!("({name})") } else { name.to_string() }));
            }
            ("show", [number]) if !is_char => return Ok(self.string(&number.to_string())),
            ("enumFrom", &[first]) => (first, 1, None),
            ("enumFromTo", &[first, last]) => (first, 1, Some(last)),
            ("enumFromThen", &[first, next]) => (first, next - first, None),
            ("enumFromThenTo", &[first, next, last]) => (first, next - first, Some(last)),
            _ => return Err(Stop::Unknown),
        };
        let is_within =
            |own: i64| range.contains(&own) && last.is_none_or(|last| if step < 0 { own >= last } else { own <= last });
        let moved = positions.len() - usize::from(last.is_some());
        // Near the end the later arguments would leave the type, so what is left is listed here.
        if !is_within(first + moved as i64 * step) {
            let left = (0..moved as i64).map(|index| first + index * step).take_while(|own| is_within(*own));
            return Ok(self.list(left.map(|own| value(own).map(Thunk::done)).collect::<Eval<Vec<_>>>()?.into_iter()));
        }
        let later = positions[..moved].iter().map(|own| own + step).chain(last).map(|own| value(own).map(Thunk::done));
        let again = Value::Function(Rc::new((Callee::Native(function, Rc::new([ty.clone()])), args.len(), Vec::new())));
        let rest = Thunk::done(again).applied(later.collect::<Eval<_>>()?);
        Ok(Value::Con(ConId(self.program.known.list, 1), Rc::new([Thunk::done(value(first)?), rest])))
    }
}
