//! Data declarations, their constructors and their selectors.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::size::check_size;
use super::substitution::{orient, replace_all, types_of};
use super::type_arguments::skipped_variables;
use crate::core::*;
use crate::resolve::{BUILTIN, TypeName};
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::annotation::ast::Annotation;
use crate::syntax::ast::{self, Family, Ident};

/// A constructor at particular types.
pub(super) struct Opened {
    pub existentials: Vec<TyVar>,
    pub fields: Vec<Type>,
}

impl Checker<'_> {
    pub(super) fn add_data(&mut self, name: &Ident, params: Vec<TyVar>, repr: Repr) -> DataId {
        let (predicates, constructors, size, variance) = Default::default();
        let (name, span) = (name.name.clone(), name.span);
        let unlifted =
            name.ends_with('#') || ["UnliftedDatatypes", "UnliftedNewtypes"].iter().any(|it| self.has_extension(it));
        self.module.datas.push(Data {
            unlifted,
            name,
            span,
            params,
            predicates,
            repr,
            replaced: false,
            approximate: false,
            literal: None,
            open: false,
            constructors,
            size,
            variance,
        });
        DataId(self.id(), self.module.datas.len() as u32 - 1)
    }

    pub(super) fn declare_datas(&mut self) {
        for data in &self.scope.here.datas {
            let params = data.decl.iter().flat_map(|decl| &decl.params);
            let params = params.map(|param| self.rigid(param.name.clone())).collect();
            let is_empty = data.decl.is_some() && data.constructors.is_empty();
            let id = self.add_data(&data.name, params, if is_empty { Repr::Abstract } else { Repr::Algebraic });
            let (family, added) = (data.decl.and_then(|decl| decl.family), &mut self.module.datas[id.1 as usize]);
            added.open = family == Some(Family::Data) && !is_empty;
            added.approximate =
                family.is_some_and(|family| family != Family::Data) || id.0 == BUILTIN && added.name == "UnknownType";
        }
        self.promote_constructors();
        for (annotation, _) in &self.scope.here.annotations {
            if let Annotation::Embed(name, sort) = annotation
                && let Err(error) = self.embed(name, sort)
            {
                self.report(error);
            }
        }
        if self.id() == BUILTIN {
            self.define_syntax();
        }
    }

    fn embed(&mut self, name: &Ident, sort: &Ident) -> Res<()> {
        let repr = match sort.name.as_str() {
            "int" | "Int" | "Integer" | "Char" => Repr::Int,
            "real" | "Real" | "Double" => Repr::Real,
            "bool" | "Bool" => Repr::Bool,
            "Set_Set" => Repr::Set,
            "Bag_t" => Repr::Bag,
            "Map_t" => Repr::Map,
            _ => return Err(Problem::Unsupported("embedding in this sort").at(sort.span)),
        };
        let id = self.annotated_data(name)?;
        let arity = match repr {
            Repr::Map => 2,
            Repr::Set | Repr::Bag => 1,
            _ => 0,
        };
        let is_external = self.data(id).approximate;
        let fits = self.data(id).params.len() == arity || arity == 0 || is_external;
        if id.0 == self.id() && fits && (repr != Repr::Bool || id.0 == BUILTIN) {
            let declared = &mut self.module.datas[id.1 as usize];
            declared.replaced |= declared.repr == Repr::Algebraic && repr != Repr::Bool;
            declared.repr = repr;
        } else if (self.data(id).repr, repr) == (Repr::Real, Repr::Int) && self.scope.is_library(id.0) {
            let warning = Diagnostic::new(Severity::Warning, "flag", format!("the values of `{name}` stay fractions"));
            self.diagnostics.push(warning.label(name.span, "this is ignored"));
        } else if self.data(id).repr != repr {
            return Err(Problem::Unsupported("embedding this type in that sort").at(name.span));
        }
        Ok(())
    }

    pub(super) fn define_datas(&mut self) {
        for (index, data) in self.scope.here.datas.iter().enumerate() {
            let id = DataId(self.id(), index as u32);
            if data.decl.is_none() || !matches!(self.data(id).repr, Repr::Algebraic | Repr::Bool) {
                continue;
            }
            let each = |(con, index)| self.scoped(|this| this.constructor(ConId(id, index), con));
            let constructors = data.constructors.iter().copied().zip(0..).map(each).collect::<Res<Vec<_>>>();
            let is_duplicate = self.scope.here.declared.types.get(&data.name.name) != Some(&TypeName::Data(id));
            self.module.datas[index].constructors = constructors.unwrap_or_else(|error| {
                self.break_data(id, error);
                data.constructors.iter().map(|con| Constructor::plain(con.name.name.clone(), con.name.span)).collect()
            });
            if self.data(id).open {
                let other = Constructor::plain("(another instance)".into(), data.name.span);
                let fields = vec![self.unknown_type()];
                self.module.datas[index].constructors.push(Constructor { fields, ..other });
            }
            if is_duplicate {
                self.break_data(id, Error::Reported);
            }
        }
    }

    /// Whatever uses the type will be broken too.
    pub(super) fn break_data(&mut self, id: DataId, error: Error) {
        if id.0 != self.id() || self.facts.broken_datas.insert(id) {
            self.report(error);
        }
    }

    fn constructor(&mut self, con_id: ConId, con: &ast::Constructor) -> Res<Constructor> {
        let (id, params) = (con_id.0, self.data(con_id.0).params.clone());
        let written = con.fields.iter().map(|field| &field.1);
        if con.result.is_none() {
            self.bind_type_variables(&params);
        }
        let mut vars = self.declare_type_variables(con.forall.iter().map(|binder| &binder.name));
        if con.result.is_some() {
            vars.extend(self.quantify(con.context.iter().chain(written.clone()).chain(&con.result)));
        }
        let specified = self.specified_variables(id, con, &vars);
        let context = self.context(&con.context)?;
        let fields = written.map(|field| self.value_type(field)).collect::<Res<Vec<_>>>()?;
        let mut equations = Vec::new();
        if let Some(written) = &con.result {
            let result = self.convert(written)?;
            let Some((_, args)) = result.as_data().filter(|(data, args)| *data == id && args.len() >= params.len())
            else {
                return Err(
                    Problem::Malformed("a constructor must build the type that it is declared in").at(written.span)
                );
            };
            equations
                .extend(types_of(&params).into_iter().zip(args).map(|(param, arg)| (param, arg.clone(), written.span)));
        }
        // An equation either names one of the constructor's variables, or fixes one of the type's parameters.
        let mut scheme = Scheme { vars, context: context.classes, ty: Type::data(id, fields) };
        let (mut renamed, mut equalities) = (Vec::new(), Vec::<(TyVar, Type)>::new());
        for (left, right, span) in equations.into_iter().chain(context.equalities) {
            let (left, right) = (replace_all(&left, &renamed), replace_all(&right, &renamed));
            let is_open = |var: &TyVar| equalities.iter().all(|equality| equality.0 != *var);
            let open: Vec<_> = params.iter().filter(|param| is_open(param)).cloned().collect();
            match orient(&right, &left, &open) {
                Some((param, image)) if orient(&left, &right, &scheme.vars).is_none() => {
                    equalities.push((param.clone(), image.clone()));
                }
                _ => renamed.extend(self.eliminate(&mut scheme, vec![(left, right, span)])),
            }
        }
        let specified = specified.map(|types| types.iter().map(|ty| replace_all(ty, &renamed)).collect());
        self.facts.constructor_variables.insert(con_id, specified);
        Ok(Constructor {
            equalities: equalities.into_iter().map(|(param, image)| (param, replace_all(&image, &renamed))).collect(),
            fields: scheme.ty.as_data().map(|(_, fields)| fields.to_vec()).unwrap_or_default(),
            existentials: scheme.vars,
            context: scheme.context,
            ..Constructor::plain(con.name.name.clone(), con.name.span)
        })
    }

    /// The variables that type applications give, if their order is known. `vars` are the constructor's, as written.
    fn specified_variables(&self, id: DataId, con: &ast::Constructor, vars: &[TyVar]) -> Option<Vec<Type>> {
        let declared = self.scope.here.datas[id.1 as usize].decl?;
        let mut written = con.context.iter().chain(con.fields.iter().map(|field| &field.1)).chain(&con.result);
        let is_known = written.all(|ty| skipped_variables(ty).is_some())
            && (con.result.is_some() || !declared.has_kind_variables)
            && declared.family.is_none();
        let is_inferred =
            |var: &TyVar| con.forall.iter().any(|binder| binder.is_inferred && binder.name.name == var.name);
        let params = self.data(id).params.iter().filter(|_| con.result.is_none());
        is_known.then(|| params.chain(vars.iter().filter(|var| !is_inferred(var))).cloned().map(Type::var).collect())
    }

    pub(super) fn constructor_of(&self, id: ConId, span: Span) -> Res<&Constructor> {
        if self.is_broken(id.0) {
            return Err(Error::Reported);
        }
        let embedded = || Problem::Unsupported("a constructor of an embedded type").at(span);
        self.data(id.0).constructors.get(id.1 as usize).ok_or_else(embedded)
    }

    /// The selector of a field of a Haskell record.
    pub(super) fn field(&self, id: DataId, name: &Ident) -> Res<(Scheme, Def)> {
        let places = self.field_places(id, name);
        let (count, (scheme, def)) = (places.len(), self.selector(places, name.span)?);
        let is_plain = scheme.vars.len() == self.data(id).params.len() && !scheme.ty.has_forall();
        match &def {
            Def::Selector(kept) if kept.len() < count && is_plain => {
                Err(Problem::Malformed("this field has different types in different constructors").at(name.span))
            }
            _ => Ok((scheme, def)),
        }
    }

    /// The selector for those of these places that have the type of the first.
    pub(super) fn selector(&self, mut places: Vec<(ConId, usize)>, span: Span) -> Res<(Scheme, Def)> {
        let &(first, position) = places.first().ok_or(Error::Reported)?;
        let (con, params) = (self.constructor_of(first, span)?, &self.data(first.0).params);
        let field = &con.fields[position];
        places.retain(|&(id, at)| self.constructor_of(id, span).is_ok_and(|other| other.fields[at] == *field));
        let hidden = con.existentials.iter().filter(|var| field.mentions(var));
        let vars = params.iter().chain(hidden).cloned().collect();
        let ty = Type::fun(Type::data(first.0, types_of(params)), field.clone());
        Ok((Scheme { vars, context: Vec::new(), ty }, Def::Selector(places)))
    }

    /// Where the constructors of a Haskell record keep a field.
    pub(super) fn field_places(&self, id: DataId, field: &Ident) -> Vec<(ConId, usize)> {
        let constructors = (0..self.data(id).constructors.len() as u32).map(|index| ConId(id, index));
        let place = |con| Some((con, self.scope.field_names(con).iter().position(|it| it.name == field.name)?));
        constructors.filter_map(place).collect()
    }

    /// A use of a constructor as a function.
    pub(super) fn construct(&mut self, id: ConId, span: Span) -> Res<Expr> {
        let (con, params) = (self.constructor_of(id, span)?, &self.data(id.0).params);
        let ty = Type::arrows(con.fields.iter().cloned(), Type::data(id.0, types_of(params)));
        let scheme = Scheme { vars: [&params[..], &con.existentials].concat(), context: con.context.clone(), ty };
        let equalities = con.equalities.clone();
        let (types, ty) = self.instantiate(&scheme, span);
        for (param, image) in equalities {
            let [param, image] = [Type::var(param), image].map(|ty| ty.instantiate(&scheme.vars, &types));
            self.expect(&param, &image, span)?;
        }
        Ok(Expr { kind: ExprKind::Con(id, types), ty, span })
    }

    /// Matches a constructor against a value of type `ty`. What that shows holds for the rest of the scope.
    pub(super) fn open(&mut self, id: ConId, ty: &Type, span: Span) -> Res<Opened> {
        let con = self.constructor_of(id, span)?;
        let (hidden, fields) = (con.existentials.clone(), con.fields.clone());
        let (equalities, context) = (con.equalities.clone(), con.context.clone());
        let mut vars = self.data(id.0).params.clone();
        let mut types = self.table.several(vars.len());
        self.expect(&Type::data(id.0, types.clone()), ty, span)?;
        self.table.level += u32::from(!hidden.is_empty());
        let existentials: Vec<_> = hidden.iter().map(|var| self.rigid(var.name.clone())).collect();
        vars.extend(hidden);
        types.extend(types_of(&existentials));
        let instance = |ty: &Type| ty.instantiate(&vars, &types);
        for (param, image) in equalities {
            self.assume_equal(&instance(&Type::var(param)), &instance(&image));
            self.givens.equalities.iter().try_for_each(|(_, image)| check_size(&self.normalise(image), span))?;
        }
        self.assume_all(&context.iter().map(|constraint| constraint.map(instance)).collect::<Vec<_>>());
        Ok(Opened { existentials, fields: fields.iter().map(instance).collect() })
    }
}
