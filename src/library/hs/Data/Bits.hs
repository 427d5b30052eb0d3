-- | Bits. The logic knows them by arithmetic: a shift multiplies or divides, and a mask gives a remainder.
module Data.Bits (module Data.Bits) where

import Data.Int
import Data.Word
import Numeric.Natural

infixl 7 .&.
infixl 5 .|.
infixl 6 `xor`
class Eq a => Bits a where
  {-# MINIMAL (shift | shiftL), (shift | shiftR), (rotate | rotateL), (rotate | rotateR) #-}
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a

  infixl 8 `shift`
  {-@ optional shift @-}
  shift :: a -> Int -> a

  infixl 8 `shiftL`
  {-@ optional shiftL @-}
  {-@ shiftL :: a -> Nat -> a @-}
  shiftL :: a -> Int -> a

  infixl 8 `shiftR`
  {-@ optional shiftR @-}
  {-@ shiftR :: a -> Nat -> a @-}
  shiftR :: a -> Int -> a

  {-@ optional unsafeShiftL, unsafeShiftR @-}
  {-@ unsafeShiftL, unsafeShiftR :: a -> Nat -> a @-}
  unsafeShiftL, unsafeShiftR :: a -> Int -> a

  infixl 8 `rotate`, `rotateL`, `rotateR`
  {-@ optional rotate, rotateL, rotateR @-}
  rotate, rotateL, rotateR :: a -> Int -> a

  {-@ optional zeroBits @-}
  zeroBits :: a

  {-@ bit :: Nat -> a @-}
  bit :: Int -> a

  {-@ setBit, clearBit, complementBit :: a -> Nat -> a @-}
  setBit, clearBit, complementBit :: a -> Int -> a
  setBit x i = x .|. bit i
  clearBit x i = x .&. complement (bit i)
  complementBit x i = xor x (bit i)

  {-@ testBit :: a -> Nat -> Bool @-}
  testBit :: a -> Int -> Bool

  popCount :: a -> Int

  bitSizeMaybe :: a -> Maybe Int

  {-@ optional bitSize @-}
  {-@ trusted bitSize @-}
  bitSize :: a -> Int

  isSigned :: a -> Bool

{-@ optional countLeadingZeros, countTrailingZeros @-}
{-@ reflect finiteBitSize @-}
{-@ finiteBitSize :: b -> Nat @-}
{-@ countLeadingZeros, countTrailingZeros :: x:b -> {v:Nat | v <= finiteBitSize x} @-}
class Bits b => FiniteBits b where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: b -> Int

instance Bits Bool

#expand FiniteBits: T as Int; Width as 64; Signed as True

#expand FiniteBits: T as Word; Width as 64; Signed as False

#expand FiniteBits: T as Int8; Width as 8; Signed as True

#expand FiniteBits: T as Int16; Width as 16; Signed as True

#expand FiniteBits: T as Int32; Width as 32; Signed as True

#expand FiniteBits: T as Int64; Width as 64; Signed as True

#expand FiniteBits: T as Word8; Width as 8; Signed as False

#expand FiniteBits: T as Word16; Width as 16; Signed as False

#expand FiniteBits: T as Word32; Width as 32; Signed as False

#expand FiniteBits: T as Word64; Width as 64; Signed as False

instance Bits Integer where
#expand Bits: && Within as
  {-@ inline complement @-}
  complement x = fromInteger (negate (toInteger x) - 1)
  popCount x = if x < 0 then negate (_ones (negate x)) else _ones x

instance Bits Natural where
#expand Bits: && Within as
  {-@ trusted complement @-}
  {-@ assume complement :: Natural -> Natural @-}
  complement _ = error "a natural number has no complement"
  clearBit x i = x - (x .&. bit i)
  popCount x = _ones (toInteger x)

{-@ opaque-reflect _both @-}
{-@ _both :: x:Integer -> y:Integer
      -> {v:Integer | (x >= 0 => 0 <= v && v <= x) && (y >= 0 => 0 <= v && v <= y)
                   && (x < 0 && y < 0 => x + y < v && v <= x && v <= y) && (x == y => v == x)
                   && (_isMask y => v == x mod (y + 1)) && (_isMask x => v == y mod (x + 1))} @-}
_both :: Integer -> Integer -> Integer

-- Whether it is one less than a power of two.
{-@ inline _isMask @-}
_isMask :: Integer -> Bool
_isMask n = n == 0 || n == 1 || n == 3 || n == 7 || n == 15 || n == 31 || n == 63 || n == 127 || n == 255
  || n == 511 || n == 1023 || n == 2047 || n == 4095 || n == 8191 || n == 16383 || n == 32767 || n == 65535
  || n == 131071 || n == 262143 || n == 524287 || n == 1048575 || n == 2097151 || n == 4194303 || n == 8388607
  || n == 16777215 || n == 33554431 || n == 67108863 || n == 134217727 || n == 268435455 || n == 536870911
  || n == 1073741823 || n == 2147483647 || n == 4294967295 || n == 8589934591 || n == 17179869183
  || n == 34359738367 || n == 68719476735 || n == 137438953471 || n == 274877906943 || n == 549755813887
  || n == 1099511627775 || n == 2199023255551 || n == 4398046511103 || n == 8796093022207 || n == 17592186044415
  || n == 35184372088831 || n == 70368744177663 || n == 140737488355327 || n == 281474976710655
  || n == 562949953421311 || n == 1125899906842623 || n == 2251799813685247 || n == 4503599627370495
  || n == 9007199254740991 || n == 18014398509481983 || n == 36028797018963967 || n == 72057594037927935
  || n == 144115188075855871 || n == 288230376151711743 || n == 576460752303423487 || n == 1152921504606846975
  || n == 2305843009213693951 || n == 4611686018427387903 || n == 9223372036854775807 || n == 18446744073709551615

{-@ opaque-reflect _ones @-}
{-@ _ones :: n:{Integer | n >= 0} -> {v:Nat | v <= n && (v == 0 <=> n == 0)} @-}
_ones :: Integer -> Int
_ones n = if n == 0 then 0 else fromInteger (n `mod` 2) + _ones (n `div` 2)

{-@ inline _power @-}
{-@ _power :: Nat -> {v:Integer | v > 0} @-}
_power :: Int -> Integer
_power n = 2 ^ n

-- A shift by the width or more.
_unspecified :: a -> Int -> a
