//! The state of inference for one module, and its view of the modules that it imports.

use super::annotations::SpecState;
use super::constraints::{Givens, Rule, Wanted};
use super::error::{Error, Problem, Res};
use super::families::{Equation, Stuck};
use super::generalise::Generalised;
use super::gradual::Gradual;
use super::unify::Table;
use crate::core::*;
use crate::resolve::{LIST, Names, Note, NoteKind, Scope, TypeName, UNIT, UnknownName, Value};
use crate::source::{Diagnostic, Name, Span};
use crate::syntax::annotation::ast::Mark;
use crate::syntax::ast::Fixity;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

/// A module in the core language, and what else its importers need.
pub struct Checked {
    pub module: Arc<Module>,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) facts: Facts,
}

#[derive(Default)]
pub(super) struct Facts {
    /// Each as a scheme over its parameters. One that is absent has not been read yet.
    pub synonyms: FxHashMap<usize, Res<Scheme>>,
    pub rules: Vec<Arc<Rule>>,
    /// An imported function, and what stands for it at the narrower type of an `assume`.
    pub specialised: Vec<(GlobalId, GlobalId)>,
    /// Broken globals whose scheme is a placeholder.
    pub untyped: FxHashSet<GlobalId>,
    pub broken_datas: FxHashSet<DataId>,
    /// Classes with a broken instance, for which a missing instance is no news.
    pub doubtful: FxHashSet<ClassId>,
    /// The abstract types that stand for those that we cannot see, each with where it may come from.
    pub externals: FxHashMap<Name, Vec<(DataId, Option<UnknownName>)>>,
    /// The globals in whose code some type is a guess.
    pub guessed: FxHashSet<GlobalId>,
    pub equations: Vec<Equation>,
    pub promoted: FxHashMap<ConId, DataId>,
    /// Its constructors may be types even where `DataKinds` is off.
    pub type_data: bool,
    /// What type applications give to a constructor, in order, unless that is not known.
    pub constructor_variables: FxHashMap<ConId, Option<Vec<Type>>>,
}

/// Names with nested scopes.
pub(super) struct Stack<T> {
    visible: FxHashMap<Name, T>,
    shadowed: Vec<(Name, Option<T>)>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack { visible: FxHashMap::default(), shadowed: Vec::new() }
    }
}

impl<T> Stack<T> {
    pub fn get(&self, name: &Name) -> Option<&T> {
        self.visible.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, &T)> {
        self.visible.iter()
    }

    pub fn push(&mut self, name: Name, meaning: T) {
        self.shadowed.push((name.clone(), self.visible.insert(name, meaning)));
    }

    fn truncate(&mut self, depth: usize) {
        for (name, earlier) in self.shadowed.drain(depth..).rev() {
            match earlier {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(&name),
            };
        }
    }
}

/// The refined signature of a local binding. It is read once all Haskell types are known.
pub(super) struct LocalSpec<'a> {
    pub owner: GlobalId,
    pub local: LocalId,
    pub note: Note<'a>,
    /// The enclosing variables.
    pub visible: Vec<(Name, LocalId)>,
    pub givens: Rc<Givens>,
}

pub(super) struct Checker<'a> {
    id: ModuleId,
    /// Whose names the text means: the module's own, but inside a pattern synonym of another.
    pub scope: Scope<'a, 'a>,
    imported: &'a [Option<Checked>],
    pub module: Module,
    pub facts: Facts,
    pub diagnostics: Vec<Diagnostic>,
    pub table: Table,
    /// The global whose code is being checked.
    pub owner: GlobalId,
    pub variables: Stack<LocalId>,
    pub type_variables: Stack<Type>,
    pub givens: Rc<Givens>,
    pub wanted: Vec<Wanted>,
    pub rules: FxHashMap<ClassId, Vec<Arc<Rule>>>,
    /// The type of each local, by its index.
    pub schemes: Vec<Scheme>,
    /// Locals of enclosing blocks whose `Let` is further in.
    pub unbound: FxHashSet<LocalId>,
    /// The local bindings that depend on no parameter or pattern variable. `MonoLocalBinds` generalises only those.
    pub closed: FxHashSet<LocalId>,
    pub local_fixities: FxHashMap<LocalId, Fixity>,
    pub merged: FxHashMap<LocalId, LocalId>,
    pub generalised: Generalised,
    pub local_specs: Vec<LocalSpec<'a>>,
    pub spec: SpecState,
    /// The integer literals in code that some type lacks.
    pub large_literals: FxHashSet<Span>,
    pub gradual: Gradual,
    pub stuck: Vec<Stuck>,
    /// For each local with a signature, what `skipped_variables` says of it.
    pub skipped_locals: FxHashMap<LocalId, Option<Vec<Name>>>,
    /// How many pattern synonyms the outermost one has expanded to so far.
    pub expansions: u32,
    type_variable_count: u32,
}

