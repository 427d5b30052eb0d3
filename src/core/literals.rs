//! The logic has a character as its number. Which numbers stand for characters is guessed from what some code writes.

use super::{Expr, ExprKind, Lit};
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Literals {
    characters: FxHashSet<u32>,
    numbers: FxHashSet<u32>,
}

impl Literals {
    pub fn note(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Lit(Lit::Char(character)) => _ = self.characters.insert(u32::from(*character)),
            ExprKind::Lit(Lit::String(text)) => self.characters.extend(text.chars().map(u32::from)),
            ExprKind::Lit(Lit::Int(number)) => self.numbers.extend(number.to_u32()),
            _ => {}
        }
    }

    /// Whether it has been written as a character, and never as a number.
    pub fn is_character(&self, code: u32) -> bool {
        self.characters.contains(&code) && !self.numbers.contains(&code)
    }
}
