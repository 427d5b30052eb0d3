//! A quantifier-free SMT problem that belongs to no solver. Everything in it refers only to what was made before it,
//! but for the datatypes of one group.

use num_rational::BigRational;
use smol_str::SmolStr;
use std::ops::Range;

pub type SortId = usize;
pub type SymbolId = usize;
pub type ExprId = usize;

pub const BOOL: SortId = 0;
pub const INT: SortId = 1;
pub const REAL: SortId = 2;

pub enum Kind {
    Bool,
    Int,
    Real,
    Uninterpreted(SmolStr),
    Array(SortId, SortId),
    /// `group` holds the datatypes that are mutually recursive with this one.
    Data {
        name: SmolStr,
        group: Range<SortId>,
        variants: Vec<(SmolStr, Vec<SortId>)>,
    },
}

/// An uninterpreted function. Its name is only a hint for readers of a script.
pub struct Symbol {
    pub name: SmolStr,
    pub params: Vec<SortId>,
    pub result: SortId,
}

/// An operation on two arrays, index by index.
#[derive(Clone, Copy)]
pub enum Pointwise {
    Or,
    And,
    AndNot,
    Add,
    Max,
    Min,
}

pub enum Head {
    Symbol(SymbolId),
    Bool(bool),
    Number(BigRational),
    Not,
    And,
    Or,
    Ite,
    Eq,
    Le,
    Lt,
    Add,
    Sub,
    Mul,
    /// Euclidean, like `Mod`.
    Div,
    Mod,
    Divide,
    ToReal,
    Construct(u32),
    Is(u32),
    Field(u32, u32),
    /// The array with one value everywhere.
    Constant,
    Select,
    Store,
    Pointwise(Pointwise),
}

pub struct Expr {
    pub head: Head,
    pub args: Vec<ExprId>,
    pub sort: SortId,
}

pub struct Problem {
    pub sorts: Vec<Kind>,
    pub symbols: Vec<Symbol>,
    pub exprs: Vec<Expr>,
    pub assertions: Vec<ExprId>,
}

impl Problem {
    pub fn new() -> Problem {
        let sorts = vec![Kind::Bool, Kind::Int, Kind::Real];
        Problem { sorts, symbols: Vec::new(), exprs: Vec::new(), assertions: Vec::new() }
    }

    pub fn sort(&mut self, kind: Kind) -> SortId {
        self.sorts.push(kind);
        self.sorts.len() - 1
    }

    pub fn expr(&mut self, head: Head, args: &[ExprId], sort: SortId) -> ExprId {
        self.exprs.push(Expr { head, args: args.to_vec(), sort });
        self.exprs.len() - 1
    }

    /// A new unknown.
    pub fn constant(&mut self, name: &str, sort: SortId) -> ExprId {
        self.symbols.push(Symbol { name: name.into(), params: Vec::new(), result: sort });
        self.expr(Head::Symbol(self.symbols.len() - 1), &[], sort)
    }

    pub fn test(&mut self, head: Head, args: &[ExprId]) -> ExprId {
        self.expr(head, args, BOOL)
    }

    /// An operation with the sort of its last argument.
    pub fn like(&mut self, head: Head, args: &[ExprId]) -> ExprId {
        let sort = args.last().map_or(BOOL, |last| self.exprs[*last].sort);
        self.expr(head, args, sort)
    }

    pub fn integer(&mut self, value: u32) -> ExprId {
        self.expr(Head::Number(BigRational::from_integer(value.into())), &[], INT)
    }

    pub fn assert(&mut self, head: Head, args: &[ExprId]) {
        let fact = self.test(head, args);
        self.assertions.push(fact);
    }
}
