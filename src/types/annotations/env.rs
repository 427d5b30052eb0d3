//! The names that are bound inside an annotation.
//!
//! An alias is not substituted into: its body is read in an environment of its own, where each parameter stands for
//! an argument together with the caller's environment. So no name is captured, and each use has its own binders.

use super::term::Operand;
use crate::core::{Local, LocalId, ModuleId};
use crate::source::{Name, Span};
use crate::syntax::annotation::ast::RType;
use crate::syntax::ast::Ident;
use crate::types::error::{Error, Problem, Res};
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Entry<'e> {
    /// A binder of the annotation, an abstract refinement, or an enclosing Haskell variable.
    Variable(LocalId),
    /// An argument of a type alias: a type or a value, as its uses decide.
    Argument(&'e RType, Env<'e>),
    /// An argument of a predicate alias.
    Term(Operand<'e>),
}

struct Link<'e> {
    name: Name,
    entry: Entry<'e>,
    outer: Option<Rc<Link<'e>>>,
}

/// The use of an alias whose body is being read.
struct Expansion<'e> {
    body: *const (),
    caller: Env<'e>,
}

#[derive(Clone)]
pub(super) struct Env<'e> {
    /// Whose names the text means.
    pub module: ModuleId,
    innermost: Option<Rc<Link<'e>>>,
    expansion: Option<Rc<Expansion<'e>>>,
}

impl<'e> Env<'e> {
    pub fn new(module: ModuleId) -> Self {
        Env { module, innermost: None, expansion: None }
    }

    pub fn with(&self, name: &Name, entry: Entry<'e>) -> Self {
        let link = Link { name: name.clone(), entry, outer: self.innermost.clone() };
        Env { innermost: Some(Rc::new(link)), ..self.clone() }
    }

    pub fn bind(&self, local: &Local) -> Self {
        if local.name.is_empty() { self.clone() } else { self.with(&local.name, Entry::Variable(local.id)) }
    }

    /// All that a name is bound to, the innermost first.
    pub fn lookup(&self, ident: &Ident) -> impl Iterator<Item = &Entry<'e>> {
        let links = std::iter::successors(self.innermost.as_deref(), |link| link.outer.as_deref());
        links.filter(|link| ident.qualifier.is_none() && link.name == ident.name).map(|link| &link.entry)
    }

    /// Where the alias that this is the body of was used.
    pub fn caller(&self) -> Option<&Env<'e>> {
        self.expansion.as_ref().map(|expansion| &expansion.caller)
    }

    pub fn is_expanding<T>(&self, body: &T) -> bool {
        let mut expansions = std::iter::successors(self.expansion.as_ref(), |it| it.caller.expansion.as_ref());
        expansions.any(|expansion| expansion.body == std::ptr::from_ref(body).cast())
    }

    /// The environment for the body of an alias of `module`, which is used here under `name`.
    pub fn expand<T>(&self, name: &Ident, module: ModuleId, body: &T) -> Res<Self> {
        if self.is_expanding(body) {
            return Err(Problem::Cyclic(name.name.clone()).at(name.span));
        }
        let expansion = Expansion { body: std::ptr::from_ref(body).cast(), caller: self.clone() };
        Ok(Env { module, innermost: None, expansion: Some(Rc::new(expansion)) })
    }
}

/// An error inside an alias of another file is shown where the alias is used.
pub(super) fn at_use(error: Error, span: Span) -> Error {
    match error {
        Error::At(inner, problem) if inner.file != span.file => Error::At(span, problem),
        other => other,
    }
}
