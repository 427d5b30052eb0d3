//! Which qualifiers a unit's unknown refinements are solved over.

use super::horn::{Expansion, NodeId, Qualifiers, Solution};
use super::reflect::Reflector;
use super::rtype::{RType, value};
use super::signature::types_of;
use super::{Finding, Settings, Subject, Verifier};
use crate::core::{ConId, ModuleId, Type};
use crate::logic::Term;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use std::cell::RefCell;

impl Verifier<'_> {
    /// Solves the unknowns that the `open` environments depend on. `types` are those that the unit's code uses.
    pub(super) fn infer(
        &self,
        expansion: &mut Expansion,
        open: Vec<NodeId>,
        types: &[RType],
        findings: &mut IndexMap<Subject, Finding, FxBuildHasher>,
        settings: Settings,
    ) -> Solution {
        findings.values_mut().for_each(|finding| finding.used_inference = true);
        // A qualifier brings in the definitions and contracts of the functions that it names. Only those that
        // the unit needs anyway are allowed, and whoever is asked about them rests on them.
        let graph = &self.symbols.graph;
        let needed =
            graph.closure(findings.values().flat_map(|finding| finding.uses.iter().chain([&finding.subject])).copied());
        let mut qualifiers = self.qualifiers(findings[0].subject.module(), types);
        let owner_of = |function| {
            self.symbols.owner_of(function).filter(|id| !self.program().module(id.0).library).map(Subject::Global)
        };
        qualifiers.retain(|function| owner_of(function).is_none_or(|owner| needed.contains(&owner)));
        let named: Vec<Subject> = qualifiers.functions().filter_map(owner_of).collect();
        let asked = RefCell::new(IndexSet::<Subject, FxBuildHasher>::default());
        let follows = |owner, facts: &[Term], goals: &[Term]| {
            asked.borrow_mut().insert(owner);
            settings.engine.implied(self.theory(), graph.stage(owner), facts, goals)
        };
        let solution = Solution::infer(expansion, open.into_iter(), &qualifiers, &follows);
        for owner in asked.into_inner() {
            named.iter().for_each(|&used| findings[&owner].uses(used));
        }
        solution
    }

    /// The qualifiers of a module's annotations, and of `types`.
    fn qualifiers(&self, module: ModuleId, types: &[RType]) -> Qualifiers {
        let (program, symbols) = (self.program(), &self.symbols);
        let of_module = || {
            let mut qualifiers = Qualifiers::default();
            for id in program.module_ids().filter(|&id| symbols.instances.sees(module, id)) {
                for qualifier in &program.module(id).qualifiers {
                    let mut reflector = Reflector::closed(symbols, id);
                    let params: Vec<Term> = qualifier.params.iter().map(|param| reflector.declare(param)).collect();
                    if let (Some(subject), Ok(formula)) = (params.first(), reflector.term(&qualifier.body)) {
                        qualifiers.add(subject, &formula);
                    }
                }
            }
            for id in program.data_ids().filter(|id| symbols.instances.sees(module, id.0)) {
                let data = program.data(id);
                let ty = Type::data(id, types_of(&data.params));
                symbols.size(&value(&symbols.sort(&ty)), &ty).into_iter().for_each(|size| qualifiers.add_size(size));
                let constructors = (0..data.constructors.len() as u32).filter(|_| !program.module(id.0).library);
                constructors.for_each(|index| qualifiers.learn(&self.constructor(ConId(id, index)).0.ty));
            }
            let signatures =
                program.globals_of(module).filter_map(|(id, _)| self.reflection.signature(symbols, id).as_ref().ok());
            signatures.for_each(|signature| qualifiers.learn(&signature.ty));
            qualifiers
        };
        let mut qualifiers = self.scope(module).qualifiers.get_or_init(of_module).clone();
        types.iter().for_each(|ty| qualifiers.learn(ty));
        qualifiers
    }
}
