//! Types, expressions and modules as text, for messages and `--dump`.

use super::*;
use crate::source::Name;
use std::fmt::Write;

/// Renders types in Haskell's syntax, given the names of what they refer to.
pub struct TypePrinter<'a> {
    pub data: &'a dyn Fn(DataId) -> Name,
    pub class: &'a dyn Fn(ClassId) -> Name,
}

/// Where a type or an expression stands, from the place that needs parentheses least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Top,
    BeforeArrow,
    Argument,
}

fn parenthesised(needed: bool, text: String) -> String {
    if needed { format!("({text})") } else { text }
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

/// A head with its arguments, which `show` renders for a place.
fn application<T>(head: &str, args: &[T], place: Place, show: impl Fn(&T, Place) -> String) -> String {
    match args {
        [] => head.into(),
        [element] if head == "[]" => format!("[{}]", show(element, Place::Top)),
        _ if head.starts_with("(,") && args.len() + 1 == head.len() => {
            format!("({})", joined(args, ", ", |arg| show(arg, Place::Top)))
        }
        _ => {
            let args = joined(args, " ", |arg| show(arg, Place::Argument));
            parenthesised(place == Place::Argument, format!("{head} {args}"))
        }
    }
}

impl TypePrinter<'_> {
    pub fn ty(&self, ty: &Type) -> String {
        self.at(ty, Place::Top)
    }

    pub fn constraint(&self, constraint: &ClassConstraint) -> String {
        application(&(self.class)(constraint.class), &constraint.args, Place::Top, |ty, place| self.at(ty, place))
    }

    /// Without its `forall`.
    pub fn scheme(&self, scheme: &Scheme) -> String {
        let context = joined(&scheme.context, ", ", |constraint| self.constraint(constraint));
        match scheme.context.len() {
            0 => self.ty(&scheme.ty),
            count => format!("{} => {}", parenthesised(count > 1, context), self.ty(&scheme.ty)),
        }
    }

    fn head(&self, head: &Head) -> Name {
        match head {
            Head::Var(var) if var.name.is_empty() => "_".into(),
            Head::Var(var) => var.name.clone(),
            Head::Fun => "(->)".into(),
            Head::Data(data) => (self.data)(*data),
        }
    }

    fn at(&self, ty: &Type, place: Place) -> String {
        let text = match (ty, ty.as_fun()) {
            (_, Some((arg, result))) => format!("{} -> {}", self.at(arg, Place::BeforeArrow), self.ty(result)),
            (Type::App(head, args), _) => return application(&self.head(head), args, place, |ty, it| self.at(ty, it)),
            (Type::Forall(scheme), _) => format!("forall {}. {}", variables(&scheme.vars), self.scheme(scheme)),
        };
        parenthesised(place > Place::Top, text)
    }
}

fn variables(vars: &[TyVar]) -> String {
    joined(vars, " ", |var| var.name.to_string())
}

fn binder(local: &Local) -> String {
    format!("{}#{}", local.name, local.id.1)
}

impl Program {
    fn with_types<T>(&self, show: impl FnOnce(&TypePrinter) -> T) -> T {
        show(&TypePrinter { data: &|id| self.data(id).name.clone(), class: &|id| self.class(id).name.clone() })
    }

    /// In Haskell's syntax.
    pub fn show_type(&self, ty: &Type) -> String {
        self.with_types(|types| types.ty(ty))
    }

    /// In Haskell's syntax.
    pub fn show_scheme(&self, scheme: &Scheme) -> String {
        self.with_types(|types| types.scheme(scheme))
    }

