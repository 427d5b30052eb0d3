//! Modules and their declarations.

use super::{ClassConstraint, Expr, Invariant, Local, Prim, Qualifier, Scheme, Spec, Trust, TyVar, Type, are_apart};
use crate::source::{FileId, Name, Span};
use std::sync::Arc;

/// An index into `Program::modules`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub ModuleId, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(pub ModuleId, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub ModuleId, pub u32);

/// A data type and the position of one of its constructors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConId(pub DataId, pub u32);

/// Every module of a run, each after those that it imports.
#[derive(Clone, Debug)]
pub struct Program {
    pub modules: Vec<Arc<Module>>,
    pub known: Known,
}

/// The library's types that the language itself refers to.
#[derive(Clone, Debug)]
pub struct Known {
    /// `False`, then `True`.
    pub bool: DataId,
    pub int: DataId,
    pub char: DataId,
    pub unit: DataId,
    /// `[]`, then `:`. It has one abstract refinement, between an element and each later one.
    pub list: DataId,
    /// `LT`, `EQ`, `GT`.
    pub ordering: DataId,
    pub bounded: Vec<(DataId, super::Bounds)>,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: Name,
    pub file: FileId,
    /// Part of the embedded library, and not itself being checked.
    pub library: bool,
    /// Part of the embedded library, even if `--library` is checking it.
    pub embedded: bool,
    /// It, or a module that it reaches, has an extension for unlifted values. We see no kinds, and unbox no tuple.
    pub unboxes: bool,
    /// Direct imports, the implicit Prelude included.
    pub imports: Vec<ModuleId>,
    pub options: Options,
    pub globals: Vec<Global>,
    pub datas: Vec<Data>,
    pub classes: Vec<Class>,
    pub instances: Vec<Instance>,
    pub invariants: Vec<Invariant>,
    pub qualifiers: Vec<Qualifier>,
    /// `assume f :: ..` for an imported `f`. It holds here and in the modules that import this one.
    pub assumed_specs: Vec<(GlobalId, Spec)>,
    /// `assume reflect actual as pretended`, with its place.
    pub assumed_reflections: Vec<(GlobalId, GlobalId, Span)>,
    /// Imported functions that this module marks `reflect`, `measure` or `inline`.
    pub reflected_imports: Vec<(GlobalId, Logic)>,
    /// What its rewrite rules are about where they name no code of its own: imported functions, and methods.
    /// GHC may inline any caller into this module, so each use in the program trusts the rule.
    pub rewritten: Vec<(GlobalId, Span)>,
}

/// The `LIQUID` pragmas that mean something here.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub no_termination: bool,
    pub no_structural_termination: bool,
    pub no_totality: bool,
    pub no_positivity: bool,
    /// `--overflow`: arithmetic on `Int` must stay within 64 bits.
    pub overflow: bool,
    pub extensionality: bool,
    pub eta_beta: bool,
    /// `--ple`: the PLE engine unfolds in every declaration, not only in those marked `ple`.
    pub ple: bool,
    pub ple_undecided_guards: bool,
    pub fuel: Option<u32>,
    /// `--check-var`: when not empty, only these are checked and the rest is trusted.
    pub check_only: Vec<Name>,
    pub expect_any_error: bool,
    pub expect_errors_containing: Vec<String>,
    /// It is outside the scope of the run: its code is trusted, and its errors are not reported.
    pub left_out: bool,
    /// What must be trusted of the build for the code to mean what it says, with where the build asks for it.
    pub caveats: Vec<(String, Span)>,
}

impl Options {
    pub fn expects_errors(&self) -> bool {
        self.expect_any_error || !self.expect_errors_containing.is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    /// The name at its first clause, or in the annotation that declares it.
    pub span: Span,
    /// All its clauses, without signatures.
    pub extent: Span,
    pub scheme: Scheme,
    pub def: Def,
    pub spec: Option<Spec>,
    pub logic: Logic,
    pub marks: Marks,
    pub exported: bool,
}

#[derive(Clone, Debug)]
pub enum Def {
    /// Code, with all the arguments of its clauses in one `Lam`. Old-style measure equations become this too.
    Body(Expr),
    /// A class method. Its scheme's first variables are the class's parameters.
    /// With a `Prim`, that is its meaning at a type variable and at every `builtin` instance.
    Method {
        class: ClassId,
        default: Option<GlobalId>,
        prim: Option<Prim>,
    },
    /// A record selector, or one that only a `data` annotation names: where each constructor keeps the field.
    Selector(Vec<(ConId, usize)>),
    Prim(Prim),
    /// No code: an uninterpreted measure, a foreign import, or a library function known by its spec alone.
    Opaque,
    /// It has an error, which was reported. Its scheme may be a placeholder.
    Broken,
}

/// How the logic sees a function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Logic {
    #[default]
    Hidden,
    /// `opaque-reflect`: a symbol without a definition.
    Opaque,
    Reflect,
    Measure,
    Inline,
}

