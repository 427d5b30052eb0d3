//! Core into definitions and obligations, and obligations into verdicts.
//!
//! A `Verifier` splits a program into units, checks each unit by itself, and then concludes from all the findings.

mod analysis;
mod check;
mod dependencies;
mod descent;
mod discharge;
mod failure;
mod finding;
mod fragment;
mod goal;
mod horn;
mod inference;
mod inhabited;
mod reflect;
mod rtype;
mod scope;
mod signature;
mod survey;
mod units;
mod verdict;
mod wording;
mod wrapping;

pub use analysis::Subject;
pub use descent::Descent;
pub use discharge::Settings;
pub use failure::{Asked, Reason, Site};
pub use finding::{Assumption, Cost, Finding};
pub use fragment::Standing;
pub use goal::Goal;
pub use scope::Theorem;
pub use verdict::{Judgement, Verdict};
pub use wording::Wording;

use crate::core::{ConId, GlobalId, Logic, ModuleId, Program, Scheme, Type};
use crate::logic::{FnId, Theory};
use crate::source::{Name, Span};
use reflect::{Lifted, Reflection, Symbols, Unreflectable};
use rustc_hash::FxHashMap;
use scope::Scope;
use signature::Signature;
use std::sync::OnceLock;

pub struct Verifier<'p> {
    symbols: Symbols<'p>,
    reflection: Reflection,
    scopes: Vec<OnceLock<Scope<'p>>>,
    constructors: FxHashMap<ConId, OnceLock<(Signature, Option<Unreflectable>)>>,
    blocked: OnceLock<FxHashMap<Subject, GlobalId>>,
    unbounded: OnceLock<Box<Verifier<'p>>>,
}

impl<'p> Verifier<'p> {
    pub fn new(program: &'p Program) -> Self {
        Verifier::of(Symbols::new(program, true))
    }

    fn of(symbols: Symbols<'p>) -> Self {
        let program = symbols.program;
        let reflection = Reflection::new(&symbols);
        let constructors = program
            .data_ids()
            .flat_map(|id| (0..program.data(id).constructors.len() as u32).map(move |i| ConId(id, i)));
        Verifier {
            symbols,
            reflection,
            scopes: program.modules.iter().map(|_| OnceLock::new()).collect(),
            constructors: constructors.map(|id| (id, OnceLock::new())).collect(),
            blocked: OnceLock::new(),
            unbounded: OnceLock::new(),
        }
    }

    pub fn program(&self) -> &'p Program {
        self.symbols.program
    }

    pub fn instances(&self) -> &crate::core::Instances<'p> {
        &self.symbols.instances
    }

    pub fn sort(&self, ty: &Type) -> crate::logic::Sort {
        self.symbols.sort(ty)
    }

    /// Whether some values of the type's shape are ruled out by the refinements of its fields.
    pub fn is_constrained(&self, ty: &Type) -> bool {
        self.symbols.datatypes.is_constrained(ty)
    }

    pub fn theorem(&self, id: GlobalId) -> Option<Theorem> {
        Theorem::of(&self.symbols, &self.reflection, id)
    }

    /// The global that a function of the logic stands for.
    pub fn global(&self, function: FnId) -> Option<GlobalId> {
        self.symbols.global_of(function)
    }

    /// The local function that a function of the logic stands for, with its type, if an annotation can name it.
    pub fn local(&self, function: FnId) -> Option<(&Lifted<'p>, &Scheme)> {
        self.symbols.local_of(function).and_then(|lifted| Some((lifted, lifted.scheme.as_ref()?)))
    }

    pub fn stage(&self, id: GlobalId) -> crate::logic::Stage {
        self.symbols.graph.stage(Subject::Global(id))
    }

    /// Whether `user` is `used`, or needs it, directly or not.
    pub fn rests_on(&self, user: GlobalId, used: GlobalId) -> bool {
        self.symbols.graph.closure([Subject::Global(user)]).contains(&Subject::Global(used))
    }

    /// Whether the logic's view of a function rests on the range of a character, which any code that it reaches decides.
    pub fn bounds_characters(&self, id: GlobalId) -> bool {
        let takes = |ty: &&Type| self.symbols.datatypes.holds_characters(ty);
        self.symbols.logic(id) != Logic::Hidden
            && self.program().global(id).scheme.ty.uncurry().0.iter().any(takes)
            && reflect::bounds_characters(&self.symbols, id)
    }

    /// The bulk of its memory, which no longer borrows the program.
    pub fn into_owned(self) -> impl Send + use<> {
        self.reflection
    }

    pub fn theory(&self) -> &Theory {
        &self.reflection.theory
    }

    /// What to call a subject, and where it is.
    pub fn describe(&self, subject: Subject) -> (Name, Span) {
        let program = self.program();
        match subject {
            Subject::Global(id) => (program.global(id).name.clone(), program.global(id).span),
            Subject::Data(id) => (program.data(id).name.clone(), program.data(id).span),
            Subject::Invariant(module, index) => {
                ("invariant".into(), program.module(module).invariants[index as usize].span)
            }
            Subject::Instance(id) => {
                let instance = self.symbols.instances.get(id);
                (format!("instance {}", program.class(instance.class).name).into(), instance.span)
            }
        }
    }

    /// The user's functions that the logic sees, each with the declaration that it belongs to.
    pub fn functions(&self) -> Vec<(Subject, FnId)> {
        let seen = |subject| match subject {
            Subject::Global(id)
                if self.symbols.logic(id) != Logic::Hidden && self.program().global(id).marks.local_of.is_none() =>
            {
                Some((subject, self.symbols.function(id)))
            }
            _ => None,
        };
        let all = self.symbols.graph.subjects().filter_map(seen).chain(self.symbols.lifted_functions());
        all.filter(|(owner, _)| !self.program().module(owner.module()).library).collect()
    }

    fn scope(&self, module: ModuleId) -> &Scope<'p> {
        self.scopes[module.0 as usize].get_or_init(|| Scope::new(&self.symbols, module))
    }

    fn constructor(&self, id: ConId) -> &(Signature, Option<Unreflectable>) {
        self.constructors[&id].get_or_init(|| Signature::of_constructor(&self.symbols, id))
    }
}
