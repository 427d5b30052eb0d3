//! What QuickCheck's generators draw: more holes among the inputs.

use super::{Eval, Machine, Stop, Value};
use crate::core::{Head, Program, Type};
use crate::source::Span;
use indexmap::IndexSet;

impl Program {
    /// The head of an `Arbitrary` instance of the user's that this type may need, and which may not make every value.
    pub fn own_generator(&self, ty: &Type) -> Option<&Type> {
        let (mut held, mut next) = (IndexSet::new(), 0);
        ty.for_each_head(&mut |head| _ = held.insert(head));
        while let Some(&head) = held.get_index(next) {
            if let Head::Data(id) = head {
                let fields = self.data(*id).constructors.iter().flat_map(|con| &con.fields);
                fields.for_each(|field| field.for_each_head(&mut |head| _ = held.insert(head)));
            }
            next += 1;
        }
        let instances = self.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        let generators = instances.filter(|instance| self.class(instance.class).name == "Arbitrary");
        let fits = |it: &&Type| matches!(it, Type::App(head, _) if matches!(head, Head::Var(_)) || held.contains(head));
        generators.filter_map(|instance| instance.head.first()).find(fits)
    }
}

impl<'p> Machine<'p> {
    /// Whether a function of this type may lead to a draw, which needs to know its type.
    pub(super) fn may_draw(&self, ty: &Type) -> bool {
        self.properties.is_some_and(|home| ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if id.0 == home)))
    }

    pub(super) fn draw(&mut self, ty: &Type) -> Eval<Value<'p>> {
        if ty.has_head(&mut |head, _| matches!(head, Head::Var(_))) || self.program.own_generator(ty).is_some() {
            return Err(Stop::Unknown);
        }
        // Places that no expression has, one for each draw.
        let place = Span { start: u32::MAX, end: self.inputs.drawn.len() as u32, ..Span::default() };
        let hole = self.inputs.probe(place, ty);
        self.inputs.drawn.push(hole);
        self.input(hole)
    }
}
