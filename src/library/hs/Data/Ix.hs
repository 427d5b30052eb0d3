-- | Types that index arrays.
module Data.Ix where

import Data.Int
import Data.Word

{-@ reflect inRange, rangeSize @-}
{-@ optional index, rangeSize @-}
{-@ range :: b:(a, a) -> {v:[{i:a | inRange b i}] | len v == rangeSize b} @-}
{-@ index :: b:(a, a) -> {i:a | inRange b i} -> {v:Nat | v < rangeSize b} @-}
{-@ rangeSize :: (a, a) -> Nat @-}
class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int

#expand Index: T as Int; place as

#expand Index: T as Integer; place as fromInteger

#expand Index: T as Char; place as fromEnum

#expand Index: T as Bool; place as fromEnum

#expand Index: T as Word; place as fromIntegral

#expand Index: T as Word8; place as fromIntegral

#expand Index: T as Word16; place as fromIntegral

#expand Index: T as Word32; place as fromIntegral

#expand Index: T as Int64; place as fromIntegral

instance (Ix a, Ix b) => Ix (a, b) where
  {-@ assume range :: b:((a, b), (a, b)) -> {v:[{i:(a, b) | inRange b i}] | len v == rangeSize b} @-}
  range ((a, b), (x, y)) = [(i, j) | i <- range (a, x), j <- range (b, y)]
  index ((a, b), (x, y)) (i, j) = index (a, x) i * rangeSize (b, y) + index (b, y) j
  inRange ((a, b), (x, y)) (i, j) = inRange (a, x) i && inRange (b, y) j
  rangeSize ((a, b), (x, y)) = rangeSize (a, x) * rangeSize (b, y)

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  {-@ assume range :: b:((a, b, c), (a, b, c)) -> {v:[{i:(a, b, c) | inRange b i}] | len v == rangeSize b} @-}
  range ((a, b, c), (x, y, z)) = [(i, j, k) | (i, (j, k)) <- range ((a, (b, c)), (x, (y, z)))]
  index ((a, b, c), (x, y, z)) (i, j, k) = index ((a, (b, c)), (x, (y, z))) (i, (j, k))
  inRange ((a, b, c), (x, y, z)) (i, j, k) = inRange ((a, (b, c)), (x, (y, z))) (i, (j, k))
  rangeSize ((a, b, c), (x, y, z)) = rangeSize ((a, (b, c)), (x, (y, z)))
