//! Keeps types small. Inference shares their parts, so a few lines can ask for a type of 2^40 parts.

use super::error::{Problem, Res};
use super::unify::{Unknown, as_unknown};
use crate::core::Type;
use crate::source::Span;

/// How many names, variables and arrows a type may have when it is written out.
pub(super) const LARGEST_TYPE: usize = 2000;

pub(super) fn check_size(ty: &Type, span: Span) -> Res<()> {
    if ty.is_larger_than(LARGEST_TYPE) { Err(Problem::TooLarge.at(span)) } else { Ok(()) }
}

/// The size of each unknown when it is written out, which grows as the unknowns inside it are solved.
#[derive(Default)]
pub(super) struct Sizes {
    parts: Vec<usize>,
    /// For each unknown, those whose solutions mention it, once for each mention.
    holders: Vec<Vec<Unknown>>,
    /// Whether the latest solution was refused.
    pub exceeded: bool,
}

impl Sizes {
    pub fn add_unknown(&mut self) {
        self.parts.push(1);
        self.holders.push(Vec::new());
    }

    /// Records a solution that does not contain its unknown, unless it would make some type too large.
    pub fn admit(&mut self, unknown: Unknown, solution: &Type) -> bool {
        let mut parts = 0;
        self.exceeded = solution.has_head(&mut |head, _| {
            parts += as_unknown(head).map_or(1, |inner| self.parts[inner]);
            parts > LARGEST_TYPE
        }) || (parts > 1 && !self.grow(unknown, parts - 1));
        if !self.exceeded {
            solution.has_head(&mut |head, _| {
                as_unknown(head).into_iter().for_each(|inner| self.holders[inner].push(unknown));
                false
            });
        }
        !self.exceeded
    }

    /// Adds `extra` parts at every occurrence of an unknown, or at none.
    fn grow(&mut self, unknown: Unknown, extra: usize) -> bool {
        let (mut pending, mut grown) = (vec![unknown], Vec::new());
        while let Some(next) = pending.pop() {
            if self.parts[next] + extra > LARGEST_TYPE {
                grown.into_iter().for_each(|earlier: Unknown| self.parts[earlier] -= extra);
                return false;
            }
            self.parts[next] += extra;
            grown.push(next);
            pending.extend(&self.holders[next]);
        }
        true
    }
}
