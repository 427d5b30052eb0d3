//! Lists, unit and tuples, which Haskell has no declarations for.

use super::checker::Checker;
use super::substitution::types_of;
use crate::core::*;
use crate::resolve::{LIST, UNIT, WIDEST_TUPLE};
use crate::source::{Name, Span};

impl Checker<'_> {
    /// Fills in the first data types of `Builtin`.
    pub(super) fn define_syntax(&mut self) {
        self.define_list();
        self.define_constructor(UNIT, "()".into(), Vec::new());
        (2..=WIDEST_TUPLE).for_each(|width| self.define_tuple(DataId(self.id(), width), width));
    }

    /// `[] :: [a]<p>` and `(:) :: x:a -> [a<p x>]<p> -> [a]<p>`.
    fn define_list(&mut self) {
        let span = self.data(LIST).span;
        let param = self.rigid("a".into());
        let element = Type::var(param.clone());
        let relation = self.predicate("p".into(), vec![element.clone(), element.clone()]);
        let list = &mut self.module.datas[LIST.1 as usize];
        (list.params, list.predicates) = (vec![param], vec![relation.clone()]);
        let (head, tail) = (self.unnamed(element.clone()), self.unnamed(self.list_of(element.clone())));
        let later = self.unrefined(&element, span).refined(Refinement::Abstract(relation.id, vec![head.at(span)]));
        let rest = Shape::App(Head::Data(LIST), vec![later], self.identity_predicates(LIST, span));
        let fields = vec![(head, self.unrefined(&element, span)), (tail, SpecType::unrefined(rest, span))];
        self.define_constructor(LIST, "[]".into(), Vec::new());
        self.define_constructor(LIST, ":".into(), fields);
    }

    /// `(,,) :: x:a -> y:b<p x> -> c<q x y> -> (a, b, c)<p, q>`.
    fn define_tuple(&mut self, id: DataId, width: u32) {
        let (name, span) = (self.data(id).name.clone(), self.data(id).span);
        let params: Vec<_> = ('a'..).take(width as usize).map(|letter| self.rigid(letter.to_string().into())).collect();
        let types = types_of(&params);
        let (mut predicates, mut fields) = (Vec::new(), Vec::<(Local, SpecType)>::new());
        for (position, ty) in types.iter().enumerate() {
            let mut field = self.unrefined(ty, span);
            if position > 0 {
                let predicate = self.predicate("p".into(), types[..=position].to_vec());
                field =
                    field.refined(Refinement::Abstract(predicate.id, fields.iter().map(|it| it.0.at(span)).collect()));
                predicates.push(predicate);
            }
            fields.push((self.unnamed(ty.clone()), field));
        }
        let tuple = &mut self.module.datas[id.1 as usize];
        (tuple.params, tuple.predicates) = (params, predicates);
        self.define_constructor(id, name, fields);
    }

    fn define_constructor(&mut self, id: DataId, name: Name, fields: Vec<(Local, SpecType)>) {
        let span = self.data(id).span;
        let mut con = Constructor::plain(name, span);
        con.fields = fields.iter().map(|field| field.0.ty.clone()).collect();
        if id != UNIT {
            let result = self.constructed(id, span);
            con.spec = Some(Spec::plain(arrows(fields, result)));
        }
        self.module.datas[id.1 as usize].constructors.push(con);
    }

    /// An abstract refinement over values of these types.
    pub(super) fn predicate(&mut self, name: Name, args: Vec<Type>) -> Local {
        self.local(name, Type::arrows(args, self.bool_type()))
    }

    /// `T params <predicates>`.
    pub(super) fn constructed(&mut self, id: DataId, span: Span) -> SpecType {
        let args = types_of(&self.data(id).params).iter().map(|ty| self.unrefined(ty, span)).collect();
        SpecType::unrefined(Shape::App(Head::Data(id), args, self.identity_predicates(id, span)), span)
    }

    /// A data type's abstract refinement parameters, as arguments for themselves.
    pub(super) fn identity_predicates(&mut self, id: DataId, span: Span) -> Vec<PredicateArg> {
        let predicates = self.data(id).predicates.clone();
        let identity = |predicate: Local| {
            let PredicateArg { params, body } = self.trivial_predicate(&predicate.ty, span);
            let args = params.iter().map(|param| param.at(span)).collect();
            PredicateArg { params, body: body.refined(Refinement::Abstract(predicate.id, args)) }
        };
        predicates.into_iter().map(identity).collect()
    }

    /// The argument that always holds, for an abstract refinement of this type.
    pub(super) fn trivial_predicate(&mut self, ty: &Type, span: Span) -> PredicateArg {
        let (mut args, result) = ty.uncurry();
        let value = args.pop().unwrap_or(result);
        let params = args.into_iter().map(|ty| self.unnamed(ty.clone())).collect();
        PredicateArg { params, body: self.unrefined(value, span) }
    }

    /// The spec that says no more than the type.
    pub(super) fn unrefined(&mut self, ty: &Type, span: Span) -> SpecType {
        let ty = self.table.head(ty);
        let shape = match (&ty, ty.as_fun()) {
            (_, Some((arg, result))) => Shape::Fun(
                self.unnamed(arg.clone()),
                self.unrefined(arg, span).into(),
                self.unrefined(result, span).into(),
            ),
            (Type::App(head, args), _) => {
                Shape::App(head.clone(), args.iter().map(|arg| self.unrefined(arg, span)).collect(), Vec::new())
            }
            (Type::Forall(scheme), _) => Shape::Forall(scheme.vars.clone(), self.unrefined(&scheme.ty, span).into()),
        };
        SpecType::unrefined(shape, span)
    }
}

/// `x1:t1 -> .. -> xn:tn -> result`.
pub(super) fn arrows(params: Vec<(Local, SpecType)>, result: SpecType) -> SpecType {
    params.into_iter().rev().fold(result, |result, (local, arg)| {
        let span = arg.span.to(result.span);
        SpecType::unrefined(Shape::Fun(local, arg.into(), result.into()), span)
    })
}
