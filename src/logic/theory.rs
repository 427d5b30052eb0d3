//! The datatypes and functions that terms refer to.

use super::{DatatypeId, Demand, FnId, Marker, Sort, SortVar, Term};
use smol_str::SmolStr;

#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub datatypes: Vec<Datatype>,
    pub functions: Vec<Function>,
    pub marker: Option<Marker>,
    /// What the library casts a generator's values to. No GADT can speak of it.
    pub drawn: Option<DatatypeId>,
}

/// Without constructors it is an uninterpreted sort. It may be nested, mutually recursive, or have no finite value.
#[derive(Clone, Debug)]
pub struct Datatype {
    /// Lists are `[]` with the constructors `[]` and `:`; tuples are `()`, `(,)` and so on.
    pub name: SmolStr,
    pub params: Vec<SortVar>,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: SmolStr,
    pub fields: Vec<Sort>,
    pub demand: Option<Demand>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// The user's name, which other functions may share.
    pub name: SmolStr,
    pub sort_params: Vec<SortVar>,
    /// Variables.
    pub params: Vec<Term>,
    pub result: Sort,
    pub definition: Definition,
    /// The definition holds only of arguments that satisfy this.
    pub domain: Term,
    /// What its signature asks for, where a lemma about it should too: `i < len xs` in one about `xs !! i`.
    pub asked: Term,
    /// True of all arguments: the precondition implies the postcondition of the call on `params`.
    pub contract: Term,
    /// A measure's contract belongs to each obligation that mentions it, and so reaches every engine.
    pub measure: bool,
    /// PLE unfolds it without deciding its guards.
    pub eager: bool,
    /// Nobody asked for its definition, so Liquid Haskell would not have it.
    pub on_demand: bool,
    /// The first stage at which the definition may be used.
    pub defined_from: Stage,
    /// The first stage at which the contract may be used.
    pub contract_from: Stage,
}

/// A position in the order in which facts are established. It keeps a proof from resting on itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stage(pub u32);

#[derive(Clone, Debug)]
pub enum Definition {
    Uninterpreted,
    /// Provably acyclic within the domain. Cases are `Ite` over `Is`, with fields read by `Select`.
    Body(Term),
    /// A class method: the first overload that matches the call's sorts defines it.
    Overloaded(Vec<Overload>),
}

/// Where `sorts` match the call's, it equals `body`, which is over the method's `params` at those sorts.
#[derive(Clone, Debug)]
pub struct Overload {
    pub sorts: Vec<Sort>,
    pub body: Term,
}

impl Theory {
    pub fn datatype(&self, id: DatatypeId) -> &Datatype {
        &self.datatypes[id.0 as usize]
    }

    /// The function on its own parameters.
    pub fn generic_call(&self, id: FnId) -> Term {
        let function = self.function(id);
        let sorts = function.sort_params.iter().cloned().map(Sort::var).collect();
        Term::new(super::Op::Call(id, sorts), function.params.clone(), function.result.clone())
    }

    pub fn function(&self, id: FnId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl Function {
    /// Its body, or that of each overload.
    pub fn bodies(&self) -> Vec<&Term> {
        match &self.definition {
            Definition::Uninterpreted => Vec::new(),
            Definition::Body(body) => vec![body],
            Definition::Overloaded(all) => all.iter().map(|overload| &overload.body).collect(),
        }
    }

    /// The substitution of these sorts for its sort parameters.
    pub fn at(&self, sorts: &[Sort]) -> Vec<(SortVar, Sort)> {
        self.sort_params.iter().cloned().zip(sorts.iter().cloned()).collect()
    }
}

impl Datatype {
    /// The sorts of a constructor's fields when the datatype has these arguments.
    pub fn fields(&self, variant: u32, args: &[Sort]) -> Vec<Sort> {
        let subst: Vec<_> = self.params.iter().cloned().zip(args.iter().cloned()).collect();
        self.variants[variant as usize].fields.iter().map(|field| field.substitute(&subst)).collect()
    }
}
