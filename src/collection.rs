//! The operators on sets, maps and bags, which mean the same in `core` and in the logic.

use CollectionOp::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CollectionOp {
    SetEmpty,
    SetSingleton,
    SetUnion,
    SetIntersection,
    SetDifference,
    /// Element, then set.
    SetMember,
    SetSubset,
    /// The map that is its argument everywhere.
    MapConstant,
    /// Map, then key.
    MapSelect,
    /// Map, key, value.
    MapStore,
    BagEmpty,
    /// Element, then count.
    BagSingleton,
    /// Bag, then element.
    BagCount,
    BagUnion,
    BagUnionMax,
    BagInterMin,
    BagSubset,
}

impl CollectionOp {
    #[rustfmt::skip]
    pub const ALL: [CollectionOp; 17] = [
        SetEmpty, SetSingleton, SetUnion, SetIntersection, SetDifference, SetMember, SetSubset, MapConstant, MapSelect,
        MapStore, BagEmpty, BagSingleton, BagCount, BagUnion, BagUnionMax, BagInterMin, BagSubset,
    ];

    pub fn arity(self) -> usize {
        match self {
            SetEmpty | BagEmpty => 0,
            SetSingleton | MapConstant => 1,
            MapStore => 3,
            _ => 2,
        }
    }
}
