//! The library's integer types that have bounds.

use super::{ClassId, DataId, Program, Type};
use num_bigint::BigInt;
use num_integer::Integer;

/// What becomes of a result that its type does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beyond {
    /// `Word` and the sized integers.
    Wraps,
    /// `Natural`.
    Crashes,
    /// `Int`, which is taken to be unbounded unless `--overflow` makes this a failure.
    Overflows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i128,
    pub high: Option<i128>,
    pub beyond: Beyond,
}

impl Bounds {
    /// Those of the library's type of this name.
    pub fn of(name: &str) -> Option<Bounds> {
        let (signed, bits) = match name {
            "Natural" => return Some(Bounds { low: 0, high: None, beyond: Beyond::Crashes }),
            "Int8" | "CSChar" => (true, 8),
            "Int16" | "CShort" => (true, 16),
            "Int32" | "CInt" => (true, 32),
            "Int64" | "CLong" | "CLLong" | "Int" | "Int#" => (true, 64),
            "Word8" | "CUChar" => (false, 8),
            "Word16" | "CUShort" => (false, 16),
            "Word32" | "CUInt" => (false, 32),
            "Word64" | "CULong" | "CULLong" | "CSize" | "Word" => (false, 64),
            _ => return None,
        };
        let low = if signed { -(1 << (bits - 1)) } else { 0 };
        let beyond = if matches!(name, "Int" | "Int#") { Beyond::Overflows } else { Beyond::Wraps };
        Some(Bounds { low, high: Some(low + (1 << bits) - 1), beyond })
    }

    pub fn has(&self, number: &BigInt) -> bool {
        *number >= self.low.into() && self.high.is_none_or(|high| *number <= high.into())
    }

    pub fn includes(&self, other: &Bounds) -> bool {
        self.low <= other.low && self.high.is_none_or(|high| other.high.is_some_and(|theirs| theirs <= high))
    }

    /// How many numbers there are.
    pub fn count(&self) -> Option<i128> {
        Some(self.high? - self.low + 1)
    }

    pub fn wrapped(&self, number: &BigInt) -> BigInt {
        self.count().map_or_else(|| number.clone(), |count| (number - self.low).mod_floor(&count.into()) + self.low)
    }
}

impl Program {
    pub fn bounds_of(&self, id: DataId) -> Option<Bounds> {
        self.known.bounded.iter().find(|known| known.0 == id).map(|known| known.1)
    }

    pub fn bounds(&self, ty: &Type) -> Option<Bounds> {
        self.bounds_of(ty.as_data()?.0)
    }

    /// Whether code under this class may have literals and arithmetic at its type.
    pub fn has_numbers(&self, id: ClassId) -> bool {
        let class = self.class(id);
        class.role.is_numeric() || class.supers.iter().any(|parent| self.has_numbers(parent.class))
    }

    /// Whether it has any such type but `Int`.
    pub fn has_narrow_integers(&self) -> bool {
        self.known.bounded.iter().any(|known| known.1.beyond != Beyond::Overflows)
    }
}
