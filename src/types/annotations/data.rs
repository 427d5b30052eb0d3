//! `data` annotations, and refined signatures of constructors.

use super::Reading;
use super::env::Env;
use crate::core::*;
use crate::resolve::{self, LogicName, LogicType, Value};
use crate::source::{Diagnostic, Severity};
use crate::syntax::annotation::ast::{self as lh, Annotation, Signature};
use crate::syntax::ast::Ident;
use crate::types::builtin::arrows;
use crate::types::checker::Checker;
use crate::types::error::{Error, Problem, Res};
use crate::types::patterns::as_constructor;
use crate::types::substitution::{replace_all, types_of};
use rustc_hash::FxHashSet;

impl Checker<'_> {
    /// The data type that an annotation is about.
    pub(in crate::types) fn annotated_data(&mut self, name: &Ident) -> Res<DataId> {
        let found = match self.scope.logic_type(name, |_| true) {
            Ok(LogicType::Haskell(found)) => found,
            Ok(LogicType::Alias(_)) => return Err(Error::Reported),
            Err(error) => self.external_type(name, error)?,
        };
        let (scheme, _) = self.type_function(found, name, usize::MAX)?;
        scheme
            .ty
            .as_data()
            .map(|(id, _)| id)
            .ok_or_else(|| Problem::Not(name.name.clone(), "a data type").at(name.span))
    }

    fn annotated_constructor(&self, id: DataId, con: &lh::Constructor) -> Res<ConId> {
        let data = self.data(id);
        let lacks = || Problem::Lacks(data.name.clone(), "constructor", con.name.name.clone()).at(con.name.span);
        let index = data.constructors.iter().position(|declared| declared.name == con.name.name).ok_or_else(lacks)?;
        let id = ConId(id, index as u32);
        self.check_field_count(id, &con.name, con.fields.len()).map(|()| id)
    }

    /// Where a `data` annotation puts the field of this name. What is wrong with it is reported when it is read.
    pub(in crate::types) fn annotated_places(&mut self, data: &lh::Data, field: &Ident) -> Vec<(ConId, usize)> {
        let Ok(id) = self.annotated_data(&data.name) else { return Vec::new() };
        let place = |con: &lh::Constructor| {
            let position =
                con.fields.iter().position(|it| it.0.as_ref().is_some_and(|name| name.name == field.name))?;
            Some((self.annotated_constructor(id, con).ok()?, position))
        };
        data.constructors.iter().filter(|con| con.result.is_none()).filter_map(place).collect()
    }

    /// Reads the abstract refinement parameters of all types before any constructor, which may use them.
    pub(super) fn data_annotations(&mut self) {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for (annotation, _) in &self.scope.here.annotations {
            match annotation {
                Annotation::Data(data) => match self.annotated_data(&data.name) {
                    Ok(id) => found.push((id, data)),
                    Err(error) => self.report(error),
                },
                Annotation::Broken { types, .. } => {
                    for name in types.iter().filter(|name| self.scope.here.declared.types.contains_key(&name.name)) {
                        self.annotated_data(name).into_iter().for_each(|id| self.break_data(id, Error::Reported));
                    }
                }
                _ => {}
            }
        }
        for &(id, data) in &found {
            if let Err(error) = self.annotation(|this, env| this.data_header(id, data, env)) {
                self.break_data(id, error);
            }
        }
        for &(id, data) in &found {
            for con in &data.constructors {
                let read = self.annotated_constructor(id, con).and_then(|id| match seen.insert(id) {
                    true => self.annotation(|this, env| this.constructor_spec(id, data, con, env)),
                    false => Err(repeated(&con.name)),
                });
                read.unwrap_or_else(|error| self.break_data(id, error));
            }
        }
    }

    fn name_parameters(&mut self, id: DataId, data: &lh::Data) {
        let params = types_of(&self.data(id).params);
        self.spec.variables = data.params.iter().map(|name| name.name.clone()).zip(params).collect();
    }

    fn data_header(&mut self, id: DataId, data: &lh::Data, env: &Env) -> Res<()> {
        let (expected, found) = (self.data(id).params.len(), data.params.len());
        if found > expected {
            let name = data.name.name.clone();
            return Err(Problem::Arity { name, what: "parameters", expected, found }.at(data.name.span));
        }
        self.name_parameters(id, data);
        let mut predicates =
            data.predicates.iter().map(|it| self.declare_predicate(it, env)).collect::<Res<Vec<_>>>()?;
        self.finish_locals(&mut predicates);
        let size = data.size.as_ref().map(|name| self.size_function(id, name)).transpose()?;
        if id.0 == self.id() {
            let declared = &mut self.module.datas[id.1 as usize];
            declared.predicates.extend(predicates);
            declared.size = size.or(declared.size);
        } else if !predicates.is_empty() {
            return Err(Problem::Unsupported("refining a type of another module").at(data.name.span));
        }
        Ok(())
    }

    fn size_function(&mut self, id: DataId, name: &Ident) -> Res<GlobalId> {
        let LogicName::Value(Value::Global(size)) = self.scope.logic_name(name)? else {
            return Err(Problem::Not(name.name.clone(), "a measure").at(name.span));
        };
        let ty = Type::data(id, self.table.several(self.data(id).params.len()));
        self.in_refinement(|this| {
            let measure = this.use_value(Value::Global(size), name.span)?;
            this.coerce(measure, &Type::fun(ty, this.basic("Int"))).map(|_| size)
        })
    }

    fn constructor_spec(&mut self, id: ConId, data: &lh::Data, written: &lh::Constructor, env: &Env) -> Res<()> {
        let con = self.constructor_of(id, written.span)?.clone();
        self.name_parameters(id.0, data);
        self.spec
            .variables
            .retain(|name, _| written.result.is_none() && written.forall.iter().all(|it| it.name != *name));
        let mut env = self.data(id.0).predicates.iter().fold(env.clone(), |env, predicate| env.bind(predicate));
        let result = self.assume_constructor(id.0, &con);
        let all = written.fields.iter().map(|field| &field.1).chain(&written.result);
        all.zip(con.fields.iter().chain([&result])).try_for_each(|(written, ty)| self.erase(written, &env, ty))?;
        let (mut fields, declared) = (Vec::new(), self.scope.field_names(id));
        for (position, ((name, field), ty)) in written.fields.iter().zip(&con.fields).enumerate() {
            let elsewhere =
                |name: &&Ident| declared.iter().position(|it| it.name == name.name).is_some_and(|at| at != position);
            if let Some(name) = name.as_ref().filter(|_| written.result.is_none()).filter(elsewhere) {
                return Err(
                    Problem::Malformed("the Haskell declaration has this field at another position").at(name.span)
                );
            }
            let field = self.binder_type(name.as_ref(), field, &env, ty)?;
            env = env.bind(&field.0);
            fields.push(field);
        }
        let result = match &written.result {
            Some(written) => self.rtype(written, &env, &result)?,
            None => self.unrefined(&result, written.span),
        };
        let is_refined = result.is_refined() || fields.iter().any(|field| field.1.is_refined());
        if id.0.0 != self.id() && !is_refined {
            return Ok(());
        }
        let spec = self.close_spec(Spec { span: written.span, ..Spec::plain(arrows(fields, result)) })?;
        self.set_constructor_spec(id, spec, &written.name)
    }

    /// Takes a constructor's context and equalities as given, and gives the type that it builds.
    fn assume_constructor(&mut self, id: DataId, con: &Constructor) -> Type {
        self.assume_all(&con.context);
        con.equalities.iter().for_each(|(param, ty)| self.assume_equal(ty, &Type::var(param.clone())));
        replace_all(&Type::data(id, types_of(&self.data(id).params)), &con.equalities)
    }

    /// `C :: t` or `assume C :: t`.
    pub(super) fn constructor_signature(&mut self, value: Value, name: &Ident, signature: &Signature) -> Res<()> {
        let id = as_constructor(value, name)?;
        let con = self.constructor_of(id, name.span)?.clone();
        self.annotation(|this, env| {
            let env = this
                .data(id.0)
                .predicates
                .iter()
                .filter(|_| id.0.0 == this.id())
                .fold(env.clone(), |env, it| env.bind(it));
            let ty = Type::arrows(con.fields.clone(), this.assume_constructor(id.0, &con));
            let spec = this.read_signature(&signature.ty, None, &env, &ty.into(), Reading::default())?;
            this.set_constructor_spec(id, spec, name)
        })
    }

    fn set_constructor_spec(&mut self, id: ConId, mut spec: Spec, name: &Ident) -> Res<()> {
        if id.0.0 != self.id() {
            return Err(Problem::Unsupported("refining a type of another module").at(name.span));
        }
        self.generalise_result(id, &mut spec.ty)?;
        match self.module.datas[id.0.1 as usize].constructors[id.1 as usize].spec.replace(spec) {
            Some(_) => Err(repeated(name)),
            None => Ok(()),
        }
    }

    /// Makes the result `T params <predicates>`, keeping its refinements.
    fn generalise_result(&mut self, id: ConId, ty: &mut SpecType) -> Res<()> {
        let span = ty.span;
        let (args, predicates) = match &mut ty.shape {
            Shape::App(_, args, predicates) => (args, predicates),
            Shape::Fun(_, _, rest) | Shape::Forall(_, rest) => return self.generalise_result(id, rest),
        };
        let fixed: Vec<_> =
            self.constructor_of(id, span)?.equalities.iter().map(|equality| equality.0.clone()).collect();
        for (arg, param) in args.iter_mut().zip(&self.data(id.0).params).filter(|(_, param)| fixed.contains(param)) {
            if !arg.is_refined() {
                arg.shape = Shape::App(Head::Var(param.clone()), Vec::new(), Vec::new());
            }
        }
        if predicates.is_empty() {
            *predicates = self.identity_predicates(id.0, span);
        }
        Ok(())
    }

    pub(super) fn variance(&mut self, name: &Ident, variance: &[Variance]) -> Res<()> {
        let id = self.annotated_data(name)?;
        // The library says how its own types vary.
        if id.0 != self.id() && self.scope.is_library(id.0) {
            let warning = Diagnostic::new(Severity::Warning, "flag", format!("the variance of `{name}` is known"));
            self.diagnostics.push(warning.label(name.span, "this is ignored"));
            return Ok(());
        }
        if id.0 != self.id() {
            return Err(Problem::Unsupported("the variance of a type of another module").at(name.span));
        }
        self.module.datas[id.1 as usize].variance = Some(variance.to_vec());
        Ok(())
    }
}

pub(super) fn repeated(name: &Ident) -> Error {
    resolve::Problem::Repeated(name.name.clone(), "refined signature").at(name.span).into()
}
