//! What QuickCheck's generators draw: more holes among the inputs.

use super::{Eval, Machine, Stop, Value};
use crate::core::{DataId, Head, Program, Type};
use crate::source::Span;
use indexmap::IndexSet;

impl Program {
    /// The types with an `Arbitrary` instance of the user's, which may not make every value.
    pub fn generated(&self) -> impl Iterator<Item = DataId> {
        let instances = self.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        let generators = instances.filter(|instance| self.class(instance.class).name == "Arbitrary");
        generators.filter_map(|instance| Some(instance.head.first()?.as_data()?.0))
    }
}

impl<'p> Machine<'p> {
    /// Whether a function of this type may lead to a draw, which needs to know its type.
    pub(super) fn may_draw(&self, ty: &Type) -> bool {
        self.properties.is_some_and(|home| ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if id.0 == home)))
    }

    pub(super) fn draw(&mut self, ty: &Type) -> Eval<Value<'p>> {
        let (generated, mut held, mut next) = (Vec::from_iter(self.program.generated()), IndexSet::new(), 0);
        ty.for_each_head(&mut |head| _ = held.insert(head));
        let is_known = !held.iter().any(|head| matches!(head, Head::Var(_)));
        while let Some(&head) = held.get_index(next) {
            if let Head::Data(id) = head {
                let fields = self.program.data(*id).constructors.iter().flat_map(|con| &con.fields);
                fields.for_each(|field| field.for_each_head(&mut |head| _ = held.insert(head)));
            }
            next += 1;
        }
        if !is_known || generated.into_iter().any(|id| held.contains(&Head::Data(id))) {
            return Err(Stop::Unknown);
        }
        // Places that no expression has, one for each draw.
        let place = Span { start: u32::MAX, end: self.inputs.drawn.len() as u32, ..Span::default() };
        let hole = self.inputs.probe(place, ty);
        self.inputs.drawn.push(hole);
        self.input(hole)
    }
}