    /// The declarations of a module with their types and specs, and with `code` their definitions too.
    pub fn dump_module(&self, id: ModuleId, code: bool) -> String {
        let module = self.module(id);
        let mut text = format!("module {}\n", module.name);
        for data in &module.datas {
            let _ = writeln!(text, "\ndata {} {}", data.name, variables(&data.params));
            for con in &data.constructors {
                let fields = joined(&con.fields, " ", |ty| self.with_types(|types| types.at(ty, Place::Argument)));
                let spec = con.spec.as_ref().map_or(String::new(), |spec| format!(":: {}", self.spec(spec)));
                let _ = writeln!(text, "  | {} {fields} {spec}", con.name);
            }
        }
        for instance in &module.instances {
            let head = ClassConstraint { class: instance.class, args: instance.head.clone() };
            let _ = writeln!(text, "\ninstance {}", self.with_types(|types| types.constraint(&head)));
        }
        for invariant in &module.invariants {
            let _ = writeln!(text, "\ninvariant {}", self.spec_type(&invariant.refined, Place::Top));
        }
        for (global, spec) in &module.assumed_specs {
            let _ = writeln!(text, "\nassume {} :: {}", self.global(*global).name, self.spec(spec));
        }
        for global in &module.globals {
            let name = &global.name;
            let (vars, ty) = (variables(&global.scheme.vars), self.show_scheme(&global.scheme));
            let quantifier =
                if module.embedded && !vars.is_empty() { format!("forall {vars}. ") } else { String::new() };
            let _ = writeln!(text, "\n{name} :: {quantifier}{ty}  -- {:?}", global.logic);
            if let Some(spec) = &global.spec {
                let _ = writeln!(text, "{{-@ {name} :: {} @-}}", self.spec(spec));
            }
            let definition = match &global.def {
                Def::Broken => "<broken>".into(),
                _ if !code => continue,
                Def::Body(body) => self.expr(body, Place::Top, 1),
                Def::Method { .. } => "<method>".into(),
                Def::Selector(_) => "<selector>".into(),
                Def::Prim(prim) => format!("<{}>", prim.name()),
                Def::Opaque => "<opaque>".into(),
            };
            let _ = writeln!(text, "{name} = {definition}");
        }
        text
    }

    fn spec(&self, spec: &Spec) -> String {
        let mut text = String::new();
        if !spec.predicates.is_empty() {
            let declared = |local| format!("{} :: {}", binder(local), self.show_type(&local.ty));
            let _ = write!(text, "forall <{}>. ", joined(&spec.predicates, ", ", declared));
        }
        let show = |ty| self.spec_type(ty, Place::Top);
        for bound in &spec.bounds {
            let binders = joined(&bound.binders, ", ", |(local, ty)| format!("{} :: {}", binder(local), show(ty)));
            let _ = write!(text, "{{{binders} |- {} <: {}}} ", show(&bound.sub), show(&bound.sup));
        }
        text += &show(&spec.ty);
        if let Some(metric) = &spec.metric {
            let _ = write!(text, " / [{}]", joined(metric, ", ", |term| self.expr(term, Place::Top, 1)));
        }
        text
    }

    fn spec_type(&self, ty: &SpecType, place: Place) -> String {
        let place = if ty.refinements.is_empty() { place } else { Place::Top };
        let shape = match &ty.shape {
            Shape::Fun(local, arg, result) => {
                let (arg, result) = (self.spec_type(arg, Place::BeforeArrow), self.spec_type(result, Place::Top));
                parenthesised(place > Place::Top, format!("{}:{arg} -> {result}", binder(local)))
            }
            Shape::App(head, args, predicates) => {
                let head = self.with_types(|types| types.head(head));
                let predicate = |arg: &PredicateArg| {
                    format!("<\\{} -> {}>", joined(&arg.params, " ", binder), self.spec_type(&arg.body, Place::Top))
                };
                application(&head, args, place, |ty, it| self.spec_type(ty, it)) + &joined(predicates, "", predicate)
            }
            Shape::Forall(vars, body) => format!("(forall {}. {})", variables(vars), self.spec_type(body, Place::Top)),
        };
        ty.refinements.iter().fold(shape, |base, refinement| match refinement {
            Refinement::Holds(local, term) => {
                format!("{{{}:{base} | {}}}", binder(local), self.expr(term, Place::Top, 1))
            }
            Refinement::Abstract(predicate, args) => {
                let applied = application(&format!("#{}", predicate.1), args, Place::Top, |e, it| self.expr(e, it, 1));
                format!("{{{base}<{applied}>}}")
            }
            Refinement::Hole => format!("{{{base} | _}}"),
        })
    }

