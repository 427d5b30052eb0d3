//! Size-change termination over subterms. The size of a value is the number of its constructors, and at least one.

use crate::core::{ConId, Def, Expr, ExprKind, GlobalId, Instances, LocalId, Logic, ModuleId, Program, Target};
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// More graphs than this, and the group is left to its metrics.
const MAX_GRAPHS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Global(GlobalId),
    Local(LocalId),
}

impl Callee {
    /// The code that the head of an application runs.
    pub fn of(head: &Expr, instances: &Instances, module: ModuleId) -> Option<Callee> {
        match &head.kind {
            ExprKind::Local(local, _) => Some(Callee::Local(*local)),
            ExprKind::Global(global, types) => match instances.target(module, *global, types) {
                Target::Global(code, _) => Some(Callee::Global(code)),
                Target::Prim(_) => None,
            },
            _ => None,
        }
    }
}

/// A part of an argument: the argument's position, then the fields that lead to the part.
#[derive(Clone, PartialEq)]
struct Path(usize, Vec<(ConId, usize)>);

impl Path {
    fn field(&self, con: ConId, index: usize) -> Path {
        Path(self.0, self.1.iter().copied().chain([(con, index)]).collect())
    }

    /// Whether it is strictly inside `whole`, if it is inside at all.
    fn within(&self, whole: &Path) -> Option<bool> {
        (self.0 == whole.0 && self.1.starts_with(&whole.1)).then_some(self.1.len() > whole.1.len())
    }
}

#[derive(Clone)]
enum Value {
    Part(Path),
    Built(ConId, std::rc::Rc<[Value]>),
    Other,
}

/// A call, or a chain of calls: which arguments of `to` are at most (or, when `true`, less than) which of `from`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Change {
    from: usize,
    to: usize,
    arcs: Vec<(usize, usize, bool)>,
}

impl Change {
    fn then(&self, next: &Change) -> Change {
        let mut arcs = Vec::new();
        for &(from, middle, strict) in &self.arcs {
            arcs.extend(next.arcs.iter().filter(|arc| arc.0 == middle).map(|arc| (from, arc.1, strict || arc.2)));
        }
        arcs.sort_by_key(|&(from, to, strict)| (from, to, !strict));
        arcs.dedup_by_key(|arc| (arc.0, arc.1));
        Change { from: self.from, to: next.to, arcs }
    }
}

/// What gets smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It does on all arguments, whatever their refinements.
    Subterms,
    /// Also the results of a field that is a function. Outside that field's own precondition a result may be anything.
    Results,
}

/// The order in which every infinite chain of calls among `group` would shrink some argument for ever.
/// A member that is passed as a value counts as called with unknown arguments.
pub fn descent(program: &Program, instances: &Instances, module: ModuleId, group: &[(Callee, &Expr)]) -> Option<Order> {
    let mut tried = None;
    [Order::Subterms, Order::Results].into_iter().find(|&order| {
        let calls = changes(program, instances, module, group, order);
        tried.replace(calls.clone()).as_ref() != Some(&calls) && all_shrink(calls)
    })
}

fn changes(
    program: &Program,
    instances: &Instances,
    module: ModuleId,
    group: &[(Callee, &Expr)],
    order: Order,
) -> Vec<Change> {
    let mut calls = Vec::new();
    for (caller, (_, body)) in group.iter().enumerate() {
        let (params, body) = body.under_lambdas();
        let values = params.iter().enumerate().map(|(i, p)| (p.id, Value::Part(Path(i, Vec::new())))).collect();
        let (arity, matched) = (params.len(), Vec::new());
        Walk { program, instances, module, group, order, caller, arity, values, matched, calls: &mut calls }
            .visit(body);
    }
    calls
}