#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// Its spec is `assume`d.
    pub assumed: bool,
    pub lazy: bool,
    pub ignore: bool,
    /// `fail`: it must not verify.
    pub fail: bool,
    /// `ple` or `automatic-instances`.
    pub ple: bool,
    /// `rewrite`: its equation is instantiated in the declarations of its module and of importers.
    pub rewrite: bool,
    pub rewrite_with: Vec<GlobalId>,
    /// The library vouches for it without proof, so a use is reported as an assumption.
    pub trusted: bool,
    /// Where the precondition of this function of the library is not proved, it is reported as an assumption.
    pub partial: bool,
    /// An instance may leave out this method of the library, whose default is known only by its type.
    pub optional: bool,
    /// `deriving` wrote its code.
    pub derived: bool,
    /// An annotation defines it, so it is not code: where no equation applies it is unspecified, and does not crash.
    pub logical: bool,
    /// It is a recursive local function of that global, as an annotation names it. Its code is checked there.
    pub local_of: Option<GlobalId>,
    /// The method that this code implements, in an instance or as the class's default.
    pub implements: Option<Implements>,
    /// What the front end took on trust in its code.
    pub doubts: Vec<(Trust, Span)>,
    pub typing: Typing,
    /// Some pattern in it is strict, so it may evaluate an argument that it does not use.
    pub strict: bool,
    /// The applications in it that `$!` makes.
    pub strict_calls: Vec<Span>,
    /// Its code could not be read, and may call anything. Its type and its spec could, so callers need not wait for it.
    pub unread: bool,
}

/// Which types in a declaration's code are surely GHC's. Only those may rule out a constructor of a GADT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    #[default]
    Exact,
    /// Those of its parameters, which its signature gives.
    Parameters,
    Guessed,
}

/// The method's scheme, instantiated with `types`, is the type of the implementation.
#[derive(Clone, Debug)]
pub struct Implements {
    pub method: GlobalId,
    pub types: Vec<Type>,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Name,
    pub span: Span,
    pub params: Vec<TyVar>,
    /// Abstract refinement parameters. A tuple has one for each field after the first, over the fields up to it.
    pub predicates: Vec<Local>,
    pub repr: Repr,
    /// `embed` has put a sort in the place of the constructors that it declares.
    pub replaced: bool,
    /// It may be a synonym of any type: it is of another package, or a type family.
    pub approximate: bool,
    /// Its name or its module's extensions say that it may be unlifted.
    pub unlifted: bool,
    /// The number or the string that it is, as a type.
    pub literal: Option<super::Lit>,
    /// A data family. Its last constructor stands for the instances that other modules may add.
    pub open: bool,
    pub constructors: Vec<Constructor>,
    /// `data T [size]`.
    pub size: Option<GlobalId>,
    /// `data variance`, for the parameters and then the predicates.
    pub variance: Option<Vec<Variance>>,
}

impl Data {
    /// The constructors among which a match on this one chooses: all, or in a data family those of its instance.
    pub fn alternatives(&self, con: ConId) -> impl Iterator<Item = ConId> {
        let fixed = move |index: u32| &self.constructors[index as usize].equalities;
        let is_apart = move |other: u32| {
            let mut pairs = fixed(con.1).iter().flat_map(|ours| fixed(other).iter().map(move |theirs| (ours, theirs)));
            pairs.any(|(ours, theirs)| ours.0 == theirs.0 && are_apart(&ours.1, &theirs.1, &|_| false))
        };
        let declared = self.constructors.len() as u32 - u32::from(self.open);
        (0..declared).filter(move |&other| !self.open || !is_apart(other)).map(move |other| ConId(con.0, other))
    }
}

