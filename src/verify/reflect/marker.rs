//! Which values of the logic programs can build, as far as formulas can say it.

use super::Symbols;
use crate::core::{ConId, Type};
use crate::logic::{Demand, Marker, SortHead, Term};
use crate::verify::rtype::{Instantiation, Shape};
use crate::verify::signature::{Signature, always, types_of};

/// With `characters`, some contract holds only of characters in range, which are integers in the logic.
pub(super) fn marker(symbols: &Symbols, characters: bool) -> Marker {
    let program = symbols.program;
    let types = program.data_ids().map(|id| Type::data(id, types_of(&program.data(id).params)));
    let constrained =
        types.filter(|ty| symbols.datatypes.is_constrained(ty)).map(|ty| symbols.sort(&ty).head().clone());
    let heads = constrained.chain([SortHead::Opaque]).chain(characters.then_some(SortHead::Int)).collect();
    Marker { function: symbols.computed_marker(), heads }
}

/// None if the constructor asks nothing.
pub(super) fn demand(symbols: &Symbols, id: ConId) -> Option<Demand> {
    let (data, con) = (symbols.program.data(id.0), symbols.program.constructor(id));
    if !symbols.datatypes.is_constrained(&Type::data(id.0, types_of(&data.params))) {
        return None;
    }
    let (signature, error) = Signature::of_constructor(symbols, id);
    let mut demand = Demand { fields: Vec::new(), formula: Term::bool(true), is_complete: false };
    // A formula here may not depend on a hidden type, on an instance, or on the kind of number that a parameter is.
    let is_generic = con.existentials.is_empty() && con.equalities.is_empty();
    if !is_generic || error.is_some() || !signature.embedded_predicates().is_empty() {
        return Some(demand);
    }
    let params: Vec<_> = data.params.iter().map(|var| symbols.sort_var(var)).collect();
    if con.spec.is_some() && symbols.sort_params(&data.params) != params {
        return Some(demand);
    }
    let predicates =
        signature.predicates.iter().map(|(variable, ty)| (variable.clone(), always(symbols, ty))).collect();
    let mut rest = Instantiation { predicates, ..Instantiation::default() }.apply(&signature.ty);
    demand.is_complete = !con.trusted && con.context.is_empty();
    while let Shape::Fun { binder, arg, result } = &*rest.shape.clone() {
        let field = Term::var(1 << 59 | demand.fields.len() as u64, "", arg.sort.clone());
        demand.formula = Term::and([demand.formula, arg.holds_of(&field)]);
        demand.is_complete &= !arg.nested;
        rest = result.substitute(&[(binder.clone(), field.clone())]);
        demand.fields.push(field);
    }
    Some(demand)
}
