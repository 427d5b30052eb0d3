//! The names of functions, constructors and types in the module that a proof is written into.

use crate::core::eval::Ground;
use crate::core::{
    ClassConstraint, ConId, Constructor, Def, Expr, Global, GlobalId, Literals, Type, TypePrinter, local_name,
};
use crate::logic::{FnId, Op, Sort, Term, prefix_name};
use crate::resolve::{Meaning, Scope, Spelling, TypeName, Value};
use crate::search::auto::functions::function_of;
use crate::source::Name;
use crate::verify::{Subject, Verifier};
use num_traits::ToPrimitive;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;

const COMBINATORS: &str = "Language.Haskell.Liquid.ProofCombinators";
const BOTH: &str = "&&&";
/// What an annotation can write without an import.
const LOGICAL: [(&str, &str); 6] = [
    ("Set.empty", "(Set_empty 0)"),
    ("Set.singleton", "Set_sng"),
    ("Set.union", "Set_cup"),
    ("Set.member", "Set_mem"),
    ("Bag.empty", "(Bag_empty 0)"),
    ("Bag.union", "Bag_union"),
];

pub struct Speller<'a, 'p, 'n> {
    pub verifier: &'a Verifier<'p>,
    scope: Scope<'a, 'n>,
    theorem: GlobalId,
    /// Whether the module's text has this word anywhere.
    pub is_taken: &'a dyn Fn(&str) -> bool,
    imports: RefCell<BTreeSet<String>>,
    /// The local functions that code has called, with the names of their copies.
    copies: RefCell<Vec<(FnId, String)>>,
    /// Those of all that the theorem rests on.
    literals: OnceCell<Literals>,
}

/// What the names of the functions start with that a proof of `id` brings. Those of other proofs then differ.
pub fn stem<'p>(verifier: &Verifier<'p>, id: GlobalId) -> &'p str {
    Some(verifier.program().global(id).name.as_str())
        .filter(|it| it.starts_with(char::is_alphabetic))
        .unwrap_or("proof")
}

impl<'a, 'p, 'n> Speller<'a, 'p, 'n> {
    pub fn new(
        verifier: &'a Verifier<'p>,
        id: GlobalId,
        scope: Scope<'a, 'n>,
        is_taken: &'a dyn Fn(&str) -> bool,
    ) -> Self {
        Speller {
            verifier,
            scope,
            theorem: id,
            is_taken,
            imports: RefCell::default(),
            copies: RefCell::default(),
            literals: OnceCell::new(),
        }
    }

    /// The lines that the names so far need.
    pub fn imports(self) -> Vec<String> {
        self.imports.into_inner().into_iter().collect()
    }

    fn written(&self, name: &str, spelling: Spelling) -> String {
        let Some(qualifier) = spelling.qualifier else { return name.into() };
        self.imports.borrow_mut().extend(spelling.needs_import.then(|| format!("import qualified {qualifier}")));
        format!("{qualifier}.{name}")
    }

    /// What no module exports is a measure, which annotations see everywhere.
    fn meaning(&self, name: &Name, meaning: impl Meaning) -> String {
        self.scope.spell(name, meaning).map_or(name.to_string(), |spelling| self.written(name, spelling))
    }

    pub fn global(&self, id: GlobalId) -> String {
        let id = self.scope.namesake(id, "Builtin.ListFolds", "Builtin.Foldable").unwrap_or(id);
        self.meaning(&self.verifier.program().global(id).name, Value::Global(id))
    }

    pub fn copy(&self, index: usize) -> Option<(FnId, String)> {
        self.copies.borrow().get(index).cloned()
    }

    /// `go@reverse`, or in code its copy, such as `theoremGo`. None if the function is not a local one.
    pub fn local(&self, function: FnId, is_code: bool) -> Option<String> {
        let (lifted, mut copies) = (self.verifier.local(function)?.0, self.copies.borrow_mut());
        let (own, owner) = (&lifted.binding.local.name, &self.verifier.program().global(lifted.owner).name);
        if !is_code {
            // An annotation sees what a module does not export.
            let qualifier = self.scope.spell(owner, Value::Global(lifted.owner)).filter(|it| !it.needs_import);
            return Some(local_name(own, &qualifier.map_or(owner.to_string(), |it| self.written(owner, it))));
        }
        if let Some((_, name)) = copies.iter().find(|(copied, _)| *copied == function) {
            return Some(name.clone());
        }
        let rest = own.chars().take(1).flat_map(char::to_uppercase).chain(own.chars().skip(1));
        let mut name: String = stem(self.verifier, self.theorem).chars().chain(rest).collect();
        while (self.is_taken)(&name) || copies.iter().any(|(_, other)| *other == name) {
            name.push('\'');
        }
        copies.push((function, name.clone()));
        Some(name)
    }

    pub fn standard(&self, module: &str, name: &str) -> String {
        self.written(name, self.scope.spell_standard(module, &name.into()))
    }

    /// The operator that joins two proofs.
    pub fn both(&self) -> String {
        if self.scope.spell_standard(COMBINATORS, &BOTH.into()).needs_import && !(self.is_taken)(BOTH) {
            self.imports.borrow_mut().insert(format!("import {COMBINATORS} (({BOTH}))"));
            return BOTH.into();
        }
        self.standard(COMBINATORS, BOTH)
    }

