//! Expressions into terms.

use super::Symbols;
use super::lift::Lifted;
use crate::core::{
    Case, ConId, Def, Expr, ExprKind, GlobalId, Local, LocalId, Logic, ModuleId, Prim, Target, TyVar, Type,
};
use crate::logic::{FnId, Op, Sort, Symbol, Term};
use crate::source::{Diagnostic, Severity, Span};
use crate::verify::analysis::Subject;
use rustc_hash::FxHashMap;

/// An expression that has no term.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{construct} cannot be used in the logic")]
pub struct Unreflectable {
    pub construct: &'static str,
    pub span: Span,
}

impl From<&Unreflectable> for Diagnostic {
    fn from(error: &Unreflectable) -> Diagnostic {
        Diagnostic::new(Severity::Error, "unsupported", error.to_string()).label(error.span, "not supported here")
    }
}

/// How many different parts a lambda may have. Each line such as `g x = f (f x)` can double that.
const LARGEST_LAMBDA: usize = 20_000;

type Reflected = Result<Term, Unreflectable>;

#[derive(Clone)]
enum Meaning<'p> {
    /// With the type variables that it is polymorphic in.
    Term(Term, &'p [TyVar]),
    /// A lifted function, with the values of what it captures.
    Lifted(Vec<Term>),
}

pub struct Reflector<'a, 'p> {
    symbols: &'a Symbols<'p>,
    module: ModuleId,
    /// The terms of the variables that are bound outside the expression.
    outer: &'a dyn Fn(LocalId) -> Option<Term>,
    locals: FxHashMap<LocalId, Meaning<'p>>,
    /// The parameters in scope, on which the result of a crash may depend.
    params: Vec<Term>,
    /// What a `Fall` leads to.
    fallback: Option<Term>,
    /// Whether `params` are all that the expression depends on, so that an unknown value is a function of them.
    closed: bool,
}

impl<'a, 'p> Reflector<'a, 'p> {
    /// For a whole definition or annotation.
    pub fn closed(symbols: &'a Symbols<'p>, module: ModuleId) -> Self {
        Reflector { closed: true, ..Reflector::within(symbols, module, &|_| None) }
    }

    pub fn within(symbols: &'a Symbols<'p>, module: ModuleId, outer: &'a dyn Fn(LocalId) -> Option<Term>) -> Self {
        Reflector {
            symbols,
            module,
            outer,
            locals: FxHashMap::default(),
            params: Vec::new(),
            fallback: None,
            closed: false,
        }
    }

    pub fn symbols(&self) -> &'a Symbols<'p> {
        self.symbols
    }

    pub fn bind(&mut self, local: LocalId, term: Term) {
        self.locals.insert(local, Meaning::Term(term, &[]));
    }

    /// Binds a binder to its own variable.
    pub fn declare(&mut self, local: &Local) -> Term {
        let variable = self.symbols.variable(local);
        self.bind(local.id, variable.clone());
        variable
    }

    /// The value of a function's code on `params`, of which it has at least one for each of its lambdas.
    pub(super) fn body(&mut self, code: &'p Expr, params: &[Term]) -> Reflected {
        let (locals, body) = code.under_lambdas();
        locals.iter().zip(params).for_each(|(local, param)| self.bind(local.id, param.clone()));
        self.params.extend_from_slice(params);
        Ok(params[locals.len()..].iter().fold(self.term(body)?, |function, arg| function.apply(arg)))
    }

    /// The same for a lifted function, whose parameters start with what it captures.
    pub(super) fn lifted_body(&mut self, lifted: &Lifted<'p>, params: &[Term]) -> Reflected {
        let closure = &lifted.closure;
        let (captured, written) = params.split_at(closure.captured.len());
        closure.captured.iter().zip(captured).for_each(|(local, param)| self.bind(local.id, param.clone()));
        self.params.extend_from_slice(captured);
        closure.helpers.iter().try_for_each(|block| self.enter(block))?;
        self.locals.extend(closure.group.iter().map(|member| (member.local.id, Meaning::Lifted(captured.to_vec()))));
        self.body(&lifted.binding.body, written)
    }

