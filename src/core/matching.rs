//! Compiles rows of patterns to `Case`, `Try` and `Fall` by the mixture rule, which copies no body.

use super::*;
use crate::source::{Name, Span};

/// A typed pattern.
pub struct Pattern {
    /// Names for the whole value.
    pub binds: Vec<Local>,
    /// Values that are computed from those names, once the row has matched.
    pub derived: Vec<(Local, Expr)>,
    /// The value is evaluated even if the test does not look at it.
    pub strict: bool,
    pub test: Test,
}

pub enum Test {
    Any,
    Con {
        con: ConId,
        existentials: Vec<TyVar>,
        fields: Vec<(Type, Pattern)>,
        /// As in `Case`.
        lazy: bool,
    },
    /// The value equals this literal.
    Equals(Expr),
    /// Another value, which may use the names bound so far, matches the pattern.
    View(Expr, Box<Pattern>),
}

impl From<Test> for Pattern {
    fn from(test: Test) -> Self {
        Pattern { binds: Vec::new(), derived: Vec::new(), strict: false, test }
    }
}

impl Pattern {
    /// Leaves the value to be evaluated when a variable is used. The pattern must be one that cannot fail.
    pub fn make_lazy(&mut self) {
        if let Test::Con { fields, lazy, .. } = &mut self.test {
            *lazy = true;
            fields.iter_mut().for_each(|(_, field)| field.make_lazy());
        }
    }
}

/// What the compiler needs from the type checker.
pub trait Matcher {
    fn fresh_local(&mut self, name: Name, ty: Type) -> Local;
    fn constructor_count(&self, data: DataId) -> usize;
    fn bool_type(&self) -> Type;
    /// Rows were checked apart, so each has its own name for one value: `duplicate` is to be replaced everywhere.
    fn merge_locals(&mut self, duplicate: LocalId, kept: LocalId);
    /// Likewise for an existential type.
    fn merge_types(&mut self, duplicate: TyVar, kept: TyVar);
}

/// A clause. Its body may `Fall` to the next.
pub struct Row {
    /// The next to be tested is last.
    patterns: Vec<Pattern>,
    lets: Vec<(Local, Expr)>,
    body: Expr,
}

impl Row {
    pub fn new(mut patterns: Vec<Pattern>, body: Expr) -> Row {
        patterns.reverse();
        Row { patterns, lets: Vec::new(), body }
    }

    fn next_test(&self) -> &Test {
        self.patterns.last().map_or(&Test::Any, |pattern| &pattern.test)
    }

    fn take_test(&mut self) -> Test {
        self.patterns.pop().map_or(Test::Any, |pattern| pattern.test)
    }

    /// Whether one test of the next column can serve both rows.
    fn shares_test(&self, other: &Row) -> bool {
        match (self.next_test(), other.next_test()) {
            (Test::Any, Test::Any) | (Test::Con { .. }, Test::Con { .. }) => true,
            (Test::Equals(a), Test::Equals(b)) => {
                matches!((&a.kind, &b.kind), (ExprKind::Lit(a), ExprKind::Lit(b)) if a == b)
            }
            _ => false,
        }
    }
}

/// Compiles the matches of one construct, which has this type and place.
pub struct Match<'m, M> {
    pub matcher: &'m mut M,
    pub ty: Type,
    pub span: Span,
}