/// Only an arc on a cycle through a strict one can show anything, and the others would multiply the chains.
fn drop_idle_arcs(calls: &mut [Change]) {
    let arcs =
        || calls.iter().flat_map(|call| call.arcs.iter().map(|arc| ((call.from, arc.0), (call.to, arc.1), arc.2)));
    let graph: DiGraphMap<(usize, usize), ()> = arcs().map(|(from, to, _)| (from, to)).collect();
    let cycles = petgraph::algo::tarjan_scc(&graph).into_iter().enumerate();
    let cycle: FxHashMap<_, _> =
        cycles.flat_map(|(index, members)| members.into_iter().map(move |member| (member, index))).collect();
    let within = |from, to| (cycle[&from] == cycle[&to]).then(|| cycle[&from]);
    let shrinking: FxHashSet<usize> = arcs().filter(|arc| arc.2).filter_map(|(from, to, _)| within(from, to)).collect();
    for Change { from, to, arcs } in calls {
        arcs.retain(|arc| within((*from, arc.0), (*to, arc.1)).is_some_and(|index| shrinking.contains(&index)));
    }
}

fn all_shrink(mut calls: Vec<Change>) -> bool {
    drop_idle_arcs(&mut calls);
    let mut seen = FxHashSet::default();
    calls.retain(|call| seen.insert(call.clone()));
    let mut work = calls.clone();
    while let Some(chain) = work.pop() {
        let loops = chain.from == chain.to && chain.then(&chain) == chain;
        if seen.len() > MAX_GRAPHS || loops && !chain.arcs.iter().any(|&(from, to, strict)| from == to && strict) {
            return false;
        }
        let longer = calls.iter().filter(|call| call.from == chain.to).map(|call| chain.then(call));
        work.extend(longer.filter(|chain| seen.insert(chain.clone())));
    }
    true
}

struct Walk<'a> {
    program: &'a Program,
    instances: &'a Instances<'a>,
    module: ModuleId,
    group: &'a [(Callee, &'a Expr)],
    order: Order,
    caller: usize,
    arity: usize,
    values: FxHashMap<LocalId, Value>,
    /// The parts whose constructor is known on the way here.
    matched: Vec<(Path, ConId)>,
    calls: &'a mut Vec<Change>,
}

