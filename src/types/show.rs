//! Types and constraints as a message shows them.

use super::checker::Checker;
use crate::core::*;

impl Checker<'_> {
    fn with_printer<T>(&self, show: impl FnOnce(&TypePrinter) -> T) -> T {
        show(&TypePrinter { data: &|id| self.data(id).name.clone(), class: &|id| self.class(id).name.clone() })
    }

    pub fn show(&self, ty: &Type) -> String {
        self.with_printer(|printer| printer.ty(&self.table.resolve(ty)))
    }

    /// Two types, in which different things have different names: a type gets its module's, and a variable a number.
    pub fn show_apart(&self, types: [&Type; 2]) -> [String; 2] {
        let (types, mut heads) = (types.map(|ty| self.table.resolve(ty)), indexmap::IndexSet::new());
        types.iter().for_each(|ty| ty.for_each_head(&mut |head| _ = heads.insert(head.clone())));
        let (mut vars, mut images) = (Vec::<TyVar>::new(), Vec::new());
        for var in heads.iter().filter_map(|head| if let Head::Var(var) = head { Some(var) } else { None }) {
            let earlier = vars.iter().filter(|other| other.name == var.name && !var.name.is_empty()).count();
            let name = if earlier == 0 { var.name.clone() } else { format!("{}{earlier}", var.name).into() };
            images.push(Type::var(TyVar { name, ..var.clone() }));
            vars.push(var.clone());
        }
        let data = |id: DataId| {
            let name = &self.data(id).name;
            match heads
                .iter()
                .any(|head| matches!(head, Head::Data(other) if *other != id && self.data(*other).name == *name))
            {
                true => format!("{}.{name}", self.scope.module(id.0).source.name).into(),
                false => name.clone(),
            }
        };
        let printer = TypePrinter { data: &data, class: &|id| self.class(id).name.clone() };
        types.map(|ty| printer.ty(&ty.instantiate(&vars, &images)))
    }

    pub fn show_constraint(&self, constraint: &ClassConstraint) -> String {
        self.with_printer(|printer| printer.constraint(&constraint.map(|ty| self.table.resolve(ty))))
    }
}