impl<'a> Checker<'a> {
    pub fn new(here: &'a Names<'a>, modules: &'a [Names<'a>], imported: &'a [Option<Checked>]) -> Self {
        let source = here.source;
        let mut imports: Vec<_> = source.imports.iter().flatten().map(|&index| ModuleId(index as u32)).collect();
        imports.sort_unstable();
        imports.dedup();
        let module = Module {
            name: source.name.clone(),
            file: source.file,
            library: source.library && !source.root,
            embedded: source.library,
            unboxes: Scope { here, modules }.reachable().filter(|names| !names.source.library).any(|names| {
                ["MagicHash", "UnboxedTuples", "UnboxedSums", "UnliftedDatatypes", "UnliftedNewtypes"]
                    .iter()
                    .any(|it| names.source.ast.has_extension(it))
            }),
            imports,
            options: source.options.clone(),
            globals: Vec::new(),
            datas: Vec::new(),
            classes: Vec::new(),
            instances: Vec::new(),
            invariants: Vec::new(),
            qualifiers: Vec::new(),
            assumed_specs: Vec::new(),
            rewritten: Vec::new(),
            assumed_reflections: Vec::new(),
            reflected_imports: Vec::new(),
        };
        let mut rules = FxHashMap::<_, Vec<_>>::default();
        let closure = here.closure.iter().rev().filter_map(|id| imported[id.0 as usize].as_ref());
        closure.flat_map(|it| &it.facts.rules).for_each(|rule| rules.entry(rule.class).or_default().push(rule.clone()));
        Checker {
            id: here.id,
            scope: Scope { here, modules },
            imported,
            module,
            facts: Facts::default(),
            diagnostics: here.errors.iter().map(|error| error.diagnostic()).collect(),
            table: Table::default(),
            owner: GlobalId(here.id, 0),
            variables: Stack::default(),
            type_variables: Stack::default(),
            givens: Rc::default(),
            wanted: Vec::new(),
            rules,
            schemes: Vec::new(),
            unbound: FxHashSet::default(),
            closed: FxHashSet::default(),
            local_fixities: FxHashMap::default(),
            merged: FxHashMap::default(),
            generalised: Generalised::default(),
            local_specs: Vec::new(),
            spec: SpecState::default(),
            large_literals: FxHashSet::default(),
            gradual: Gradual::default(),
            stuck: Vec::new(),
            skipped_locals: FxHashMap::default(),
            expansions: 0,
            type_variable_count: 0,
        }
    }

    pub fn id(&self) -> ModuleId {
        self.id
    }

    pub fn module_of(&self, id: ModuleId) -> &Module {
        self.imported[id.0 as usize].as_ref().map_or(&self.module, |checked| &checked.module)
    }

    pub fn facts_of(&self, id: ModuleId) -> &Facts {
        self.imported[id.0 as usize].as_ref().map_or(&self.facts, |checked| &checked.facts)
    }

    pub fn reachable_facts(&self) -> impl Iterator<Item = &Facts> {
        self.scope.of(self.id).reachable().map(|names| self.facts_of(names.id))
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self.module_of(id.0).globals[id.1 as usize]
    }

    pub fn global_mut(&mut self, id: GlobalId) -> &mut Global {
        &mut self.module.globals[id.1 as usize]
    }

    pub fn add_global(&mut self, name: Name, span: Span, scheme: Scheme, def: Def) -> GlobalId {
        let (spec, logic, marks) = Default::default();
        self.module.globals.push(Global { name, span, extent: span, scheme, def, spec, logic, marks, exported: true });
        GlobalId(self.id(), self.module.globals.len() as u32 - 1)
    }

    /// The scheme of a global, unless an error left it without one.
    pub fn scheme_of(&self, id: GlobalId) -> Res<Scheme> {
        if self.facts_of(id.0).untyped.contains(&id) {
            Err(Error::Reported)
        } else {
            Ok(self.global(id).scheme.clone())
        }
    }

    pub fn data(&self, id: DataId) -> &Data {
        &self.module_of(id.0).datas[id.1 as usize]
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.module_of(id.0).classes[id.1 as usize]
    }

    pub fn is_broken(&self, id: DataId) -> bool {
        self.facts_of(id.0).broken_datas.contains(&id)
    }

    pub fn has_extension(&self, name: &str) -> bool {
        self.scope.here.source.ast.has_extension(name)
    }

    pub fn library_data(&self, name: &str) -> Option<DataId> {
        if let Some(TypeName::Data(id)) = self.scope.library(name) { Some(id) } else { None }
    }

    pub fn library_class(&self, name: &str) -> Option<ClassId> {
        if let Some(TypeName::Class(id)) = self.scope.library(name) { Some(id) } else { None }
    }

    /// One of the types of `Builtin` that take no arguments.
    pub fn basic(&self, name: &str) -> Type {
        self.table.atom(Head::Data(self.library_data(name).unwrap_or(UNIT)))
    }

    pub fn list_of(&self, element: Type) -> Type {
        Type::data(LIST, [element])
    }

    pub fn repr(&self, ty: &Type) -> Option<Repr> {
        self.table.head(ty).as_data().map(|(id, _)| self.data(id).repr)
    }

    /// A type variable that is bound at the present level.
    pub fn rigid(&mut self, name: Name) -> TyVar {
        self.type_variable_count += 1;
        let var = TyVar { module: self.id(), index: self.type_variable_count, name };
        self.table.introduce(&var);
        var
    }

    pub fn local(&mut self, name: Name, ty: Type) -> Local {
        self.schemes.push(ty.clone().into());
        Local { id: LocalId(self.id(), self.schemes.len() as u32 - 1), name, ty }
    }

    pub fn unnamed(&mut self, ty: Type) -> Local {
        self.local(Name::default(), ty)
    }

    /// Runs `check`, and then forgets the names and assumptions that it brought into scope.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, type_variables) = (self.variables.shadowed.len(), self.type_variables.shadowed.len());
        let (level, givens) = (self.table.level, self.givens.clone());
        let result = check(self);
        self.variables.truncate(variables);
        self.type_variables.truncate(type_variables);
        (self.table.level, self.givens) = (level, givens);
        result
    }

    /// Types that could not be unified for their size are reported as that, whoever asked.
    pub fn report(&mut self, error: Error) {
        let error = match (std::mem::take(&mut self.table.sizes.exceeded), error) {
            (true, Error::At(span, _)) => Problem::TooLarge.at(span),
            (_, error) => error,
        };
        self.diagnostics.extend(error.diagnostic());
    }

    /// Breaks a global. Only its first error is reported.
    pub fn fail(&mut self, id: GlobalId, error: Error) {
        self.global_mut(id).marks.unread = false;
        if !matches!(std::mem::replace(&mut self.global_mut(id).def, Def::Broken), Def::Broken) {
            self.report(error);
        }
    }

    /// Breaks a global whose signature stands. Under `assume` or `ignore`, nobody needs its code.
    pub fn fail_code(&mut self, id: GlobalId, error: Error) {
        if self.is_code_needless(id) {
            self.table.sizes.exceeded = false;
            let (number, Global { scheme, span, .. }) = (self.unknown_number(), self.global(id));
            self.global_mut(id).def = Def::Body(self.numbered(number, scheme.ty.clone(), *span));
            self.global_mut(id).marks.unread = true;
        } else if !matches!(self.global(id).def, Def::Broken) {
            self.fail(id, error);
            self.global_mut(id).marks.unread = true;
        }
    }

    fn is_code_needless(&self, id: GlobalId) -> bool {
        let is_about_it = |note: &&Note| matches!(self.scope.value(note.name), Ok(Value::Global(it)) if it == id);
        let local = self.scope.here.local_notes.get(&self.global(id).span).into_iter().flatten();
        let mut notes = self.scope.here.notes.iter().filter(is_about_it).chain(local);
        notes.any(|note| matches!(note.kind, NoteKind::Spec { assumed: true, .. } | NoteKind::Mark(Mark::Ignore)))
    }

    /// Breaks a global before its type is known.
    pub fn fail_untyped(&mut self, id: GlobalId, error: Error) {
        self.fail(id, error);
        self.global_mut(id).scheme = Type::data(UNIT, []).into();
        self.facts.untyped.insert(id);
    }
}