impl Walk<'_> {
    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Let(binding, body) => {
                self.visit(&binding.body);
                self.values.insert(binding.local.id, self.value(&binding.body));
                self.visit(body);
            }
            ExprKind::Case(case) => {
                self.visit(&case.scrutinee);
                let scrutinee = self.value(&case.scrutinee);
                for alt in &case.alts {
                    let depth = self.matched.len();
                    if let Value::Part(path) = &scrutinee {
                        self.matched.push((path.clone(), alt.con));
                    }
                    for (index, field) in alt.fields.iter().enumerate() {
                        let value = match &scrutinee {
                            Value::Part(path) => Value::Part(path.field(alt.con, index)),
                            Value::Built(con, fields) if *con == alt.con => fields[index].clone(),
                            _ => Value::Other,
                        };
                        self.values.insert(field.id, value);
                    }
                    self.visit(&alt.body);
                    self.matched.truncate(depth);
                }
                case.default.iter().for_each(|default| self.visit(default));
            }
            _ => match self.member(expr.spine().0) {
                Some(callee) => self.call(callee, expr.spine().1),
                None => expr.for_each_child(&mut |child| self.visit(child)),
            },
        }
    }

    fn member(&self, head: &Expr) -> Option<usize> {
        let callee = Callee::of(head, self.instances, self.module)?;
        self.group.iter().position(|(member, _)| *member == callee)
    }

    fn call(&mut self, callee: usize, args: &[Expr]) {
        let mut arcs = Vec::new();
        for param in 0..self.arity {
            let whole = Path(param, Vec::new());
            let sizes = args.iter().map(|arg| self.at_most(&self.value(arg), &whole));
            arcs.extend(sizes.enumerate().filter_map(|(index, size)| Some((param, index, size?))));
        }
        self.calls.push(Change { from: self.caller, to: callee, arcs });
        args.iter().for_each(|arg| self.visit(arg));
    }

    fn value(&self, expr: &Expr) -> Value {
        let (head, args) = expr.spine();
        match (&head.kind, args) {
            (ExprKind::Local(local, _), []) => self.values.get(local).cloned().unwrap_or(Value::Other),
            (ExprKind::Local(local, _), _) if self.order == Order::Results => match self.values.get(local) {
                Some(Value::Part(path)) => self.result_of(path, args.len(), expr).unwrap_or(Value::Other),
                _ => Value::Other,
            },
            (ExprKind::Global(global, _), [_, _, ..]) if let Some(position) = self.returned(*global, args.len()) => {
                self.value(&args[position])
            }
            (ExprKind::Cast(inner), []) => self.value(inner),
            (ExprKind::Con(con, _), _) if args.len() == self.program.constructor(*con).fields.len() => {
                Value::Built(*con, args.iter().map(|arg| self.value(arg)).collect())
            }
            (ExprKind::Global(global, _), [record]) => match (&self.program.global(*global).def, self.value(record)) {
                (Def::Selector(places), Value::Part(path)) => {
                    let known = |con: ConId| {
                        self.program.data(con.0).constructors.len() == 1 || self.matched.contains(&(path.clone(), con))
                    };
                    let place = places.iter().find(|place| known(place.0));
                    place.map_or(Value::Other, |&(con, index)| Value::Part(path.field(con, index)))
                }
                _ => Value::Other,
            },
            _ => Value::Other,
        }
    }

    /// What a field that is declared as a function into a data type gives. A field `forall a. a -> a` could give the whole.
    fn result_of(&self, field: &Path, given: usize, call: &Expr) -> Option<Value> {
        let &(id, index) = field.1.last()?;
        let con = self.program.constructor(id);
        let ty = con.fields.get(index).filter(|ty| !ty.has_forall())?;
        let (params, result) = ty.uncurry();
        let is_plain = con.existentials.is_empty() && con.equalities.is_empty() && result.as_data().is_some();
        // Each call is a part of its own.
        (is_plain && params.len() == given).then(|| Value::Part(field.field(id, usize::MAX - call.span.start as usize)))
    }

    /// The argument that a function such as `const` or `?` returns.
    fn returned(&self, function: GlobalId, given: usize) -> Option<usize> {
        let global = self.program.global(function);
        let is_visible = global.logic != Logic::Hidden || self.program.module(function.0).library;
        let (params, body) = global.code().filter(|_| is_visible)?.under_lambdas();
        let mut names: Vec<_> = params.iter().map(|param| param.id).enumerate().collect();
        let mut body = body;
        loop {
            let position = |expr: &Expr| match expr.kind {
                ExprKind::Local(id, _) => names.iter().find(|name| name.1 == id).map(|name| name.0),
                _ => None,
            };
            let ExprKind::Let(binding, rest) = &body.kind else {
                return position(body).filter(|_| params.len() == given);
            };
            names.extend(position(&binding.body).map(|position| (position, binding.local.id)));
            body = rest;
        }
    }

    /// Whether `value` is strictly smaller than `whole`, if it is no larger.
    /// A matched pattern that is built again, from parts no larger than its own, is no larger than it was.
    fn at_most(&self, value: &Value, whole: &Path) -> Option<bool> {
        match value {
            Value::Part(path) => path.within(whole),
            Value::Built(_, fields) if fields.is_empty() => {
                let has_fields = |con: ConId| !self.program.constructor(con).fields.is_empty();
                Some(self.matched.iter().any(|(path, con)| path == whole && has_fields(*con)))
            }
            Value::Built(con, fields) => (self.matched.iter().filter(|(_, matched)| matched == con))
                .filter_map(|(path, _)| {
                    fields.iter().enumerate().try_fold(path.within(whole)?, |strict, (index, field)| {
                        Some(self.at_most(field, &path.field(*con, index))? || strict)
                    })
                })
                .max(),
            Value::Other => None,
        }
    }
}
