-- | Integers that are not negative. Arithmetic that would leave them crashes.
module Numeric.Natural where

{-@ embed Natural as int @-}
data Natural

instance Eq Natural
instance Ord Natural
instance Num Natural
instance Real Natural
instance Integral Natural
instance Show Natural
instance Read Natural

{-@ inline minusNaturalMaybe @-}
minusNaturalMaybe :: Natural -> Natural -> Maybe Natural
minusNaturalMaybe x y = if x >= y then Just (x - y) else Nothing

instance Enum Natural where
  {-@ inline succ @-}
  succ x = x + 1
  {-@ pred :: x:{Natural | x > 0} -> {v:Natural | v == x - 1} @-}
  pred x = x - 1
  {-@ toEnum :: n:Nat -> {v:Natural | v == n} @-}
  toEnum n = fromIntegral n
  {-@ inline fromEnum @-}
  fromEnum x = fromIntegral x
  {-@ enumFromTo :: lo:Natural -> hi:Natural
        -> {v:[{i:Natural | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} / [hi - lo + 1] @-}
  enumFromTo lo hi = if lo <= hi then lo : enumFromTo (lo + 1) hi else []
