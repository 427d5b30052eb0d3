//! The simplifications that hold in every model, and at every instance of the sort variables.
//! An `Ite` stays one even over `Bool`: its condition is a guard, which PLE and path conditions must see.

use super::{Op, Sort, Term, arithmetic};
use crate::collection::CollectionOp::*;
use rustc_hash::FxHashMap;

/// How many constructors an `Ite` may choose between for a test or a selector to be moved into it.
const MOST_LEAVES: usize = 8;

impl Term {
    /// The term, or a simpler one that is equal to it.
    pub fn new(op: Op, args: Vec<Term>, sort: Sort) -> Term {
        match op {
            Op::And => junction(op, args, true),
            Op::Or => junction(op, args, false),
            _ => simplify(&op, &args, &sort).unwrap_or_else(|| Term::raw(op, args, sort)),
        }
    }

    /// The term under a negation, and whether there was none.
    pub fn literal(&self) -> (&Term, bool) {
        match (self.op(), self.args()) {
            (Op::Not, [atom]) => (atom, false),
            _ => (self, true),
        }
    }
}

fn simplify(op: &Op, args: &[Term], sort: &Sort) -> Option<Term> {
    match (op, args) {
        (Op::Not, [arg]) => match arg.literal() {
            (atom, false) => Some(atom.clone()),
            _ => arg.as_bool().map(|value| Term::bool(!value)),
        },
        (Op::Ite, [condition, yes, no]) => choice(condition, yes, no),
        (Op::Eq, [left, right]) => equality(left, right),
        (Op::Le | Op::Lt, [left, right]) => order(*op == Op::Lt, left, right),
        (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Quot | Op::Rem | Op::Divide | Op::Convert, _) => {
            arithmetic::simplify(op, args, sort)
        }
        (Op::Is(wanted), [arg]) => match arg.op() {
            Op::Construct(variant) => Some(Term::bool(variant == wanted)),
            _ => into_branches(arg, |_| true, |branch| Term::test(op.clone(), vec![branch.clone()])),
        },
        (Op::Select(wanted, field), [arg]) => match arg.op() {
            Op::Construct(variant) if variant == wanted => arg.args().get(*field as usize).cloned(),
            _ => into_branches(
                arg,
                |variant| variant == *wanted,
                |branch| Term::new(op.clone(), vec![branch.clone()], sort.clone()),
            ),
        },
        (Op::Closure(function, sorts, arity), _) if args.len() == *arity as usize => {
            Some(Term::raw(Op::Call(*function, sorts.clone()), args.to_vec(), sort.clone()))
        }
        (Op::Apply, [function, arg]) => match function.op() {
            Op::Closure(..) => {
                let args = function.args().iter().chain([arg]).cloned().collect();
                Some(Term::new(function.op().clone(), args, sort.clone()))
            }
            Op::Lambda => function.reduce(arg),
            _ => None,
        },
        (Op::Cast, [arg]) if arg.sort() == sort => Some(arg.clone()),
        (Op::Cast, [arg])
            if *arg.op() == Op::Cast && arg.args().iter().all(|it| it.sort().surely_survives(arg.sort())) =>
        {
            instance(arg.args().first()?, sort)
        }
        (_, [left, right]) => collection(op, left, right),
        _ => None,
    }
}

/// The term at `sort`, if that differs from its own only in what its quantified variables stand for.
fn instance(term: &Term, sort: &Sort) -> Option<Term> {
    let mut sorts = Vec::new();
    term.sort().matches(sort, &mut sorts).then_some(())?;
    sorts.retain(|(var, image)| *image != Sort::var(var.clone()));
    sorts.iter().all(|(var, _)| var.is_quantified()).then(|| term.substitute(&sorts, &[]))
}

/// A conjunction, whose unit is true, or a disjunction.
fn junction(op: Op, args: Vec<Term>, unit: bool) -> Term {
    const SCANNED: usize = 16;
    let mut kept: Vec<&Term> = Vec::with_capacity(args.len());
    let mut signs = FxHashMap::default();
    for part in args.iter().flat_map(|arg| if *arg.op() == op { arg.args() } else { std::slice::from_ref(arg) }) {
        let (atom, sign) = part.literal();
        let earlier = match part.as_bool() {
            Some(value) => Some(value == unit),
            None => {
                let near = kept.iter().take(SCANNED).map(|term| term.literal()).find(|(other, _)| *other == atom);
                near.map(|(_, sign)| sign).or_else(|| signs.get(atom).copied())
            }
        };
        match earlier {
            Some(earlier) if earlier == sign => continue,
            Some(_) => return Term::bool(!unit),
            None if kept.len() >= SCANNED => drop(signs.insert(atom, sign)),
            None => {}
        }
        kept.push(part);
    }
    match kept[..] {
        [] => Term::bool(unit),
        [only] => only.clone(),
        _ => Term::raw(op, kept.into_iter().cloned().collect(), Sort::bool()),
    }
}

