//! Sort checking. Terms are built unchecked, so the solver's encoding checks each one that it meets.

use super::{Op, Sort, SortHead, Term, Theory};
use crate::collection::CollectionOp::*;

impl Theory {
    /// Whether the term's operation takes arguments of these sorts to the term's own. It does not look deeper.
    pub fn is_well_sorted(&self, term: &Term) -> bool {
        let args: Vec<&Sort> = term.args().iter().map(Term::sort).collect();
        let sort = term.sort();
        let is = |sort: &Sort, head: SortHead, args: &[&Sort]| {
            *sort.head() == head && sort.args().iter().eq(args.iter().copied())
        };
        let holds = |sort: &Sort, head: SortHead| *sort.head() == head && sort.args().len() == 1;
        let alike = args.len() == 2 && args[0] == args[1];
        match (term.op(), &args[..]) {
            (Op::Var(_) | Op::Number(_) | Op::Bound(_), []) | (Op::Convert | Op::Cast, [_]) => true,
            (Op::Unspecified(_), _) => true,
            (Op::Closure(id, ..), _) => (id.0 as usize) < self.functions.len(),
            (Op::Call(id, sorts), _) => self.functions.get(id.0 as usize).is_some_and(|function| {
                let subst = function.at(sorts);
                let signature = function.params.iter().map(Term::sort).chain([&function.result]);
                sorts.len() == function.sort_params.len()
                    && signature.map(|declared| declared.substitute(&subst)).eq(args.into_iter().chain([sort]).cloned())
            }),
            (Op::Bool(_), []) | (Op::Not, [_]) | (Op::And | Op::Or, _) => {
                sort.is_bool() && args.iter().all(|arg| arg.is_bool())
            }
            (Op::Ite, [condition, yes, no]) => condition.is_bool() && *yes == sort && *no == sort,
            (Op::Eq | Op::Le | Op::Lt, _) => alike && sort.is_bool(),
            (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Quot | Op::Rem | Op::Divide, _) => {
                alike && args[0] == sort
            }
            (Op::Construct(variant), _) => self.fields(sort, *variant).is_some_and(|all| all.iter().eq(args)),
            (Op::Is(variant), [value]) => sort.is_bool() && self.fields(value, *variant).is_some(),
            (Op::Select(variant, field), [value]) => {
                self.fields(value, *variant).is_some_and(|all| all.get(*field as usize) == Some(sort))
            }
            (Op::Apply, [function, arg]) => function.as_fun() == Some((arg, sort)),
            (Op::Lambda, [body]) => sort.as_fun().is_some_and(|(_, result)| result == *body),
            (Op::Collection(SetEmpty), []) => holds(sort, SortHead::Set),
            (Op::Collection(SetSingleton), [element]) => is(sort, SortHead::Set, &[element]),
            (Op::Collection(SetUnion | SetIntersection | SetDifference), _) => {
                alike && args[0] == sort && holds(sort, SortHead::Set)
            }
            (Op::Collection(SetMember), [element, set]) => sort.is_bool() && is(set, SortHead::Set, &[element]),
            (Op::Collection(SetSubset), _) => alike && sort.is_bool() && holds(args[0], SortHead::Set),
            (Op::Collection(MapConstant), [value]) => {
                sort.args().first().is_some_and(|key| is(sort, SortHead::Map, &[key, value]))
            }
            (Op::Collection(MapSelect), [map, key]) => is(map, SortHead::Map, &[key, sort]),
            (Op::Collection(MapStore), [map, key, value]) => *map == sort && is(map, SortHead::Map, &[key, value]),
            (Op::Collection(BagEmpty), []) => holds(sort, SortHead::Bag),
            (Op::Collection(BagSingleton), [element, count]) => {
                **count == Sort::int() && is(sort, SortHead::Bag, &[element])
            }
            (Op::Collection(BagCount), [bag, element]) => *sort == Sort::int() && is(bag, SortHead::Bag, &[element]),
            (Op::Collection(BagUnion | BagUnionMax | BagInterMin), _) => {
                alike && args[0] == sort && holds(sort, SortHead::Bag)
            }
            (Op::Collection(BagSubset), _) => alike && sort.is_bool() && holds(args[0], SortHead::Bag),
            _ => false,
        }
    }

    /// How many constructors a sort has. Only a fully applied datatype has any.
    pub fn variant_count(&self, sort: &Sort) -> u32 {
        let SortHead::Data(id) = sort.head() else { return 0 };
        let data = self.datatypes.get(id.0 as usize).filter(|data| data.params.len() == sort.args().len());
        data.map_or(0, |data| data.variants.len() as u32)
    }

    /// The sorts of the fields of a constructor, if the sort has it.
    pub fn fields(&self, sort: &Sort, variant: u32) -> Option<Vec<Sort>> {
        match sort.head() {
            SortHead::Data(id) if variant < self.variant_count(sort) => {
                Some(self.datatype(*id).fields(variant, sort.args()))
            }
            _ => None,
        }
    }
}
