//! Recursive local functions of reflected definitions become functions of their own.

use super::Symbols;
use crate::core::{Binding, Expr, ExprKind, GlobalId, Local, LocalId, TyVar};
use crate::logic::FnId;
use crate::verify::analysis::{Callee, Order, descent};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

pub(super) struct Lifted<'p> {
    pub function: FnId,
    pub owner: GlobalId,
    pub binding: &'p Binding,
    pub group: &'p [Binding],
    /// The variables of enclosing scopes that its group uses: its first parameters.
    pub captured: Vec<Local>,
    /// Every type variable that the owner binds.
    pub vars: Vec<TyVar>,
    /// Only then does it have a definition: a metric may rest on facts that hold where it is called.
    pub structural: bool,
}

impl Lifted<'_> {
    pub fn arity(&self) -> usize {
        self.captured.len() + self.binding.body.under_lambdas().0.len()
    }
}

pub(super) fn lift<'p>(symbols: &Symbols<'p>) -> IndexMap<LocalId, Lifted<'p>, FxBuildHasher> {
    let program = symbols.program;
    let mut lifted = IndexMap::default();
    for (owner, global) in program.module_ids().flat_map(|module| program.globals_of(module)) {
        let Some(body) = symbols.definition(owner) else { continue };
        let (mut groups, mut vars) = (Vec::new(), global.scheme.vars.clone());
        body.walk(&mut |expr| {
            for var in expr.bindings().iter().flat_map(|binding| &binding.scheme.vars) {
                vars.extend((!vars.contains(var)).then(|| var.clone()));
            }
            if let ExprKind::LetRec(group, _) = &expr.kind {
                groups.push(group.as_slice());
            }
        });
        for group in groups {
            let Some(captured) = captured_by(group) else { continue };
            let members: Vec<_> =
                group.iter().map(|binding| (Callee::Local(binding.local.id), &binding.body)).collect();
            let structural = descent(program, &symbols.instances, owner.0, &members) == Some(Order::Subterms);
            for binding in group {
                let function = FnId(symbols.computed_marker().0 + 1 + lifted.len() as u32);
                let (captured, vars) = (captured.clone(), vars.clone());
                lifted.insert(binding.local.id, Lifted { function, owner, binding, group, captured, vars, structural });
            }
        }
    }
    lifted
}

/// The free variables of a group, unless one of them is polymorphic.
fn captured_by(group: &[Binding]) -> Option<Vec<Local>> {
    let mut bound: FxHashSet<LocalId> = group.iter().map(|binding| binding.local.id).collect();
    let (mut captured, mut polymorphic) = (Vec::new(), false);
    let mut visit = |expr: &Expr| {
        bound.extend(expr.binders().map(|local| local.id));
        if let ExprKind::Local(id, types) = &expr.kind
            && bound.insert(*id)
        {
            polymorphic |= !types.is_empty();
            captured.push(Local { id: *id, name: Default::default(), ty: expr.ty.clone() });
        }
    };
    group.iter().for_each(|binding| binding.body.walk(&mut visit));
    (!polymorphic).then_some(captured)
}