    /// Gives the bindings of a block their meanings.
    fn enter(&mut self, block: &'p Expr) -> Result<(), Unreflectable> {
        let symbols = self.symbols;
        for binding in block.bindings() {
            let meaning = if let ExprKind::Let(..) = block.kind {
                Meaning::Term(self.term(&binding.body)?, &binding.scheme.vars)
            } else {
                // The copy that an annotation names was typed before the original was.
                let lifted = symbols.lifted.get(&binding.local.id).filter(|it| it.binding.scheme == binding.scheme);
                let error = Unreflectable { construct: "this recursive local function", span: binding.span };
                let captured = lifted.ok_or(error)?.closure.captured.iter();
                let values = captured.map(|local| self.local(local.id, &[], &symbols.sort(&local.ty), binding.span));
                Meaning::Lifted(values.collect::<Result<_, _>>()?)
            };
            self.locals.insert(binding.local.id, meaning);
        }
        Ok(())
    }

    pub fn term(&mut self, expr: &'p Expr) -> Reflected {
        let symbols = self.symbols;
        let sort = symbols.sort(&expr.ty);
        Ok(match &expr.kind {
            ExprKind::App(..) | ExprKind::Global(..) | ExprKind::Con(..) => {
                let (head, args) = expr.spine();
                let args = args.iter().map(|arg| self.term(arg)).collect::<Result<Vec<_>, _>>()?;
                self.application(head, &args)?
            }
            ExprKind::Local(id, types) => symbols.instance_of(expr, &self.local(*id, types, &sort, expr.span)?, &sort),
            ExprKind::Prim(prim, args) => {
                let args = args.iter().map(|arg| self.term(arg)).collect::<Result<Vec<_>, _>>()?;
                symbols.prim(*prim, &args, &sort).unwrap_or_else(|| self.unspecified(expr.span, sort))
            }
            ExprKind::Lit(literal) => symbols.literal(literal, &sort),
            ExprKind::Lam(params, body) => {
                let variables: Vec<Term> = params.iter().map(|param| self.declare(param)).collect();
                self.params.extend_from_slice(&variables);
                let body = self.term(body)?;
                self.params.truncate(self.params.len() - variables.len());
                if body.parts() > LARGEST_LAMBDA {
                    return Err(Unreflectable {
                        construct: "a local function that is this large when written out",
                        span: expr.span,
                    });
                }
                variables.iter().rfold(body, |body, param| Term::lambda(param, &body))
            }
            ExprKind::Let(_, body) | ExprKind::LetRec(_, body) => {
                self.enter(expr)?;
                self.term(body)?
            }
            ExprKind::If(test, yes, no) => self.term(test)?.ite(&self.branch(yes, &sort)?, &self.branch(no, &sort)?),
            ExprKind::Case(case) => self.case(case, &sort, expr.span)?,
            ExprKind::Try(first, second) => {
                let second = self.branch(second, &sort)?;
                let outer = self.fallback.replace(second);
                let first = self.branch(first, &sort);
                self.fallback = outer;
                first?
            }
            ExprKind::Fall => self.fallback.clone().unwrap_or_else(|| self.unspecified(expr.span, sort)),
            ExprKind::Crash(_) => self.unspecified(expr.span, sort),
            ExprKind::TyLam(vars, inner) => {
                // An instance that a class selects depends on more than the sorts.
                let plain = matches!(&expr.ty, Type::Forall(scheme) if scheme.context.is_empty());
                let quantified = symbols
                    .sort_params(vars)
                    .into_iter()
                    .filter(|_| plain)
                    .map(|var| (var.clone(), Sort::var(var.quantified())));
                self.term(inner)?.substitute(&quantified.collect::<Vec<_>>(), &[]).cast(&sort)
            }
            ExprKind::TyApp(inner, _) => symbols.instance_of(expr, &self.term(inner)?, &sort),
            ExprKind::Cast(inner) => coerce(&self.term(inner)?, &sort),
        })
    }

    fn branch(&mut self, expr: &'p Expr, sort: &Sort) -> Reflected {
        Ok(self.term(expr)?.cast(sort))
    }

