//! A problem as it stands in one Z3 context. It catches up with the problem as that grows.

use super::context::{Constructor, Context, Field, c_string, text};
use super::encode::Encoded;
use super::problem::{Expr, ExprId, Head, Kind, Pointwise, Problem, SortId};
use rustc_hash::FxHashMap;
use z3_sys::*;

pub struct Link {
    pub context: Context,
    pub constructors: FxHashMap<SortId, Vec<Constructor>>,
    pub exprs: Vec<Z3_ast>,
    pub sorts: Vec<Z3_sort>,
    symbols: Vec<Z3_func_decl>,
    asserted: usize,
    /// The model of the last check, once it has been asked for.
    model: Option<Z3_model>,
}

impl Link {
    pub fn new(context: Context) -> Link {
        unsafe { Z3_solver_push(context.raw, context.solver) };
        let (exprs, sorts, symbols) = Default::default();
        Link { context, constructors: FxHashMap::default(), exprs, sorts, symbols, asserted: 0, model: None }
    }

    /// Takes the problem out of the context again.
    pub fn close(mut self) -> Option<Context> {
        self.forget_model();
        unsafe { Z3_solver_pop(self.context.raw, self.context.solver, 1) };
        self.context.terms += self.exprs.len();
        self.context.status().is_ok().then_some(self.context)
    }

    pub fn forget_model(&mut self) {
        if let Some(model) = self.model.take() {
            unsafe { Z3_model_dec_ref(self.context.raw, model) };
        }
    }

    /// Whether the assertions and assumptions are satisfiable, or why Z3 does not know.
    pub fn check(&mut self, problem: &Problem, assumptions: &[ExprId]) -> Encoded<bool> {
        self.forget_model();
        self.translate(problem)?;
        let Context { raw, solver, .. } = self.context;
        for assertion in &problem.assertions[self.asserted..] {
            unsafe { Z3_solver_assert(raw, solver, self.exprs[*assertion]) };
            self.context.status()?;
            self.asserted += 1;
        }
        let assumptions: Vec<_> = assumptions.iter().map(|expr| self.exprs[*expr]).collect();
        let answer =
            unsafe { Z3_solver_check_assumptions(raw, solver, assumptions.len() as u32, assumptions.as_ptr()) };
        self.context.status()?;
        match answer {
            Z3_L_TRUE => Ok(true),
            Z3_L_FALSE => Ok(false),
            _ => Err(unsafe { text(Z3_solver_get_reason_unknown(raw, solver)) }),
        }
    }

    /// The value of a term in the model of the last check.
    pub fn evaluate(&mut self, term: Z3_ast) -> Option<Z3_ast> {
        let Context { raw, solver, .. } = self.context;
        unsafe {
            if self.model.is_none() {
                self.model = Z3_solver_get_model(raw, solver);
                Z3_model_inc_ref(raw, self.model?);
            }
            let mut value = term;
            Z3_model_eval(raw, self.model?, term, true, &mut value).then_some(value)
        }
    }

    pub fn translate(&mut self, problem: &Problem) -> Encoded<()> {
        while self.sorts.len() < problem.sorts.len() {
            self.next_sort(problem)?;
        }
        for (index, symbol) in problem.symbols.iter().enumerate().skip(self.symbols.len()) {
            let params: Vec<_> = symbol.params.iter().map(|sort| self.sorts[*sort]).collect();
            let (name, count, result) = (self.name(index)?, params.len() as u32, self.sorts[symbol.result]);
            let function = unsafe { Z3_mk_func_decl(self.context.raw, name, count, params.as_ptr(), result) };
            self.symbols.push(self.context.made(function)?);
        }
        for expr in &problem.exprs[self.exprs.len()..] {
            let term = self.expr(problem, expr);
            self.exprs.push(self.context.made(term)?);
        }
        Ok(())
    }

    fn name(&self, index: usize) -> Encoded<Z3_symbol> {
        self.context.made(unsafe { Z3_mk_int_symbol(self.context.raw, index as i32) })
    }

