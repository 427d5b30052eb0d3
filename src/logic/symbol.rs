//! The uninterpreted functions that no declaration stands behind. One list keeps them apart.

use super::{DatatypeId, FnId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// What a definition gives where no clause matches, by the file and the offset of that place.
    Gap(u32, u32),
    /// The refinement with this number, which is still to be inferred.
    Unknown(usize),
    /// That the program makes this call, and so has met what no formula can say of its precondition.
    Called(FnId),
    /// A call whose definition is set aside.
    Abstracted(FnId),
    /// A constructor of a type that is embedded as another, by its position.
    Build(DatatypeId, u32),
    /// The test for such a constructor.
    Test(DatatypeId, u32),
    /// One of its fields.
    Field(DatatypeId, u32, u32),
    /// That the numbers at one place in a value's type are within their bounds. The place is hashed.
    InRange(u64),
    /// A polymorphic value at the instances of some types.
    Instantiated,
    /// Stands for the sorts in its own.
    Sorts,
    /// That an `Int` has 64 bits.
    Machine,
    /// Names the whole value inside its own type.
    Whole,
    Height,
    /// An element that is in one set and not in another, if there is one.
    Witness,
    /// Only holds its arguments together.
    Bundle,
}
