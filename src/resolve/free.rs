//! The variables that code uses without binding them, and the blocks inside it.

use super::binders::each_pattern;
use super::{Mentions, NoteKind, Scope, Source};
use crate::source::{Name, Span};
use crate::syntax::ast::{Arm, Clause, Decl, DeclKind, Expr, ExprKind, Ident, Link, Pat, PatKind, Rhs, Stmt};
use rustc_hash::FxHashMap;

pub struct Free<'s, 'a> {
    scope: Scope<'s, 'a>,
    bound: FxHashMap<Name, u32>,
    trail: Vec<Name>,
    /// With the constructors, as one may be a pattern synonym.
    pub variables: Vec<&'a Ident>,
    /// What record wildcards use.
    pub fields: Vec<Name>,
    /// What the refined signatures of the bindings mention.
    pub mentioned: Vec<Name>,
    pub blocks: Vec<&'a [Decl]>,
}

impl<'s, 'a> Free<'s, 'a> {
    pub fn new(scope: Scope<'s, 'a>) -> Self {
        let (variables, fields, mentioned, blocks) = Default::default();
        Free { scope, bound: FxHashMap::default(), trail: Vec::new(), variables, fields, mentioned, blocks }
    }

    /// What the binding of the name at `name` uses. A variable of a pattern binding also needs the whole.
    pub fn of(scope: Scope<'s, 'a>, name: Span, source: Source<'a>) -> Self {
        let mut free = Free::new(scope);
        free.notes(name);
        match source {
            Source::Clauses(clauses) => free.clauses(clauses),
            Source::Whole(pat, rhs) => {
                free.views(pat);
                free.rhs(rhs);
            }
            Source::Part(pat, _) => free.views(pat),
            Source::Broken => {}
        }
        free
    }

    fn is_free(&self, name: &Name) -> bool {
        self.bound.get(name).is_none_or(|count| *count == 0)
    }

    fn bind(&mut self, name: Name) {
        *self.bound.entry(name.clone()).or_default() += 1;
        self.trail.push(name);
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let depth = self.trail.len();
        walk(self);
        for name in self.trail.drain(depth..) {
            self.bound.entry(name).and_modify(|count| *count -= 1);
        }
    }

    fn name(&mut self, ident: &'a Ident) {
        if ident.qualifier.is_some() || self.is_free(&ident.name) {
            self.variables.push(ident);
        }
    }

    fn notes(&mut self, name: Span) {
        for note in self.scope.here.local_notes.get(&name).into_iter().flatten() {
            if let NoteKind::Spec { signature, .. } = note.kind {
                let names: Vec<_> = Mentions::of_signature(signature).free().filter(|it| self.is_free(it)).collect();
                self.mentioned.extend(names);
            }
        }
    }

    /// Walks the functions of a pattern's views.
    pub fn views(&mut self, pat: &'a Pat) {
        each_pattern(pat, &mut |pat| {
            if let PatKind::View(function, _) = &pat.kind {
                self.expr(function);
            }
        });
    }

    fn pattern(&mut self, pat: &'a Pat) {
        self.views(pat);
        self.scope.pattern_variables(pat).into_iter().for_each(|variable| self.bind(variable.name));
    }

    /// Binds the names of a block, and walks its code.
    pub fn block(&mut self, decls: &'a [Decl]) {
        if decls.is_empty() {
            return;
        }
        self.blocks.push(decls);
        let names: Vec<_> = decls.iter().flat_map(|decl| self.scope.defined_by(decl)).collect();
        names.iter().for_each(|name| self.bind(name.name.clone()));
        names.iter().for_each(|name| self.notes(name.span));
        decls.iter().for_each(|decl| self.decl(decl));
    }

    pub fn decl(&mut self, decl: &'a Decl) {
        match &decl.kind {
            DeclKind::Function(_, clauses) => self.clauses(clauses),
            DeclKind::Pattern(pat, rhs) => {
                self.views(pat);
                self.rhs(rhs);
            }
            _ => {}
        }
    }

    fn clauses(&mut self, clauses: &'a [Clause]) {
        for clause in clauses {
            self.scoped(|this| {
                clause.pats.iter().for_each(|pat| this.pattern(pat));
                this.rhs(&clause.rhs);
            });
        }
    }

