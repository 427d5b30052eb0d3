//! The library's functions that may crash or never end, and the uses of them that do neither.

use super::Checker;
use crate::core::{ConId, Data, GlobalId, Prim, Repr, Target, Trust, Type};
use crate::logic::{Op, Sort, Term};
use crate::source::Span;
use crate::verify::failure::{Reason, Site};
use crate::verify::finding::Assumption;

/// A type whose `Enum` is derived or the library's.
enum Enumerated {
    /// With its first and last constructors.
    Constants(ConId, ConId),
    Characters,
    Integers,
    Reals,
}

impl<'p> Checker<'_, 'p> {
    pub(super) fn library_name(&self, id: GlobalId) -> Option<&'p str> {
        let program = self.symbols.program;
        program.module(id.0).library.then(|| program.global(id).name.as_str())
    }

    /// Reports a use of a function that is not known to give a value, unless these arguments are shown to be safe.
    pub(super) fn trust_library(&mut self, named: GlobalId, types: &[Type], args: &[Term], span: Span) {
        let (program, module) = (self.symbols.program, self.owner.module());
        let target = self.symbols.instances.target(module, named, types);
        let id = match target {
            Target::Global(id, _) if !self.verifier.scope(module).assumed.contains_key(&named) => id,
            _ => named,
        };
        let (global, name) = (program.global(id), self.library_name(id));
        // These compute at `Int` in the library's code, which `--overflow` does not read.
        let (int, at) = (program.known.int, types.first().and_then(Type::as_data).map(|(id, _)| id));
        let may_overflow = match name {
            Some("succ" | "pred" | "shift" | "shiftL" | "unsafeShiftL" | "bit") => at == Some(int),
            Some("fromEnum") => at.is_none_or(|id| {
                let Data { name, repr, .. } = program.data(id);
                *repr == Repr::Real || matches!(name.as_str(), "Integer" | "Natural")
            }),
            // Sharing lets a `Seq` have more elements than an `Int` can count.
            Some("length") => {
                let scheme = &program.global(named).scheme;
                let counted = scheme.ty.uncurry().0.first().map(|ty| ty.instantiate(&scheme.vars, types));
                counted.is_some_and(|ty| ty.as_data().is_some_and(|(id, _)| program.data(id).name == "Seq"))
            }
            Some("rangeSize" | "index") => program.module(named.0).name == "Data.Ix",
            _ => false,
        };
        if may_overflow {
            self.trust_unbounded(&Type::data(int, []), span);
        }
        let at_io = types
            .first()
            .and_then(Type::as_data)
            .is_some_and(|(data, _)| program.module(data.0).library && program.data(data).name == "IO");
        let (trust, safe) = match name {
            // A pattern in a `do` block calls it too.
            Some("fail") if at_io => (Trust::Fail, Some(Term::bool(false))),
            Some(name)
                if global.marks.trusted || global.marks.lazy || matches!(target, Target::Prim(Prim::Undefined)) =>
            {
                (
                    Trust::Library(name.into()),
                    self.enumerated(named, types).and_then(|kind| self.safe_when(name, kind, args)),
                )
            }
            _ => return,
        };
        match safe {
            None => self.trust(trust, span),
            Some(condition) => {
                let outer = self.waiver.replace(Assumption::new(trust, span));
                self.oblige(
                    condition,
                    Site { reason: Reason::Precondition(global.name.clone()), span, expected: None },
                );
                self.waiver = outer;
            }
        }
    }

    fn enumerated(&self, method: GlobalId, types: &[Type]) -> Option<Enumerated> {
        let (program, instances) = (self.symbols.program, &self.symbols.instances);
        let constraint = instances.context(method, types).pop()?;
        let (instance, _) = instances.select(self.owner.module(), constraint.class, &constraint.args)?;
        let (id, _) = constraint.args.first()?.as_data()?;
        let (data, is_the_librarys) = (program.data(id), program.module(instance.0).library);
        let last = data.constructors.len().checked_sub(1);
        let constant = data.constructors.iter().all(|con| con.fields.is_empty());
        match data.repr {
            Repr::Algebraic | Repr::Bool if constant && instances.get(instance).builtin => {
                Some(Enumerated::Constants(ConId(id, 0), ConId(id, last? as u32)))
            }
            Repr::Int if is_the_librarys && id == program.known.char => Some(Enumerated::Characters),
            Repr::Int if is_the_librarys => Some(Enumerated::Integers),
            Repr::Real if is_the_librarys => Some(Enumerated::Reals),
            _ => None,
        }
    }

    /// When a method of `Enum` gives a finite value.
    fn safe_when(&self, method: &str, kind: Enumerated, args: &[Term]) -> Option<Term> {
        use Enumerated::*;
        let number = |value: u32| Term::number(value, Sort::int());
        let within = |low: u32, term: &Term, high: u32| {
            let at_most = |left, right| Term::test(Op::Le, vec![left, right]);
            Term::and([at_most(number(low), term.clone()), at_most(term.clone(), number(high))])
        };
        let last_character = u32::from(char::MAX);
        Some(match (method, kind, args) {
            ("enumFrom", Constants(..) | Characters, _) | ("succ" | "pred" | "toEnum", Reals, _) => Term::bool(true),
            ("enumFromThen", Constants(..) | Characters, [x, y]) | ("enumFromThenTo", _, [x, y, ..]) => {
                x.equals(y).not()
            }
            ("succ", Constants(_, end), [x]) | ("pred", Constants(end, _), [x]) => self.symbols.is(end, x).not(),
            ("succ", Characters, [x]) => x.equals(&number(last_character)).not(),
            ("pred", Characters, [x]) => x.equals(&number(0)).not(),
            ("toEnum", Constants(_, last), [n]) => within(0, n, last.1),
            ("toEnum", Characters, [n]) => within(0, n, last_character),
            _ => return None,
        })
    }
}