    /// The root of the term, or else the logic's operation, that messages call `name`.
    pub fn operation(&self, term: Option<&Term>, name: &str, is_code: bool) -> String {
        if let Some(name) = term.and_then(function_of).and_then(|function| self.local(function, is_code)) {
            return name;
        }
        if let Some(text) = term.and_then(|term| self.inspection(term).or_else(|| self.character(term))) {
            return text;
        }
        if let Some(term) = term {
            let constructor = || match *term.op() {
                Op::Construct(index) => Some(ConId(self.verifier.data(term.sort())?, index)),
                _ => None,
            };
            return match (function_of(term).and_then(|function| self.verifier.global(function)), constructor()) {
                // Code has no `len`, and the checker knows that `length` is the same.
                (Some(id), _) if is_code && name == "len" && self.verifier.program().module(id.0).embedded => {
                    self.standard("Prelude", "length")
                }
                (Some(id), _) => self.global(id),
                (_, Some(id)) => self.meaning(&name.into(), Value::Con(id)),
                _ => name.into(),
            };
        }
        let collection = |module: &str, short: &str| match LOGICAL.iter().find(|(usual, _)| *usual == name) {
            Some((_, logical)) if !is_code && self.scope.spell_standard(module, &short.into()).needs_import => {
                logical.to_string()
            }
            _ => self.standard(module, short),
        };
        match name.split_once('.') {
            Some(("Set", short)) => collection("Data.Set", short),
            Some(("Bag", short)) => collection("Language.Haskell.Liquid.Bag", short),
            _ if is_code || name.starts_with(char::is_uppercase) && !name.contains('_') => {
                self.standard("Prelude", name)
            }
            _ => name.into(),
        }
    }

    fn character(&self, term: &Term) -> Option<String> {
        let (program, code) =
            (self.verifier.program(), term.as_number().filter(|_| *term.sort() == Sort::int())?.to_u32()?);
        let character =
            char::from_u32(code).filter(|_| self.literals.get_or_init(|| self.find_literals()).is_character(code))?;
        Some(Ground::Number(character.into()).show(program, &Type::data(program.known.char, []), true))
    }

    fn find_literals(&self) -> Literals {
        let (program, mut literals) = (self.verifier.program(), Literals::default());
        for subject in self.verifier.closure(&[Subject::Global(self.theorem)]) {
            if let Subject::Global(id) = subject
                && !program.module(id.0).library
            {
                let (global, mut note) =
                    (program.global(id), |whole: &Expr| whole.walk(&mut |expr| literals.note(expr)));
                global.code().into_iter().for_each(&mut note);
                global.spec.iter().for_each(|spec| spec.for_each_formula(&mut note));
            }
        }
        literals
    }

    /// The function that reads a field or tests a constructor: a selector, or else a lambda with a pattern.
    fn inspection(&self, term: &Term) -> Option<String> {
        let (variant, read) = match *term.op() {
            Op::Is(variant) => (variant, None),
            Op::Select(variant, field) => (variant, Some(field as usize)),
            _ => return None,
        };
        let (program, con) = (self.verifier.program(), ConId(self.verifier.data(term.args()[0].sort())?, variant));
        let selects = |global: &Global| matches!(&global.def, Def::Selector(places) if read.is_some_and(|at| *places == [(con, at)]));
        let mut selectors = program.globals_of(con.0.0).filter(|(_, global)| selects(global));
        if let Some((id, global)) = selectors.find(|(id, it)| self.scope.spell(&it.name, Value::Global(*id)).is_some())
        {
            return Some(self.meaning(&global.name, Value::Global(id)));
        }
        let Constructor { name, fields, .. } = program.constructor(con);
        let fields: Vec<&str> = (0..fields.len()).map(|at| if read == Some(at) { "it" } else { "_" }).collect();
        let pattern = match name.starts_with("(,") {
            true => fields.join(", "),
            false => [&[prefix_name(&self.meaning(name, Value::Con(con))).as_str()], &fields[..]].concat().join(" "),
        };
        Some(match read {
            Some(_) => format!("(\\({pattern}) -> it)"),
            None => format!("(\\it -> case it of {{ ({pattern}) -> True; _ -> False }})"),
        })
    }

    /// A type as it stands to the left of an arrow.
    pub fn parameter(&self, ty: &Type) -> String {
        let text = self.with_types(|types| types.ty(ty));
        if ty.as_fun().is_some() { format!("({text})") } else { text }
    }

    /// The constraints with their arrow, or nothing.
    pub fn context<'c>(&self, constraints: impl IntoIterator<Item = &'c ClassConstraint>) -> String {
        let each: Vec<String> =
            constraints.into_iter().map(|it| self.with_types(|types| types.constraint(it))).collect();
        if each.is_empty() { String::new() } else { format!("({}) => ", each.join(", ")) }
    }

    fn with_types<T>(&self, show: impl FnOnce(&TypePrinter) -> T) -> T {
        let program = self.verifier.program();
        show(&TypePrinter {
            data: &|id| self.meaning(&program.data(id).name, TypeName::Data(id)).into(),
            class: &|id| self.meaning(&program.class(id).name, TypeName::Class(id)).into(),
        })
    }
}