    fn rhs(&mut self, rhs: &'a Rhs) {
        self.scoped(|this| {
            this.block(&rhs.decls);
            this.arms(&rhs.arms);
        });
    }

    fn arms(&mut self, arms: &'a [Arm]) {
        arms.iter().for_each(|arm| self.statements(&arm.guards, Some(&arm.body)));
    }

    fn statements(&mut self, statements: &'a [Stmt], last: Option<&'a Expr>) {
        self.scoped(|this| {
            for statement in statements {
                match statement {
                    Stmt::Bind(pat, expr) => {
                        this.expr(expr);
                        this.pattern(pat);
                    }
                    Stmt::Let(decls) => this.block(decls),
                    Stmt::Expr(expr) => this.expr(expr),
                }
            }
            this.exprs(last);
        });
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        use ExprKind::*;
        match &expr.kind {
            Name(ident) => self.name(ident),
            Lit(_) | UnboxedInt(_) | Opaque(_) | Unsupported(_) => {}
            App(head, args) => self.exprs(std::iter::once(&**head).chain(args)),
            TypeApp(inner, _) | Typed(inner, _) | Field(inner, _) => self.expr(inner),
            Chain(links) => links.iter().for_each(|link| match link {
                Link::Operand(operand) => self.expr(operand),
                Link::Operator(operator) => self.name(operator),
                Link::Minus(_) => {}
            }),
            LeftSection(operand, operator) | RightSection(operator, operand) => {
                self.name(operator);
                self.expr(operand);
            }
            Lambda(pats, body) => self.scoped(|this| {
                pats.iter().for_each(|pat| this.pattern(pat));
                this.expr(body);
            }),
            LambdaCase(clauses) => self.clauses(clauses),
            Let(decls, body) => self.scoped(|this| {
                this.block(decls);
                this.expr(body);
            }),
            If(test, yes, no) => self.exprs([&**test, yes, no]),
            MultiIf(arms) => self.arms(arms),
            Case(scrutinee, clauses) => {
                self.expr(scrutinee);
                self.clauses(clauses);
            }
            Do(_, statements) => self.statements(statements, None),
            Tuple(fields) => self.exprs(fields.iter().flatten()),
            List(items) => self.exprs(items),
            Range(from, then, to) => {
                self.exprs([Some(from), then.as_ref(), to.as_ref()].into_iter().flatten().map(|e| &**e))
            }
            Comprehension(item, statements) => self.statements(statements, Some(item)),
            Parallel(item, branches) => self.scoped(|this| {
                branches.iter().for_each(|branch| this.statements(branch, None));
                let bound: Vec<_> = branches.iter().flat_map(|branch| this.scope.bound_by(branch)).collect();
                bound.into_iter().for_each(|variable| this.bind(variable.name));
                this.expr(item);
            }),
            Construct(con, fields) => {
                let implied = self.scope.wildcard_fields(con, fields).into_iter().map(|field| field.name);
                let implied: Vec<_> = implied.filter(|name| self.is_free(name)).collect();
                self.fields.extend(implied);
                self.exprs(fields.fields.iter().map(|field| &field.1));
            }
            Update(record, fields) => self.exprs(std::iter::once(&**record).chain(fields.iter().map(|field| &field.1))),
        }
    }
}

impl Scope<'_, '_> {
    /// The variables that are in scope after some statements, each once.
    pub fn bound_by(self, statements: &[Stmt]) -> Vec<Ident> {
        let bound = |statement: &Stmt| match statement {
            Stmt::Bind(pat, _) => self.pattern_variables(pat),
            Stmt::Let(decls) => decls.iter().flat_map(|decl| self.defined_by(decl)).collect(),
            Stmt::Expr(_) => Vec::new(),
        };
        let mut all: Vec<_> = statements.iter().flat_map(bound).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all.dedup_by(|a, b| a.name == b.name);
        all
    }

    /// The variables that a binding defines.
    pub(super) fn defined_by(self, decl: &Decl) -> Vec<Ident> {
        match &decl.kind {
            DeclKind::Function(name, _) => vec![name.clone()],
            DeclKind::Pattern(pat, _) => self.pattern_variables(pat),
            DeclKind::Broken { values, .. } => values.clone(),
            _ => Vec::new(),
        }
    }
}
