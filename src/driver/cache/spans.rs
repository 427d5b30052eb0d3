//! Visiting the spans of a result, which must be rewritten on the way into the cache and out of it.

use crate::driver::auto::Proposal;
use crate::driver::run::outcome::Outcome;
use crate::report::Declaration;
use crate::source::{Diagnostic, Span};
use crate::verify::Assumption;

/// None stops the visit: the span has no place on the other side.
pub type Rewrite<'a> = &'a mut dyn FnMut(Span) -> Option<Span>;

pub trait Spanned {
    fn rewrite(&mut self, with: Rewrite) -> Option<()>;
}

impl Spanned for Span {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        with(*self).map(|span| *self = span)
    }
}

impl<T: Spanned> Spanned for Vec<T> {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.iter_mut().try_for_each(|item| item.rewrite(with))
    }
}

impl<T: Spanned> Spanned for Option<T> {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.iter_mut().try_for_each(|item| item.rewrite(with))
    }
}

impl Spanned for (Span, String) {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.0.rewrite(with)
    }
}

impl Spanned for Assumption {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.span.rewrite(with)
    }
}

impl Spanned for Diagnostic {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.labels.rewrite(with).and(self.subject.rewrite(with))
    }
}

impl Spanned for Declaration {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.span.rewrite(with).and(self.assumptions.rewrite(with))
    }
}

impl Spanned for Outcome {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.diagnostics.rewrite(with).and(self.refutes.iter_mut().try_for_each(|(_, span, _)| span.rewrite(with)))
    }
}

impl Spanned for Proposal {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.declaration.rewrite(with).and(self.edits.rewrite(with))
    }
}
