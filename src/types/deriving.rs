//! The instance that a `deriving` clause declares. `derived_code` writes the code of those that need any.

use super::checker::Checker;
use super::constraints::Rule;
use super::error::{Error, Problem, Res};
use super::substitution::types_of;
use crate::core::*;
use crate::syntax::ast::{DERIVABLE, Deriving};

impl Checker<'_> {
    pub(super) fn is_derivable(&self, class: ClassId) -> bool {
        self.scope.is_library(class.0) && DERIVABLE.contains(&self.class(class).name.as_str())
    }

    /// The derived instance asks the class of each parameter that stands for values in a field.
    pub(super) fn derive(&mut self, id: DataId, Deriving { class: name, args, strategy }: &Deriving) -> Res<()> {
        let (all, first) = (
            self.data(id).params.clone(),
            self.scoped(|this| {
                this.bind_type_variables(&this.data(id).params.clone());
                Ok::<_, Error>((this.quantify(args), this.convert_all(args)?))
            }),
        );
        let (extra, first) = first?;
        let whole = [first.clone(), vec![Type::data(id, types_of(&all))]].concat();
        let Some(ClassConstraint { class, .. }) = self.class_constraint(name, whole)? else { return Ok(()) };
        let (data, missing) = (self.data(id), self.parameter_arity(class));
        let too_few = || Problem::Malformed("this type has too few parameters to derive the class").at(name.span);
        let params = data.params[..data.params.len().checked_sub(missing).ok_or_else(too_few)?].to_vec();
        let is_needed = |param: &&TyVar| {
            let mut is_param = |head: &Head, args| args == missing && matches!(head, Head::Var(var) if var == *param);
            data.constructors.iter().flat_map(|con| &con.fields).any(|field| field.has_head(&mut is_param))
        };
        let needs = |param: &TyVar| ClassConstraint { class, args: vec![Type::var(param.clone())] };
        let context = params.iter().filter(is_needed).filter(|_| self.is_derivable(class)).map(needs).collect();
        let head = [first, vec![Type::data(id, types_of(&params))]].concat();
        let whole =
            self.rename(&Scheme { ty: Type::App(Head::Fun, head.into()), vars: [params, extra].concat(), context });
        let Scheme { vars, context, ty: Type::App(_, head) } = whole else { return Ok(()) };
        let (head, span) = (head.to_vec(), name.span);
        self.add_rule(
            Rule {
                class,
                vars: vars.clone(),
                head: head.clone(),
                context: context.clone(),
                equalities: Vec::new(),
                is_derived: true,
            },
            span,
        )?;
        let instance = Instance { class, vars, context, head, builtin: false, methods: Vec::new(), span };
        self.add_instance(instance, Some(*strategy), span)
    }

    /// How many arguments the methods give to the class's last parameter: one for `Functor`.
    fn parameter_arity(&self, class: ClassId) -> usize {
        let (class, mut arity) = (self.class(class), 0);
        for &method in &class.methods {
            self.global(method).scheme.ty.has_head(&mut |head, args| {
                if matches!(head, Head::Var(var) if class.params.last() == Some(var)) {
                    arity = arity.max(args);
                }
                false
            });
        }
        arity
    }
}
