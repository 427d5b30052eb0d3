//! Recursive local functions of reflected definitions become functions of their own.

use super::Symbols;
use crate::core::{Binding, Closure, GlobalId, LocalId, Scheme, closures, local_name, sole_member};
use crate::logic::FnId;
use crate::source::Name;
use crate::verify::analysis::{Callee, Order, descent};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

pub struct Lifted<'p> {
    pub function: FnId,
    pub owner: GlobalId,
    pub binding: &'p Binding,
    /// What it captures are its first parameters.
    pub closure: Closure<'p>,
    /// Whether it terminates by size change.
    pub structural: bool,
    /// Its type, if an annotation can name it.
    pub scheme: Option<Scheme>,
}

impl Lifted<'_> {
    pub fn arity(&self) -> usize {
        self.closure.captured.len() + self.binding.body.under_lambdas().0.len()
    }

    pub(super) fn name(&self, symbols: &Symbols) -> Name {
        let (own, owner) = (&self.binding.local.name, &symbols.program.global(self.owner).name);
        if self.scheme.is_some() { local_name(own, owner).into() } else { own.clone() }
    }
}

pub(super) fn lift<'p>(symbols: &Symbols<'p>) -> IndexMap<LocalId, Lifted<'p>, FxBuildHasher> {
    let program = symbols.program;
    let globals = program.module_ids().flat_map(|module| program.globals_of(module));
    let defined = globals.filter(|(id, _)| symbols.definition(*id).is_some());
    let owners: IndexSet<_, FxBuildHasher> = defined.map(|(id, global)| global.marks.local_of.unwrap_or(id)).collect();
    let mut lifted = IndexMap::default();
    for owner in owners {
        let global = program.global(owner);
        let all = global.code().map_or(Vec::new(), |code| closures(&global.scheme, code));
        let has_name = !program.module(owner.0).embedded && global.marks.implements.is_none();
        for closure in &all {
            let members: Vec<_> =
                closure.group.iter().map(|binding| (Callee::Local(binding.local.id), &binding.body)).collect();
            let structural = descent(program, &symbols.instances, owner.0, &members) == Some(Order::Subterms);
            for binding in closure.group {
                let (name, closure) = (&binding.local.name, closure.clone());
                let function = FnId(symbols.computed_marker().0 + 1 + lifted.len() as u32);
                let is_named = has_name
                    && name.starts_with(|first: char| first.is_lowercase() || first == '_')
                    && sole_member(&all, name).is_some();
                let scheme = closure.scheme(binding, |con| program.constructor(con)).filter(|_| is_named);
                lifted.insert(binding.local.id, Lifted { function, owner, binding, closure, structural, scheme });
            }
        }
    }
    lifted
}