    fn binding(&self, keyword: &str, binding: &Binding, depth: usize) -> String {
        let ty = binding.spec.as_ref().map_or_else(|| self.show_scheme(&binding.scheme), |spec| self.spec(spec));
        format!("{keyword} {} :: {ty} = {}", binder(&binding.local), self.expr(&binding.body, Place::Top, depth + 1))
    }

    fn expr(&self, expr: &Expr, place: Place, depth: usize) -> String {
        let line = || format!("\n{}", "  ".repeat(depth.min(40)));
        let nested = |inner: &Expr| self.expr(inner, Place::Top, depth + 1);
        let operand = |inner: &Expr, place| self.expr(inner, place, depth);
        let typed = |name: &str, types: &[Type]| {
            let name =
                parenthesised(name.starts_with(|c: char| !c.is_alphanumeric() && !"#([_".contains(c)), name.into());
            types.iter().fold(name, |text, ty| text + "@" + &self.with_types(|types| types.at(ty, Place::Argument)))
        };
        let text = match &expr.kind {
            ExprKind::Local(id, types) => return typed(&format!("#{}", id.1), types),
            ExprKind::Global(id, types) => return typed(&self.global(*id).name, types),
            ExprKind::Con(id, types) => return typed(&self.constructor(*id).name, types),
            ExprKind::Lit(Lit::Int(value)) => return value.to_string(),
            ExprKind::Lit(Lit::Real(value)) => return value.to_string(),
            ExprKind::Lit(Lit::Char(value)) => return format!("{value:?}"),
            ExprKind::Lit(Lit::String(value)) => return format!("{value:?}"),
            ExprKind::Fall => return "<fall>".into(),
            ExprKind::Crash(crash) => return format!("<crash: {crash:?}>"),
            ExprKind::Prim(prim, args) => return application(&format!("<{}>", prim.name()), args, place, operand),
            ExprKind::App(head, args) => return application(&operand(head, Place::Argument), args, place, operand),
            ExprKind::TyApp(inner, types) => return typed(&operand(inner, Place::Argument), types),
            ExprKind::Cast(inner) => {
                format!("cast {} :: {}", operand(inner, Place::Argument), self.show_type(&expr.ty))
            }
            ExprKind::Lam(params, body) => {
                format!("\\{} -> {}", joined(params, " ", binder), operand(body, Place::Top))
            }
            ExprKind::TyLam(vars, body) => format!("/\\{} -> {}", variables(vars), operand(body, Place::Top)),
            ExprKind::Let(binding, body) => {
                format!("{}{}{0}in {}", line(), self.binding("let", binding, depth), operand(body, Place::Top))
            }
            ExprKind::LetRec(bindings, body) => {
                let bindings = joined(bindings, &line(), |binding| self.binding("rec", binding, depth));
                format!("{}{bindings}{0}in {}", line(), operand(body, Place::Top))
            }
            ExprKind::If(test, yes, no) => {
                format!("if {}{}then {}{1}else {}", nested(test), line(), nested(yes), nested(no))
            }
            ExprKind::Try(first, second) => format!("{}try {}{0}else {}", line(), nested(first), nested(second)),
            ExprKind::Case(case) => {
                let alts = joined(&case.alts, "", |alt| {
                    let fields = joined(&alt.fields, "", |field| format!(" {}", binder(field)));
                    format!("{}{}{fields} -> {}", line(), self.constructor(alt.con).name, nested(&alt.body))
                });
                let default = joined(&case.default, "", |body| format!("{}_ -> {}", line(), nested(body)));
                format!("case {} of{alts}{default}", nested(&case.scrutinee))
            }
        };
        parenthesised(place > Place::Top, text)
    }
}