    fn next_sort(&mut self, problem: &Problem) -> Encoded<()> {
        let (raw, index) = (self.context.raw, self.sorts.len());
        let sort = match &problem.sorts[index] {
            Kind::Bool => unsafe { Z3_mk_bool_sort(raw) },
            Kind::Int => unsafe { Z3_mk_int_sort(raw) },
            Kind::Real => unsafe { Z3_mk_real_sort(raw) },
            Kind::Uninterpreted(_) => unsafe { Z3_mk_uninterpreted_sort(raw, self.name(index)?) },
            Kind::Array(key, value) => unsafe { Z3_mk_array_sort(raw, self.sorts[*key], self.sorts[*value]) },
            Kind::Data { group, .. } => {
                let field = |sort: &SortId| match sort.checked_sub(index) {
                    Some(member) => Field::Member(member as u32),
                    None => Field::Sort(self.sorts[*sort]),
                };
                let shape = problem.sorts[group.clone()].iter().map(|kind| match kind {
                    Kind::Data { variants, .. } => {
                        variants.iter().map(|(_, all)| all.iter().map(field).collect()).collect()
                    }
                    _ => Vec::new(),
                });
                for (sort, constructors) in self.context.datatypes(shape.collect())? {
                    self.constructors.insert(self.sorts.len(), constructors);
                    self.sorts.push(sort);
                }
                return Ok(());
            }
        };
        self.sorts.push(self.context.made(sort)?);
        Ok(())
    }

    fn expr(&self, problem: &Problem, expr: &Expr) -> Option<Z3_ast> {
        let raw = self.context.raw;
        let args: Vec<_> = expr.args.iter().map(|arg| self.exprs[*arg]).collect();
        let (count, all) = (args.len() as u32, args.as_ptr());
        let constructor = |sort: SortId, variant: &u32| &self.constructors[&sort][*variant as usize];
        let inspected = || problem.exprs[expr.args[0]].sort;
        unsafe {
            match &expr.head {
                Head::Symbol(symbol) => Z3_mk_app(raw, self.symbols[*symbol], count, all),
                Head::Bool(true) => Z3_mk_true(raw),
                Head::Bool(false) => Z3_mk_false(raw),
                Head::Number(value) => Z3_mk_numeral(raw, c_string(value.to_string()).as_ptr(), self.sorts[expr.sort]),
                Head::Not => Z3_mk_not(raw, args[0]),
                Head::And => Z3_mk_and(raw, count, all),
                Head::Or => Z3_mk_or(raw, count, all),
                Head::Ite => Z3_mk_ite(raw, args[0], args[1], args[2]),
                Head::Eq => Z3_mk_eq(raw, args[0], args[1]),
                Head::Le => Z3_mk_le(raw, args[0], args[1]),
                Head::Lt => Z3_mk_lt(raw, args[0], args[1]),
                Head::Add => Z3_mk_add(raw, count, all),
                Head::Sub => Z3_mk_sub(raw, count, all),
                Head::Mul => Z3_mk_mul(raw, count, all),
                Head::Div | Head::Divide => Z3_mk_div(raw, args[0], args[1]),
                Head::Mod => Z3_mk_mod(raw, args[0], args[1]),
                Head::ToReal => Z3_mk_int2real(raw, args[0]),
                Head::Construct(variant) => Z3_mk_app(raw, constructor(expr.sort, variant).build, count, all),
                Head::Is(variant) => Z3_mk_app(raw, constructor(inspected(), variant).test, count, all),
                Head::Field(variant, field) => {
                    Z3_mk_app(raw, constructor(inspected(), variant).fields[*field as usize], count, all)
                }
                Head::Constant => {
                    Z3_mk_const_array(raw, Z3_get_array_sort_domain(raw, self.sorts[expr.sort])?, args[0])
                }
                Head::Select => Z3_mk_select(raw, args[0], args[1]),
                Head::Store => Z3_mk_store(raw, args[0], args[1], args[2]),
                Head::Pointwise(operation) => self.pointwise(*operation, args[0], args[1]),
            }
        }
    }

    fn pointwise(&self, operation: Pointwise, left: Z3_ast, right: Z3_ast) -> Option<Z3_ast> {
        let raw = self.context.raw;
        unsafe {
            // Z3 gives out the declaration of a built-in operation only as the head of a term.
            let map = |sample: Option<Z3_ast>, arrays: &[Z3_ast]| {
                Z3_mk_map(raw, Z3_get_app_decl(raw, Z3_to_app(raw, sample?)?)?, arrays.len() as u32, arrays.as_ptr())
            };
            let zero = Z3_mk_int(raw, 0, Z3_mk_int_sort(raw)?)?;
            let choose = |low, high| {
                let is_less = map(Z3_mk_le(raw, zero, zero), &[left, right])?;
                map(Z3_mk_ite(raw, Z3_mk_true(raw)?, zero, zero), &[is_less, low, high])
            };
            match operation {
                Pointwise::Or => Z3_mk_set_union(raw, 2, [left, right].as_ptr()),
                Pointwise::And => Z3_mk_set_intersect(raw, 2, [left, right].as_ptr()),
                Pointwise::AndNot => Z3_mk_set_difference(raw, left, right),
                Pointwise::Add => map(Z3_mk_add(raw, 2, [zero, zero].as_ptr()), &[left, right]),
                Pointwise::Min => choose(left, right),
                Pointwise::Max => choose(right, left),
            }
        }
    }
}