fn choice(condition: &Term, yes: &Term, no: &Term) -> Option<Term> {
    let repeats = |branch: &Term| *branch.op() == Op::Ite && branch.args().len() == 3 && branch.args()[0] == *condition;
    match (condition.as_bool(), yes.as_bool(), no.as_bool()) {
        (Some(value), ..) => Some(if value { yes } else { no }.clone()),
        _ if yes == no => Some(yes.clone()),
        (_, Some(true), Some(false)) => Some(condition.clone()),
        (_, Some(false), Some(true)) => Some(condition.not()),
        _ if repeats(yes) => Some(condition.ite(&yes.args()[1], no)),
        _ if repeats(no) => Some(condition.ite(yes, &no.args()[2])),
        _ => None,
    }
}

fn equality(left: &Term, right: &Term) -> Option<Term> {
    if left == right {
        return Some(Term::bool(true));
    }
    if left.sort() != right.sort() {
        return None;
    }
    match (left.op(), right.op()) {
        (Op::Bool(value), _) => Some(if *value { right.clone() } else { right.not() }),
        (_, Op::Bool(value)) => Some(if *value { left.clone() } else { left.not() }),
        (Op::Construct(one), Op::Construct(other)) if one != other => Some(Term::bool(false)),
        (Op::Construct(_), Op::Construct(_)) => Some(fields_equal(left, right)),
        _ => arithmetic::compare(left, right).map(|order| Term::bool(order.is_eq())),
    }
}

/// Takes two applications of one constructor apart. Each pair is visited once, however much the terms share.
fn fields_equal(left: &Term, right: &Term) -> Term {
    let (mut parts, mut seen, mut stack) = (Vec::new(), rustc_hash::FxHashSet::default(), vec![(left, right)]);
    while let Some((left, right)) = stack.pop() {
        if left == right || !seen.insert((left, right)) {
            continue;
        }
        if matches!(left.op(), Op::Construct(_)) && left.op() == right.op() {
            stack.extend(left.args().iter().zip(right.args()).rev());
        } else {
            parts.push(left.equals(right));
        }
    }
    Term::and(parts)
}

fn order(strict: bool, left: &Term, right: &Term) -> Option<Term> {
    let order = match (left.as_bool(), right.as_bool()) {
        _ if left == right => std::cmp::Ordering::Equal,
        (Some(left), Some(right)) => left.cmp(&right),
        _ => arithmetic::compare(left, right)?,
    };
    Some(Term::bool(if strict { order.is_lt() } else { order.is_le() }))
}

/// Moves an operation into an `Ite` all of whose leaves are constructors that it can take apart.
fn into_branches(term: &Term, fits: impl Fn(u32) -> bool, operation: impl Fn(&Term) -> Term) -> Option<Term> {
    let (Op::Ite, [condition, yes, no]) = (term.op(), term.args()) else { return None };
    let (mut stack, mut leaves) = (vec![yes, no], 2);
    while let Some(branch) = stack.pop() {
        match (branch.op(), branch.args()) {
            (Op::Construct(variant), _) if fits(*variant) => {}
            (Op::Ite, [_, yes, no]) if leaves < MOST_LEAVES => {
                leaves += 1;
                stack.extend([yes, no]);
            }
            _ => return None,
        }
    }
    Some(condition.ite(&operation(yes), &operation(no)))
}

fn collection(op: &Op, left: &Term, right: &Term) -> Option<Term> {
    let empty = |term: &Term| matches!(term.op(), Op::Collection(SetEmpty | BagEmpty));
    match op {
        Op::Collection(SetUnion | BagUnion | BagUnionMax) if empty(left) => Some(right.clone()),
        Op::Collection(SetUnion | BagUnion | BagUnionMax | SetDifference) if empty(right) => Some(left.clone()),
        Op::Collection(SetIntersection | BagInterMin | SetDifference) if empty(left) => Some(left.clone()),
        Op::Collection(SetIntersection | BagInterMin) if empty(right) => Some(right.clone()),
        Op::Collection(SetUnion | SetIntersection | BagUnionMax | BagInterMin) if left == right => Some(left.clone()),
        Op::Collection(SetSubset | BagSubset) if empty(left) || left == right => Some(Term::bool(true)),
        Op::Collection(SetMember) => match (right.op(), right.args()) {
            (Op::Collection(SetEmpty), _) => Some(Term::bool(false)),
            (Op::Collection(SetSingleton), [element]) => Some(left.equals(element)),
            _ => None,
        },
        Op::Collection(MapSelect) => match (left.op(), left.args()) {
            (Op::Collection(MapConstant), [value]) => Some(value.clone()),
            (Op::Collection(MapStore), [map, key, value]) => match key.equals(right).as_bool()? {
                true => Some(value.clone()),
                false => {
                    Some(Term::new(Op::Collection(MapSelect), vec![map.clone(), right.clone()], value.sort().clone()))
                }
            },
            _ => None,
        },
        _ => None,
    }
}