impl<M: Matcher> Match<'_, M> {
    /// New variables for the next columns of `rows`, each named after the first pattern that names it.
    pub fn columns(&mut self, types: Vec<Type>, rows: &[Row]) -> Vec<Local> {
        let column = |(position, ty)| {
            let patterns = rows.iter().filter_map(|row| row.patterns.iter().nth_back(position));
            let name = patterns.flat_map(|pattern| &pattern.binds).find(|local| !local.name.is_empty());
            self.matcher.fresh_local(name.map(|local| local.name.clone()).unwrap_or_default(), ty)
        };
        types.into_iter().enumerate().map(column).collect()
    }

    /// Matches values that are not yet variables. The result may `Fall`.
    pub fn values(&mut self, values: Vec<Expr>, rows: Vec<Row>) -> Expr {
        let mut columns = self.columns(values.iter().map(|value| value.ty.clone()).collect(), &rows);
        let mut lets = Vec::new();
        for (position, (column, value)) in columns.iter_mut().zip(values).enumerate() {
            match value.kind {
                ExprKind::Local(id, ref types) if types.is_empty() => (column.id, column.name) = (id, Name::default()),
                _ => lets.push((column.clone(), value)),
            }
            lets.extend(self.forcing(column, position, &rows));
        }
        bind_all(lets, self.rows(&columns, rows))
    }

    /// A binding that nothing uses is checked where it stands, so one of a column stands for evaluating it.
    fn forcing(&mut self, column: &Local, position: usize, rows: &[Row]) -> Option<(Local, Expr)> {
        let strict = rows.iter().filter_map(|row| row.patterns.iter().nth_back(position)).any(|pattern| pattern.strict);
        strict.then(|| (self.matcher.fresh_local(Name::default(), column.ty.clone()), column.at(self.span)))
    }

    /// The first row that matches `columns` and does not fall. The result may `Fall`.
    pub fn rows(&mut self, columns: &[Local], mut rows: Vec<Row>) -> Expr {
        let Some((column, rest)) = columns.split_first() else {
            let bodies = rows.into_iter().map(|row| bind_all(row.lets, row.body)).collect();
            return self.first_of(bodies);
        };
        rows.iter_mut().for_each(|row| self.name_column(column, row));
        let mut blocks = Vec::new();
        let mut rows = rows.into_iter().peekable();
        while let Some(first) = rows.next() {
            let mut block = vec![first];
            while let Some(row) = rows.next_if(|row| block[0].shares_test(row)) {
                block.push(row);
            }
            blocks.push(self.block(column, rest, block));
        }
        self.first_of(blocks)
    }

    fn fall(&self) -> Expr {
        Expr { kind: ExprKind::Fall, ty: self.ty.clone(), span: self.span }
    }

    /// The first of `choices` that does not fall.
    pub fn first_of(&self, choices: Vec<Expr>) -> Expr {
        choices.into_iter().rev().reduce(|rest, choice| choice.or_else(rest)).unwrap_or_else(|| self.fall())
    }

    fn name_column(&mut self, column: &Local, row: &mut Row) {
        let Some(pattern) = row.patterns.last_mut() else { return };
        for local in pattern.binds.drain(..) {
            if local.name == column.name || local.name.is_empty() {
                self.matcher.merge_locals(local.id, column.id);
            } else {
                row.lets.push((local, column.at(row.body.span)));
            }
        }
        row.lets.append(&mut pattern.derived);
    }

    fn block(&mut self, column: &Local, rest: &[Local], mut rows: Vec<Row>) -> Expr {
        if matches!(rows[0].next_test(), Test::Con { .. }) {
            return self.constructors(column, rest, rows);
        }
        match rows.iter_mut().map(Row::take_test).reduce(|first, _| first) {
            Some(Test::Equals(literal)) => {
                let (ty, span) = (self.matcher.bool_type(), literal.span);
                let test = Expr { kind: ExprKind::Prim(Prim::Eq, vec![column.at(span), literal]), ty, span };
                Expr::branch(test, self.rows(rest, rows), self.fall(), self.span)
            }
            Some(Test::View(value, pattern)) => {
                rows[0].patterns.push(*pattern);
                let mut lets = std::mem::take(&mut rows[0].lets);
                let mut columns = self.columns(vec![value.ty.clone()], &rows);
                lets.push((columns[0].clone(), value));
                lets.extend(self.forcing(&columns[0], 0, &rows));
                columns.extend_from_slice(rest);
                bind_all(lets, self.rows(&columns, rows))
            }
            _ => self.rows(rest, rows),
        }
    }

    fn constructors(&mut self, column: &Local, rest: &[Local], rows: Vec<Row>) -> Expr {
        let mut groups = indexmap::IndexMap::<ConId, (Vec<TyVar>, Vec<Type>, Vec<Row>)>::new();
        let lazy = rows.iter().any(|row| matches!(row.next_test(), Test::Con { lazy: true, .. }));
        for mut row in rows {
            let Test::Con { con, existentials, fields, .. } = row.take_test() else { continue };
            let (types, patterns): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
            row.patterns.extend(patterns.into_iter().rev());
            let group = groups.entry(con).or_insert_with(|| (existentials.clone(), types, Vec::new()));
            for (hidden, kept) in existentials.into_iter().zip(&group.0).filter(|(hidden, kept)| hidden != *kept) {
                self.matcher.merge_types(hidden, kept.clone());
            }
            group.2.push(row);
        }
        let complete = groups.keys().next().is_some_and(|con| self.matcher.constructor_count(con.0) == groups.len());
        let alt = |(con, (existentials, types, rows)): (ConId, (_, _, Vec<Row>))| {
            let fields = self.columns(types, &rows);
            let body = self.rows(&[&fields, rest].concat(), rows);
            Alt { con, existentials, fields, body }
        };
        let alts = groups.into_iter().map(alt).collect();
        let case = Case { scrutinee: column.at(self.span), alts, default: (!complete).then(|| self.fall()), lazy };
        Expr { kind: ExprKind::Case(Box::new(case)), ty: self.ty.clone(), span: self.span }
    }
}

fn bind_all(lets: Vec<(Local, Expr)>, body: Expr) -> Expr {
    lets.into_iter().rev().fold(body, |body, (local, value)| Expr::bind(Binding::plain(local, value), body))
}

impl Expr {
    /// This, or `next` where this falls. A `Try` is needed only when `next` would be copied.
    pub fn or_else(mut self, next: Expr) -> Expr {
        let mut falls = Vec::new();
        self.collect_falls(&mut falls);
        match &mut falls[..] {
            [] => {}
            [only] => **only = next,
            all if matches!(next.kind, ExprKind::Fall | ExprKind::Crash(_)) => {
                all.iter_mut().for_each(|fall| **fall = next.clone());
            }
            _ => {
                let (ty, span) = (self.ty.clone(), self.span);
                return Expr { kind: ExprKind::Try(Box::new(self), Box::new(next)), ty, span };
            }
        }
        self
    }

    /// This, or a crash at `span` where this falls.
    pub fn or_crash(self, crash: Crash, span: Span) -> Expr {
        let ty = self.ty.clone();
        self.or_else(Expr { kind: ExprKind::Crash(crash), ty, span })
    }

    pub fn may_fall(&mut self) -> bool {
        let mut falls = Vec::new();
        self.collect_falls(&mut falls);
        !falls.is_empty()
    }

    fn collect_falls<'e>(&'e mut self, falls: &mut Vec<&'e mut Expr>) {
        if matches!(self.kind, ExprKind::Fall) {
            return falls.push(self);
        }
        match &mut self.kind {
            ExprKind::Let(_, last) | ExprKind::LetRec(_, last) | ExprKind::Try(_, last) => last.collect_falls(falls),
            ExprKind::If(_, yes, no) => [yes, no].into_iter().for_each(|branch| branch.collect_falls(falls)),
            ExprKind::Case(case) => {
                let bodies = case.alts.iter_mut().map(|alt| &mut alt.body);
                bodies.chain(&mut case.default).for_each(|body| body.collect_falls(falls));
            }
            _ => {}
        }
    }
}
