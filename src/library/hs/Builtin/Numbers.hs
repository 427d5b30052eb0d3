-- | The numeric classes that syntax does not need.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.Numbers where

import Builtin

{-@ primitive toRational Convert @-}
class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

instance Real Int
instance Real Integer
instance Real Word
instance Real Double
instance Real Float
instance Integral a => Real (Ratio a)
instance Integral a => Num (Ratio a)
instance Integral a => Fractional (Ratio a)
instance Integral a => Enum (Ratio a)

infixl 7 `quot`, `rem`, `div`, `mod`
{-@ primitive quot Quot @-}
{-@ primitive rem Rem @-}
{-@ primitive div Div @-}
{-@ primitive mod Mod @-}
{-@ primitive toInteger Convert @-}
{-@ quot, rem, div, mod :: Integral a => a -> {y:a | y /= 0} -> a @-}
{-@ quotRem :: Integral a => x:a -> y:{a | y /= 0} -> ({q:a | q == quot x y}, {r:a | r == rem x y}) @-}
{-@ divMod :: Integral a => x:a -> y:{a | y /= 0} -> ({q:a | q == div x y}, {r:a | r == mod x y}) @-}
class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot x y = case quotRem x y of (q, _) -> q
  rem x y = case quotRem x y of (_, r) -> r
  div x y = if signum (rem x y) == negate (signum y) then quot x y - 1 else quot x y
  mod x y = if signum (rem x y) == negate (signum y) then rem x y + y else rem x y
  quotRem x y = (quot x y, rem x y)
  divMod x y = (div x y, mod x y)

instance Integral Int
instance Integral Integer
instance Integral Word

#expand SizedEnum: Self as Word

{-@ primitive fromIntegral Convert @-}
fromIntegral :: (Integral a, Num b) => a -> b

{-@ primitive realToFrac Convert @-}
realToFrac :: (Real a, Fractional b) => a -> b

{-@ inline subtract @-}
subtract :: Num a => a -> a -> a
subtract x y = y - x

{-@ inline even @-}
even :: Integral a => a -> Bool
even n = n `mod` 2 == 0

{-@ inline odd @-}
odd :: Integral a => a -> Bool
odd n = n `mod` 2 /= 0

{-@ reflect gcd @-}
{-@ gcd :: Integral a => x:a -> y:a -> {v:a | v >= 0 && (v == 0 <=> x == 0 && y == 0)} / [abs y] @-}
gcd :: Integral a => a -> a -> a
gcd x y = if y == 0 then abs x else gcd y (x `mod` y)

{-@ reflect lcm @-}
{-@ lcm :: Integral a => a -> a -> {v:a | v >= 0} @-}
lcm :: Integral a => a -> a -> a
lcm x y = if x == 0 || y == 0 then 0 else abs (x `quot` gcd x y * y)

infixr 8 ^
{-@ reflect (^) @-}
{-@ (^) :: (Num a, Integral b) => x:a -> n:{b | n >= 0}
      -> {v:a | (n == 0 => v == 1) && (v == 0 <=> x == 0 && n /= 0) && (x >= 0 => v >= 0) && (x >= 1 => v >= 1)} / [n] @-}
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n = if n <= 0 then 1 else x * x ^ (n - 1)

infixr 8 ^^
{-@ (^^) :: (Fractional a, Integral b) => x:a -> {n:b | n >= 0 || x /= 0} -> a @-}
(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

infixr 8 **
{-@ pi :: Floating a => {v:a | 3 < v && v < 4} @-}
{-@ exp :: Floating a => x:a -> {v:a | v > 0 && v >= x + 1} @-}
{-@ log :: Floating a => x:{a | x > 0} -> {v:a | v <= x - 1} @-}
{-@ sqrt :: Floating a => x:{a | x >= 0} -> {v:a | v >= 0 && (x > 0 => v > 0)} @-}
{-@ sin, cos :: Floating a => a -> {v:a | 0 - 1 <= v && v <= 1} @-}
{-@ tanh :: Floating a => a -> {v:a | 0 - 1 < v && v < 1} @-}
{-@ cosh :: Floating a => a -> {v:a | v >= 1} @-}
{-@ asin, acos :: Floating a => {x:a | 0 - 1 <= x && x <= 1} -> a @-}
{-@ acosh :: Floating a => {x:a | x >= 1} -> a @-}
{-@ atanh :: Floating a => {x:a | 0 - 1 < x && x < 1} -> a @-}
{-@ (**) :: Floating a => x:a -> y:{a | (x == 0 => y >= 0) && (x < 0 => fromInteger (_floor y) == y)}
      -> {v:a | (x > 0 => v > 0) && (x >= 0 || y == 2 => v >= 0)} @-}
{-@ logBase :: Floating a => {b:a | b > 0 && b /= 1} -> {x:a | x > 0} -> a @-}
{-@ optional sqrt, tan, tanh, (**), logBase @-}
class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a

  {-@ optional log1p, expm1, log1pexp, log1mexp @-}
  {-@ log1p :: Floating a => {x:a | x > 0 - 1} -> a @-}
  {-@ log1mexp :: Floating a => {x:a | x < 0} -> a @-}
  log1p, expm1, log1pexp, log1mexp :: a -> a

{-@ opaque-reflect _floor @-}
{-@ _floor :: Fractional a => x:a -> {v:Integer | fromInteger v <= x && x < fromInteger v + 1} @-}
_floor :: Fractional a => a -> Integer

{-@ optional truncate, round, ceiling, floor @-}
{-@ floor :: (RealFrac a, Integral b) => x:a -> {v:b | fromIntegral v <= x && x < fromIntegral v + 1} @-}
{-@ ceiling :: (RealFrac a, Integral b) => x:a -> {v:b | fromIntegral v - 1 < x && x <= fromIntegral v} @-}
{-@ round :: (RealFrac a, Integral b) => x:a
      -> {v:b | abs (2 * (x - fromIntegral v)) < 1 || abs (2 * (x - fromIntegral v)) == 1 && v mod 2 == 0} @-}
{-@ truncate :: (RealFrac a, Integral b) => x:a -> {v:b | Truncates v x} @-}
{-@ properFraction :: (RealFrac a, Integral b) => x:a
      -> {v:(b, a) | Truncates (fst v) x && snd v == x - fromIntegral (fst v)} @-}
class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b

{-@ predicate Truncates N X =
      if X >= 0 then fromIntegral N <= X && X < fromIntegral N + 1 else fromIntegral N - 1 < X && X <= fromIntegral N @-}

{-@ optional exponent, significand, scaleFloat, atan2 @-}
class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits, exponent :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a

instance Floating Double
instance Floating Float
instance RealFrac Double
instance RealFrac Float
instance RealFloat Double
instance RealFloat Float
instance Integral a => RealFrac (Ratio a)

class Bounded a where
  minBound, maxBound :: a

instance Bounded Bool
instance Bounded Ordering
instance Bounded Int
instance Bounded Word
instance Bounded Char
instance Bounded ()
instance (Bounded a, Bounded b) => Bounded (a, b)
instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c)
instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d)
instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e) => Bounded (a, b, c, d, e)
