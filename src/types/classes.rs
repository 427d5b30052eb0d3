//! Classes: their superclasses and the types of their methods.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::size::LARGEST_TYPE;
use super::substitution::types_of;
use crate::core::*;
use crate::syntax::ast;
use indexmap::IndexSet;

fn role(name: &str) -> Role {
    match name {
        "Eq" | "Ord" => Role::Comparison,
        // `RealFloat` is not among them, as its methods tell `Float` from `Double`.
        "Num" | "Real" | "Fractional" | "Floating" | "RealFrac" => Role::Numeric,
        "Integral" => Role::Integral,
        _ => Role::Other,
    }
}

impl Checker<'_> {
    pub(super) fn declare_classes(&mut self) {
        for class in &self.scope.here.classes {
            let name = class.name.name.clone();
            let role = if self.scope.here.source.library { role(&name) } else { Role::Other };
            let params = class.params.iter().map(|param| self.rigid(param.name.clone())).collect();
            self.module.classes.push(Class { name, params, supers: Vec::new(), methods: Vec::new(), role });
        }
    }

    pub(super) fn define_superclasses(&mut self) {
        for (index, class) in self.scope.here.classes.iter().enumerate() {
            let context = self.scoped(|this| {
                this.bind_type_variables(&this.module.classes[index].params.clone());
                this.context(&class.context)
            });
            let id = ClassId(self.id(), index as u32);
            let supers = context.and_then(|context| match self.inherit_from(&context.classes, id) {
                true => Err(Problem::Cyclic(class.name.name.clone()).at(class.name.span)),
                false => {
                    let sides: Vec<_> =
                        context.equalities.into_iter().flat_map(|(left, right, _)| [left, right]).collect();
                    Ok([context.classes, self.unknown_constraints(&sides)].concat())
                }
            });
            match supers {
                Ok(supers) => self.module.classes[index].supers = supers,
                Err(error) => self.break_class(id, error),
            }
        }
        for (index, class) in self.scope.here.classes.iter().enumerate() {
            let id = ClassId(self.id(), index as u32);
            if self.inherits_too_much(id) {
                self.break_class(id, Problem::TooLarge.at(class.name.span));
            }
        }
    }

    fn break_class(&mut self, id: ClassId, error: Error) {
        self.module.classes[id.1 as usize].supers.clear();
        self.facts.doubtful.insert(id);
        self.report(error);
    }

    /// Whether its superclasses, with theirs, are too many or have too large a type.
    fn inherits_too_much(&self, id: ClassId) -> bool {
        let (mut reached, mut next): (IndexSet<_>, _) = (self.class(id).supers.iter().cloned().collect(), 0);
        while let Some(ClassConstraint { class, args }) = reached.get_index(next).cloned() {
            if next > LARGEST_TYPE || args.iter().any(|ty| ty.is_larger_than(LARGEST_TYPE)) {
                return true;
            }
            let class = self.class(class);
            reached.extend(class.supers.iter().map(|parent| parent.instantiate(&class.params, &args)));
            next += 1;
        }
        false
    }

    /// Whether `class` is among these, or among the superclasses that they have so far.
    fn inherit_from(&self, constraints: &[ClassConstraint], class: ClassId) -> bool {
        let (mut reached, mut next): (IndexSet<ClassId>, _) =
            (constraints.iter().map(|constraint| constraint.class).collect(), 0);
        while let Some(&id) = reached.get_index(next) {
            reached.extend(self.class(id).supers.iter().map(|parent| parent.class));
            next += 1;
        }
        reached.contains(&class)
    }

    pub(super) fn method(&mut self, id: GlobalId, class: ClassId, ty: &ast::Type) -> Res<(Scheme, Def)> {
        self.module.classes[class.1 as usize].methods.push(id);
        if self.facts.doubtful.contains(&class) {
            return Err(Error::Reported);
        }
        let params = self.class(class).params.clone();
        let written = self.scoped(|this| {
            this.bind_type_variables(&params);
            this.signature(ty)
        })?;
        let context = [vec![ClassConstraint { class, args: types_of(&params) }], written.context].concat();
        let scheme = Scheme { vars: [params, written.vars].concat(), context, ty: written.ty };
        Ok((scheme, Def::Method { class, default: None, prim: None }))
    }
}
