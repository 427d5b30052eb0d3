//! The expressions of refinements, sorted as laxly as Liquid Haskell does.

use super::env::{Entry, Env, at_use};
use crate::core::*;
use crate::library::TYPE_LITERAL;
use crate::resolve::{Alias, LogicName, Meaning, Node, Tree, Value, associate};
use crate::source::Span;
use crate::syntax::annotation::ast::{Alternative, Term, TermKind};
use crate::syntax::ast::{Assoc, Fixity, Ident};
use crate::types::application::negated;
use crate::types::checker::Checker;
use crate::types::error::{Error, Problem, Res};

/// An argument that is still to be read, with the environment that it was written in.
#[derive(Clone)]
pub(super) enum Operand<'e> {
    Term(&'e Term, Env<'e>),
    Tree(&'e Tree<'e, Term>, Env<'e>),
}

fn operator_prim(name: &str) -> Option<Prim> {
    Some(match name {
        "+" => Prim::Add,
        "-" => Prim::Sub,
        "*" => Prim::Mul,
        "/" => Prim::Divide,
        "mod" => Prim::Mod,
        "div" => Prim::Div,
        "==" => Prim::Eq,
        "/=" => Prim::Ne,
        "<" => Prim::Lt,
        "<=" => Prim::Le,
        ">" => Prim::Gt,
        ">=" => Prim::Ge,
        "&&" => Prim::And,
        "||" => Prim::Or,
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    pub(super) fn term(&mut self, term: &Term, env: &Env, expected: &Type) -> Res<Expr> {
        self.in_refinement(|this| this.argument(&Operand::Term(term, env.clone()), expected))
    }

    pub(super) fn infer_term(&mut self, term: &Term, env: &Env) -> Res<Expr> {
        let ty = self.table.fresh();
        self.term(term, env, &ty)
    }

    pub(super) fn in_refinement<T>(&mut self, read: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let lax = std::mem::replace(&mut self.spec.lax, true);
        let result = read(self);
        self.spec.lax = lax;
        result.map_err(|error| match error {
            Error::At(span, problem) if problem.is_about_types() => Problem::Sort(problem).at(span),
            other => other,
        })
    }

    fn argument(&mut self, operand: &Operand, expected: &Type) -> Res<Expr> {
        let (Operand::Term(Term { span, .. }, _) | Operand::Tree(Tree { span, .. }, _)) = operand;
        self.polymorphic(expected, |this, expected| this.applied_term(operand, &[], expected, *span))
    }

    fn infer_argument(&mut self, operand: &Operand) -> Res<Expr> {
        let ty = self.table.fresh();
        self.argument(operand, &ty)
    }

    fn applied_term<'e>(&mut self, head: &Operand<'e>, args: &[Operand<'e>], expected: &Type, span: Span) -> Res<Expr> {
        self.count_node(span)?;
        let (term, env) = match head {
            Operand::Term(term, env) | Operand::Tree(Tree { node: Node::Leaf(term), .. }, env) => (*term, env),
            Operand::Tree(Tree { node: Node::Infix(operator, left, right), .. }, env) => {
                let operands = [left, right].into_iter().map(|operand| Operand::Tree(operand, env.clone()));
                return self.named_term(
                    operator,
                    env,
                    &operands.chain(args.iter().cloned()).collect::<Vec<_>>(),
                    expected,
                    span,
                );
            }
            Operand::Tree(Tree { node: Node::Negate(operand), span: negation }, env) => {
                let negative = self.prim(Prim::Negate, &[Operand::Tree(operand, env.clone())], *negation)?;
                return self.apply_term(negative, args, expected, span);
            }
        };
        let operand = |term| Operand::Term(term, env.clone());
        let head = match &term.kind {
            TermKind::Name(name) => return self.named_term(name, env, args, expected, span),
            TermKind::App(head, first) => {
                let args: Vec<_> = first.iter().map(operand).chain(args.iter().cloned()).collect();
                return self.applied_term(&operand(head), &args, expected, span);
            }
            TermKind::Chain(links) => {
                let scope = self.scope.of(env.module);
                let lenient = |fixity: Fixity| match fixity.assoc {
                    Assoc::None => Fixity { assoc: Assoc::Left, ..fixity },
                    _ => fixity,
                };
                let tree = associate(links, term.span, |it| it.span, |it| lenient(scope.logic_fixity(it)))?;
                return self.applied_term(&Operand::Tree(&tree, env.clone()), args, expected, span);
            }
            TermKind::Local(local, owner) => {
                let id = self.local_function(local, owner, self.scope.of(env.module))?;
                self.use_value(Value::Global(id), term.span)?
            }
            TermKind::Bool(value) => self.truth(*value, term.span),
            TermKind::Lit(literal @ (Lit::Int(_) | Lit::Real(_))) => self.number(literal, expected, term.span),
            TermKind::Lit(literal) => {
                let ty = self.table.fresh();
                self.literal(literal.clone(), &ty, term.span)?
            }
            TermKind::Prim(prim, operands) => {
                self.prim(*prim, &operands.iter().map(operand).collect::<Vec<_>>(), term.span)?
            }
            TermKind::If(test, yes, no) => {
                let test = self.argument(&operand(test), &self.bool_type())?;
                let [yes, no] = self.alike(&operand(yes), &operand(no))?;
                Expr::branch(test, yes, no, term.span)
            }
            TermKind::Lambda(name, written, body) => {
                let known = self.table.head(expected).as_fun().map(|(arg, result)| (arg.clone(), result.clone()));
                let (arg, result) =
                    known.filter(|_| args.is_empty()).unwrap_or_else(|| (self.table.fresh(), self.table.fresh()));
                written.iter().try_for_each(|written| self.erase(written, env, &arg))?;
                let param = self.local(name.name.clone(), arg);
                let body = self.argument(&Operand::Term(body, env.bind(&param)), &result)?;
                Expr::lambda(vec![param], body, term.span)
            }
            TermKind::Let(name, value, body) => {
                let value = self.infer_argument(&operand(value))?;
                let local = self.local(name.name.clone(), value.ty.clone());
                let body = self.infer_argument(&Operand::Term(body, env.bind(&local)))?;
                Expr::bind(Binding::plain(local, value), body)
            }
            TermKind::Case(scrutinee, alternatives) => {
                let value = self.infer_argument(&operand(scrutinee))?;
                self.case_term(value, alternatives, env, term.span)?
            }
            TermKind::Typed(inner, written) => {
                let ty = self.table.fresh();
                self.erase(written, env, &ty)?;
                self.argument(&operand(inner), &ty)?
            }
        };
        self.apply_term(head, args, expected, span)
    }

    /// Where no alternative applies, its value is unspecified.
    fn case_term(&mut self, value: Expr, alternatives: &[Alternative], env: &Env, span: Span) -> Res<Expr> {
        let (result, scope) = (self.table.fresh(), self.scope);
        let row = |this: &mut Self, (pat, arms): &Alternative| {
            // An alias of another module has that module's constructors.
            this.scope = scope.of(env.module);
            let (pattern, names) = (
                this.patterns(std::slice::from_ref(pat), std::slice::from_ref(&value.ty)),
                this.scope.pattern_variables(pat),
            );
            this.scope = scope;
            let (pattern, mut env) = (pattern?, env.clone());
            for name in names {
                env = env.with(&name.name, Entry::Variable(*this.variables.get(&name.name).ok_or(Error::Reported)?));
            }
            let mut arm = |(guard, term): &(Option<Term>, Term)| {
                let value = this.argument(&Operand::Term(term, env.clone()), &result)?;
                let Some(guard) = guard else { return Ok(value) };
                let test = this.argument(&Operand::Term(guard, env.clone()), &this.bool_type())?;
                let fall = Expr { kind: ExprKind::Fall, ty: result.clone(), span };
                Ok(Expr::branch(test, value, fall, span))
            };
            let arms = arms.iter().map(&mut arm).collect::<Res<_>>()?;
            Ok(Row::new(pattern, this.matching(&result, span).first_of(arms)))
        };
        let rows = alternatives.iter().map(|it| self.scoped(|this| row(this, it))).collect::<Res<_>>()?;
        Ok(self.matching(&result, span).values(vec![value], rows).or_crash(Crash::Match, span))
    }

    fn apply_term(&mut self, head: Expr, args: &[Operand], expected: &Type, span: Span) -> Res<Expr> {
        self.call(head, args.len(), expected, span, &mut |this, index, ty| this.argument(&args[index], ty))
    }

    pub(in crate::types) fn truth(&self, value: bool, span: Span) -> Expr {
        let ty = self.bool_type();
        let id = ty.as_data().map_or(crate::resolve::UNIT, |(id, _)| id);
        Expr { kind: ExprKind::Con(ConId(id, value.into()), Vec::new()), ty, span }
    }

    fn named_term<'e>(
        &mut self,
        name: &Ident,
        env: &Env<'e>,
        args: &[Operand<'e>],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        // A field may have the name of a measure, and then only the measure takes arguments.
        let fits = |entry: &&Entry| match entry {
            Entry::Variable(id) if !args.is_empty() => {
                let ty = &self.schemes[id.1 as usize].ty;
                self.table.head(ty).as_data().is_none() && !self.is_rigid(ty) || self.scope.logic_name(name).is_err()
            }
            _ => true,
        };
        match env.lookup(name).find(fits) {
            Some(Entry::Variable(id)) => {
                self.schemes[id.1 as usize] = self.finished_if_generalised(*id);
                let head = self.use_local(*id, name.span);
                return self.apply_term(head, args, expected, span);
            }
            Some(Entry::Term(operand)) if args.is_empty() => return self.argument(operand, expected),
            Some(Entry::Term(operand)) => return self.applied_term(operand, args, expected, span),
            Some(Entry::Argument(written, outer)) => {
                let not_value = || Problem::Malformed("a value is needed here, not a type").at(written.span);
                let term = written.as_term().ok_or_else(not_value)?;
                let span = if args.is_empty() { term.span } else { span };
                return self.applied_term(&Operand::Term(&term, outer.clone()), args, expected, span);
            }
            None => {}
        }
        let found = self.scope.of(env.module).logic_name(name);
        let is_users = matches!(found, Ok(LogicName::Value(value)) if !self.scope.is_library(value.module()));
        let is_word = name.name.starts_with(char::is_alphabetic);
        let prim = operator_prim(&name.name).filter(|_| args.len() == 2 && name.qualifier.is_none());
        if let Some(prim) = prim.filter(|_| !(is_users && (is_word || self.takes_data(&found)))) {
            let result = self.prim(prim, args, span)?;
            return self.coerce(result, expected);
        }
        match found {
            Ok(LogicName::Alias(alias)) => self.term_alias(name, alias, env, args, expected, span),
            Ok(LogicName::Value(_)) if name.name == "$" && !is_users && args.len() >= 2 => {
                self.applied_term(&args[0], &args[1..], expected, span)
            }
            Ok(LogicName::Value(value)) => {
                let head = self.use_value(value, name.span)?;
                self.apply_term(head, args, expected, span)
            }
            // An alias may speak of a binder that is in scope where it is used.
            Err(error) => match std::iter::successors(env.caller(), |it| it.caller())
                .find(|it| it.lookup(name).next().is_some())
            {
                Some(caller) => self.named_term(name, caller, args, expected, span),
                None => {
                    let value = self.type_as_value(name).ok_or(error)?;
                    self.apply_term(value, args, expected, span)
                }
            },
        }
    }

    /// In `Sized :: {v:Int | v == n} -> Sized n`, the type variable stands for the literal that it is.
    fn type_as_value(&mut self, name: &Ident) -> Option<Expr> {
        let ty = self.spec.variables.get(&name.name).filter(|_| self.has_extension("DataKinds"))?.clone();
        let types = vec![ty, self.table.fresh()];
        Some(self.helper(TYPE_LITERAL, types, name.span))
    }

    pub(super) fn is_rigid(&self, ty: &Type) -> bool {
        self.table.bare(ty).is_none() && matches!(self.table.head(ty), Type::App(Head::Var(_), _))
    }

    /// Whether it is a function of the user's on a data type, which the logic's operator of that name cannot be meant for.
    fn takes_data<E>(&self, found: &Result<LogicName, E>) -> bool {
        let Ok(LogicName::Value(Value::Global(id))) = found else { return false };
        let global = self.global(*id);
        global.logic != Logic::Hidden
            && global.scheme.ty.as_fun().is_some_and(|(arg, _)| self.repr(arg) == Some(Repr::Algebraic))
    }

    /// The scheme of a variable. Those of Haskell's bindings still list the variables that were specialised.
    fn finished_if_generalised(&self, id: LocalId) -> Scheme {
        let scheme = &self.schemes[id.1 as usize];
        let ty = self.table.resolve(&scheme.ty);
        if scheme.vars.is_empty() { ty.into() } else { self.finished_scheme(scheme) }
    }

    fn term_alias(
        &mut self,
        name: &Ident,
        alias: &Alias<'a, Term>,
        env: &Env,
        args: &[Operand],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let body = alias.body.ok_or(Error::Reported)?;
        let (arity, found) = (alias.params.len(), args.len());
        if arity > found {
            return Err(Problem::Arity { name: name.name.clone(), what: "arguments", expected: arity, found }.at(span));
        }
        let mut inner = env.expand(name, alias.module, body)?;
        for (param, arg) in alias.params.iter().zip(args) {
            inner = inner.with(&param.name, Entry::Term(arg.clone()));
        }
        let expanded = self.applied_term(&Operand::Term(body, inner), &args[arity..], expected, span);
        expanded.map(|expr| Expr { span, ..expr }).map_err(|error| at_use(error, span))
    }

    fn number(&mut self, literal: &Lit, expected: &Type, span: Span) -> Expr {
        let is_real = matches!(literal, Lit::Real(_));
        let ty = match is_real && !self.is_rigid(expected) && self.repr(expected) != Some(Repr::Real) {
            true => self.basic("Double"),
            false => expected.clone(),
        };
        self.spec.numbers.push((ty.clone(), span));
        Expr { kind: ExprKind::Lit(literal.clone()), ty, span }
    }

    fn prim(&mut self, prim: Prim, operands: &[Operand], span: Span) -> Res<Expr> {
        use Prim::*;
        let bool = self.bool_type();
        let args = match (prim, operands) {
            (Not | And | Or | Implies | Iff, _) => {
                operands.iter().map(|it| self.argument(it, &bool)).collect::<Res<_>>()?
            }
            (_, [left, right]) => self.alike(left, right)?.into(),
            _ => operands.iter().map(|operand| self.infer_argument(operand)).collect::<Res<Vec<_>>>()?,
        };
        let ty = match (prim, args.first()) {
            (Add | Sub | Mul | Divide | Div | Mod | Negate, Some(first)) => {
                self.spec.numbers.push((first.ty.clone(), span));
                first.ty.clone()
            }
            _ => bool,
        };
        let literal = match (prim, &args[..]) {
            (Negate, [Expr { kind: ExprKind::Lit(literal), .. }]) => negated(literal),
            _ => None,
        };
        Ok(Expr { kind: literal.map_or(ExprKind::Prim(prim, args), ExprKind::Lit), ty, span })
    }

    /// Two operands at one type, the wider of their own.
    fn alike(&mut self, left: &Operand, right: &Operand) -> Res<[Expr; 2]> {
        let (mut left, mut right) = (self.infer_argument(left)?, self.infer_argument(right)?);
        self.adopt(&mut left, right.ty.clone());
        self.adopt(&mut right, left.ty.clone());
        if self.widens(&left.ty, &right.ty) {
            return Ok([left.cast(right.ty.clone()), right]);
        }
        let right = self.coerce(right, &left.ty)?;
        Ok([left, right])
    }

    /// A fraction beside a value of a type variable has that type.
    fn adopt(&self, literal: &mut Expr, other: Type) {
        if matches!(literal.kind, ExprKind::Lit(Lit::Real(_))) && self.is_rigid(&other) {
            literal.ty = other;
        }
    }

    /// Whether values of one type may stand for those of the other, as integers may for reals.
    /// A variable of a numeric class lies between the two.
    pub(in crate::types) fn widens(&self, from: &Type, to: &Type) -> bool {
        let is_numeric = |ty: &Type| {
            let numeric = self.givens.classes.iter().filter(|it| self.class(it.class).role.is_numeric());
            self.is_rigid(ty)
                && numeric.flat_map(|it| &it.args).any(|arg| self.table.resolve(arg) == self.table.resolve(ty))
        };
        match (self.repr(from), self.repr(to)) {
            (Some(Repr::Int), Some(Repr::Real)) => true,
            (Some(Repr::Int), None) => is_numeric(to),
            (None, Some(Repr::Real)) => is_numeric(from),
            _ => false,
        }
    }

    /// Numbers whose type nothing decides are integers.
    pub(super) fn settle_numbers(&mut self) -> Res<()> {
        for (ty, span) in std::mem::take(&mut self.spec.numbers) {
            if let Some(unknown) = self.table.bare(&ty) {
                self.table.solve(unknown, self.basic("Int"));
            }
            let ty = self.normalise(&ty);
            let has_instance = || {
                let rules = self.library_class("Num").and_then(|class| self.rules.get(&class));
                rules.into_iter().flatten().any(|rule| rule.matches(std::slice::from_ref(&ty)).is_some())
            };
            if !(self.is_rigid(&ty)
                || self.mentions_approximate(&ty)
                || matches!(self.repr(&ty), Some(Repr::Int | Repr::Real))
                || has_instance())
            {
                return Err(Problem::Sort(Box::new(Problem::NotNumeric(self.show(&ty)))).at(span));
            }
        }
        Ok(())
    }
}
