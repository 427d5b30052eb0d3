-- | What QuickCheck's properties and generators mean. Nothing here is exported with its parts.
module Builtin.Property where

-- Whether every test passes.
newtype Property = Passing Bool

{-@ measure propertyHolds @-}
propertyHolds :: Property -> Bool
propertyHolds (Passing holds) = holds

{-@ data variance Supply covariant @-}
data Supply a

-- A test that every value passes which the generator makes, and where those come from.
data Gen a = Generating (a -> Bool) (Supply a)

-- Nothing is known of it, so what is proved also holds where it gives a value that passes the test and fails the claim.
drawn :: Supply a -> (a -> Bool) -> (a -> b) -> a

-- The types whose `choose` stays within its range.
class Ord a => Random a where
  supply :: Supply a

instance Random Int
instance Random Integer
instance Random Word
instance Random Char
instance Random Bool