/// What a type is in the logic. `embed` sets it for a type without constructors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    Algebraic,
    /// Nothing is known of its values, as with `IO`.
    Abstract,
    Bool,
    /// `Int`, `Integer`, `Char` and their kin.
    Int,
    Real,
    Set,
    Bag,
    Map,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Bivariant,
    Covariant,
    Contravariant,
    Invariant,
}

/// Its type is `forall params existentials. equalities => fields -> T params`, also when written in GADT syntax.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub span: Span,
    pub existentials: Vec<TyVar>,
    /// What a GADT constructor fixes its type's parameters to.
    pub equalities: Vec<(TyVar, Type)>,
    pub context: Vec<ClassConstraint>,
    pub fields: Vec<Type>,
    /// One arrow for each field, over the data type's `params` and `predicates` and the `existentials`.
    /// The result is `T params`, with any refinement that GADT syntax gave it; a fixed parameter that is refined stays as written.
    pub spec: Option<Spec>,
    /// The library vouches for it without proof, so a use is reported as an assumption.
    pub trusted: bool,
}

/// A `class measure` is a class of its own, with that one method.
#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    pub params: Vec<TyVar>,
    pub supers: Vec<ClassConstraint>,
    pub methods: Vec<GlobalId>,
    pub role: Role,
}

/// What a constraint of a class says about a type variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `Eq` or `Ord`: polymorphic code takes its methods for the logic's.
    Comparison,
    /// `Num`, `Real`, `Fractional` and their kin: its values are numbers.
    Numeric,
    Integral,
    Other,
}

impl Role {
    pub fn is_numeric(self) -> bool {
        matches!(self, Role::Numeric | Role::Integral)
    }
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub class: ClassId,
    pub vars: Vec<TyVar>,
    pub context: Vec<ClassConstraint>,
    pub head: Vec<Type>,
    /// Derived, or one of the library's that leaves its methods to their `Prim`s.
    pub builtin: bool,
    /// Each method that it defines, with the code. That code's scheme has `vars` first, then the method's own variables.
    /// A method that is left out and has no default is defined as `Crash::Method`, unless the instance is `builtin`.
    pub methods: Vec<(GlobalId, GlobalId)>,
    pub span: Span,
}

impl Program {
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0 as usize]
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self.module(id.0).globals[id.1 as usize]
    }

    pub fn data(&self, id: DataId) -> &Data {
        &self.module(id.0).datas[id.1 as usize]
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.module(id.0).classes[id.1 as usize]
    }

    /// Whether code under this context may behave differently at two types that are one sort in the logic.
    pub fn dispatches(&self, context: &[ClassConstraint]) -> bool {
        context.iter().any(|constraint| self.class(constraint.class).role == Role::Other)
    }

    pub fn constructor(&self, id: ConId) -> &Constructor {
        &self.data(id.0).constructors[id.1 as usize]
    }

    /// The measure that shrinks when a function recurses on the type. That of lists is the library's `len`.
    pub fn size_of(&self, id: DataId) -> Option<GlobalId> {
        let len = || self.globals_of(id.0).find(|(_, global)| global.name == "len").map(|(id, _)| id);
        if id == self.known.list { len() } else { self.data(id).size }
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len() as u32).map(ModuleId)
    }

    pub fn data_ids(&self) -> impl Iterator<Item = DataId> + '_ {
        self.module_ids().flat_map(|id| (0..self.module(id).datas.len() as u32).map(move |index| DataId(id, index)))
    }

    pub fn globals_of(&self, module: ModuleId) -> impl Iterator<Item = (GlobalId, &Global)> {
        self.module(module).globals.iter().enumerate().map(move |(i, global)| (GlobalId(module, i as u32), global))
    }
}

impl Module {
    /// Whether this module's values of the type may be evaluated before they are bound or passed, as those of `Int#` are.
    pub fn may_unlift(&self, data: &Data) -> bool {
        data.unlifted || self.unboxes && (data.approximate || data.name.starts_with('('))
    }
}

impl Program {
    pub fn may_unlift(&self, module: ModuleId, ty: &Type) -> bool {
        ty.as_data().is_some_and(|(id, _)| self.module(module).may_unlift(self.data(id)))
    }

    pub fn is_helper(&self, id: GlobalId, name: &str) -> bool {
        self.module(id.0).embedded && self.global(id).name == name
    }
}
