//! Lists without end. In the logic every list ends, so it takes a stream for a prefix that is long enough,
//! which is right where only a finite part is used.

use super::{Checker, Value};
use crate::core::{ConId, Expr, ExprKind, Repr, Trust};
use crate::logic::{Op, Sort, Term};

/// The functions that give their lists piece by piece, however long.
const STREAMS: [&str; 8] =
    ["enumFrom", "enumFromThen", "enumFromThenTo", "repeat", "iterate", "iterate'", "cycle", "unfoldr"];

impl Checker<'_, '_> {
    fn head_name(&self, head: &Expr) -> Option<&str> {
        match head.kind {
            ExprKind::Global(id, _) => self.library_name(id).filter(|_| {
                let module = self.symbols.program.module(id.0).name.as_str();
                module.starts_with("Builtin") || matches!(module, "Data.List" | "Control.Monad" | "Data.Array")
            }),
            ExprKind::Con(con, _) => (con == ConId(self.symbols.program.known.list, 1)).then_some(":"),
            _ => None,
        }
    }

    /// Whether it is a list that is made, piece by piece, of a call that passes `source`.
    fn flows_from(&self, expr: &Expr, source: &impl Fn(&str, &Expr) -> bool) -> bool {
        let (head, args) = expr.spine();
        let is_list = expr.ty.as_data().is_some_and(|(id, _)| id == self.symbols.program.known.list);
        match (self.head_name(head).filter(|_| is_list), args) {
            (Some("map" | "++" | ":" | "tail" | "drop" | "scanl"), [.., last]) => self.flows_from(last, source),
            (Some("zip" | "zipWith"), [.., left, right]) => [left, right].iter().all(|it| self.flows_from(it, source)),
            (name, _) => name.is_some_and(|name| source(name, expr)),
        }
    }

    /// Whether it is a list that the library makes, and that may not end.
    pub(super) fn is_stream(&self, expr: &Expr) -> bool {
        self.flows_from(expr, &|name, _| STREAMS.contains(&name))
    }

    /// Whether it surely does not end, with `Int` taken to be unbounded.
    fn is_endless(&self, expr: &Expr) -> bool {
        let program = self.symbols.program;
        self.flows_from(expr, &|name, list| match name {
            "enumFrom" | "enumFromThen" => {
                let element = list.ty.as_data().and_then(|(_, args)| args.first()?.as_data());
                element.is_some_and(|(id, _)| {
                    let data = program.data(id);
                    let is_int = id == program.known.int && !program.module(self.owner.module()).options.overflow;
                    let is_unbounded = is_int || data.name == "Integer" || data.repr == Repr::Real;
                    is_unbounded && program.module(id.0).library
                })
            }
            _ => matches!(name, "repeat" | "iterate" | "iterate'" | "cycle"),
        })
    }

    /// The arguments that are streams of which the call uses a finite part: it stops at the end of a finite list or after
    /// a number of elements, or it passes the stream on and is itself `cut_short`.
    pub(super) fn streams_cut_by<'e>(&self, call: &'e Expr, cut_short: bool) -> Vec<&'e Expr> {
        let (head, args) = call.spine();
        // The places of its own lists. In `head [sum] [1 ..]` the stream is an argument of the result.
        let (lists, most) = match self.head_name(head) {
            Some("zip") => (0..2, if cut_short { 2 } else { 1 }),
            Some("zipWith") => (1..3, if cut_short { 2 } else { 1 }),
            Some("tail") if cut_short => (0..1, 1),
            Some("map" | "++" | ":" | "drop") if cut_short => (1..2, 1),
            Some("scanl") if cut_short => (2..3, 1),
            Some("head" | "!!") => (0..1, 1),
            Some("take" | "listArray") => (1..2, 1),
            Some("zipWithM" | "zipWithM_") => (1..3, 1),
            Some("zip3") => (0..3, 2),
            Some("zipWith3") => (1..4, 2),
            _ => return Vec::new(),
        };
        let streams: Vec<&Expr> = lists.filter_map(|place| args.get(place)).filter(|arg| self.is_stream(arg)).collect();
        if streams.len() <= most { streams } else { Vec::new() }
    }

    /// The endless arguments of such a call are longer than its finite lists, and than its numbers.
    pub(super) fn lengthen(&mut self, args: &[Expr], values: &[Option<Value>]) {
        let (list, mut sizes, mut endless) = (self.symbols.program.known.list, Vec::new(), Vec::new());
        for (arg, value) in args.iter().zip(values).filter_map(|(arg, value)| Some((arg, value.as_ref()?))) {
            let is_list = arg.ty.as_data().is_some_and(|(id, _)| id == list);
            let length = is_list.then(|| self.symbols.size(&value.term, &arg.ty)).flatten();
            match self.is_stream(arg) {
                true => endless.extend(length.filter(|_| self.is_endless(arg))),
                false => sizes.extend(length.or_else(|| (value.ty.sort == Sort::int()).then(|| value.term.clone()))),
            }
        }
        for length in endless {
            for size in sizes.iter().cloned().chain([Term::number(0, Sort::int())]) {
                self.assume(Term::test(Op::Lt, vec![size, length.clone()]));
            }
        }
    }

    /// A formula may speak only of a prefix of a stream.
    pub(super) fn trust_streams_in(&mut self, formula: &Expr, cut_short: bool) {
        if self.is_stream(formula) && !cut_short {
            self.trust(Trust::Finite, formula.span);
        }
        let cut = self.streams_cut_by(formula, self.is_stream(formula));
        formula
            .for_each_child(&mut |child| self.trust_streams_in(child, cut.iter().any(|it| std::ptr::eq(*it, child))));
    }
}