    /// The term of a variable that is not polymorphic.
    pub fn variable(&self, id: LocalId, span: Span) -> Reflected {
        match self.locals.get(&id) {
            Some(Meaning::Term(term, _)) => Ok(term.clone()),
            _ => (self.outer)(id).ok_or(Unreflectable { construct: "a polymorphic local function", span }),
        }
    }

    fn local(&self, id: LocalId, types: &[Type], sort: &Sort, span: Span) -> Reflected {
        match self.locals.get(&id) {
            Some(Meaning::Term(term, vars)) => {
                Ok(term.substitute(&self.symbols.sort_subst(vars, types), &[]).cast(sort))
            }
            Some(Meaning::Lifted(captured)) => {
                let lifted = &self.symbols.lifted[&id];
                let at = |var: &TyVar| Type::var(var.clone()).instantiate(&lifted.binding.scheme.vars, types);
                let vars = &lifted.closure.vars;
                let sorts = self.symbols.sort_args(vars, &vars.iter().map(at).collect::<Vec<_>>());
                let whole = captured.iter().rfold(sort.clone(), |result, arg| Sort::fun(arg.sort().clone(), result));
                Ok(call(lifted.function, sorts, lifted.arity(), whole, captured))
            }
            None => Ok(self.variable(id, span)?.cast(sort)),
        }
    }

    fn case(&mut self, case: &'p Case, sort: &Sort, span: Span) -> Reflected {
        let symbols = self.symbols;
        let scrutinee = self.term(&case.scrutinee)?;
        let mut rest = case.default.as_ref().map(|default| self.branch(default, sort)).transpose()?;
        for alt in case.alts.iter().rev() {
            if !alt.existentials.is_empty() && !symbols.program.constructor(alt.con).context.is_empty() {
                return Err(Unreflectable {
                    construct: "a match on an existential type with a class constraint",
                    span,
                });
            }
            for (index, field) in alt.fields.iter().enumerate() {
                self.bind(field.id, symbols.select(alt.con, index, &scrutinee, &symbols.sort(&field.ty)));
            }
            let body = self.branch(&alt.body, sort)?;
            rest = Some(rest.map_or(body.clone(), |rest| symbols.is(alt.con, &scrutinee).ite(&body, &rest)));
        }
        Ok(rest.unwrap_or_else(|| self.unspecified(span, sort.clone())))
    }

    fn unspecified(&self, span: Span, sort: Sort) -> Term {
        Term::new(Op::Unspecified(Symbol::Gap(span.file.0, span.start)), self.params.clone(), sort)
    }

    /// `head` on these arguments, which may be too few or too many.
    pub fn application(&mut self, head: &'p Expr, args: &[Term]) -> Reflected {
        let symbols = self.symbols;
        let sort = symbols.sort(&head.ty);
        match &head.kind {
            ExprKind::Con(con, types) => {
                let arity = symbols.program.constructor(*con).fields.len();
                saturate(arity, &sort, args, |fields, sort| {
                    Ok(symbols.construct(*con, &symbols.stored(*con, types, fields), sort))
                })
            }
            ExprKind::Global(id, types) => self.global(*id, types, head.span, args),
            _ => Ok(args.iter().fold(self.term(head)?, |function, arg| function.apply(arg))),
        }
    }

