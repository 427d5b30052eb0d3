-- | A set of Int is a set of the logic in a wrapper.
module Builtin.IntSet where

import Builtin (Set)

type Key = Int

newtype IntSet = Model (Set Int)

instance Eq IntSet
instance Ord IntSet
instance Show IntSet
instance Read IntSet

{-@ inline intSetOf @-}
intSetOf :: Set Int -> IntSet
intSetOf s = Model s

{-@ inline intsOf @-}
intsOf :: IntSet -> Set Int
intsOf (Model s) = s