    pub fn global(&mut self, id: GlobalId, types: &[Type], span: Span, args: &[Term]) -> Reflected {
        let symbols = self.symbols;
        let scheme = &symbols.program.global(id).scheme;
        let ty = scheme.ty.instantiate(&scheme.vars, types);
        let sort = symbols.sort(&ty);
        if let Some(limit) = symbols.limit(id, types) {
            return Ok(limit);
        }
        let (id, types) = match symbols.instances.target(self.module, id, types) {
            Target::Global(id, types) => (id, types),
            Target::Prim(Prim::Unknown) if !self.closed => {
                return Err(Unreflectable { construct: "an unknown value", span });
            }
            Target::Prim(prim) => {
                return saturate(scheme.ty.uncurry().0.len(), &sort, args, |args, sort| {
                    let term = symbols.prim(prim, args, sort).map(|exact| symbols.wrapped(prim, &ty, exact));
                    Ok(term.unwrap_or_else(|| self.unspecified(span, sort.clone())))
                });
            }
        };
        let (global, arity) = (symbols.program.global(id), symbols.arity(id));
        match (&global.def, symbols.definition(id)) {
            (Def::Selector(places), _) => {
                saturate(1, &sort, args, |record, sort| Ok(selection(symbols, places, &record[0], sort)))
            }
            (_, Some(code)) if args.len() >= arity && inlines(symbols, id) => {
                saturate(arity, &sort, args, |args, _| {
                    let params: Vec<Term> =
                        code.under_lambdas().0.iter().map(|param| symbols.variable(param)).collect();
                    let body = Reflector::closed(symbols, id.0).body(code, &params)?;
                    let terms: Vec<_> = params.into_iter().zip(args.iter().cloned()).collect();
                    Ok(body.substitute(&symbols.sort_subst(&global.scheme.vars, &types), &terms))
                })
            }
            _ => Ok(call(symbols.function(id), symbols.sort_args(&global.scheme.vars, &types), arity, sort, args)),
        }
    }
}

/// How many calls of `inline` functions one call may be replaced by, itself included.
const MOST_INLINED: usize = 100;

/// A function that would expand to too much stays a call, which the engines unfold within their budget.
fn inlines(symbols: &Symbols, id: GlobalId) -> bool {
    if !is_macro(symbols, id) {
        return symbols.program.global(id).marks.local_of.is_some();
    }
    let (mut calls, mut done) = (vec![id], 0);
    while done < calls.len() && calls.len() <= MOST_INLINED {
        if let Some(code) = symbols.definition(calls[done]) {
            code.walk(&mut |expr| match expr.kind {
                ExprKind::Global(callee, _) if is_macro(symbols, callee) => calls.push(callee),
                _ => {}
            });
        }
        done += 1;
    }
    calls.len() <= MOST_INLINED
}

/// An `inline` function with a spec stays a call, so that its domain guards it.
fn is_macro(symbols: &Symbols, id: GlobalId) -> bool {
    symbols.logic(id) == Logic::Inline
        && symbols.program.global(id).spec.is_none()
        && !symbols.graph.group(Subject::Global(id)).recursive
}

fn selection(symbols: &Symbols, places: &[(ConId, usize)], record: &Term, sort: &Sort) -> Term {
    let fields = places.iter().rev().map(|&(con, index)| (con, symbols.select(con, index, record, sort)));
    let chosen = fields.reduce(|(_, rest), (con, field)| (con, symbols.is(con, record).ite(&field, &rest)));
    chosen.expect("a selector has a field").1
}

/// The function of sort `sort` on any number of arguments.
fn call(function: FnId, sorts: Vec<Sort>, arity: usize, sort: Sort, args: &[Term]) -> Term {
    let op = if arity == 0 { Op::Call(function, sorts) } else { Op::Closure(function, sorts, arity as u32) };
    args.iter().fold(Term::new(op, Vec::new(), sort), |function, arg| function.apply(arg))
}

/// Runs `build` on exactly `arity` arguments and their result sort. Missing ones become a lambda's parameters.
fn saturate(arity: usize, sort: &Sort, args: &[Term], build: impl FnOnce(&[Term], &Sort) -> Reflected) -> Reflected {
    let (mut all, mut result) = (Vec::new(), sort);
    while let Some((param, rest)) = result.as_fun().filter(|_| all.len() < arity) {
        let position = all.len();
        all.push(
            args.get(position).cloned().unwrap_or_else(|| Term::var(1 << 61 | position as u64, "x", param.clone())),
        );
        result = rest;
    }
    let given = args.len().min(all.len());
    let function = all[given..].iter().rfold(build(&all, result)?, |body, param| Term::lambda(param, &body));
    Ok(args[given..].iter().fold(function, |function, arg| function.apply(arg)))
}

/// The same value at an equal type, or an integer as a real.
pub fn coerce(term: &Term, sort: &Sort) -> Term {
    use crate::logic::SortHead::{Int, Real};
    match (term.sort().head(), sort.head()) {
        (Int, Real) => Term::new(Op::Convert, vec![term.clone()], sort.clone()),
        _ => term.cast(sort),
    }
}
