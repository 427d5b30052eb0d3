-- | Fractions, which are reals to the logic.
module Data.Ratio (module Data.Ratio, Ratio, Rational) where

import Builtin (Ratio)

infixl 7 %
{-@ inline (%) @-}
{-@ (%) :: Integral a => a -> {y:a | y /= 0} -> Ratio a @-}
(%) :: Integral a => a -> a -> Ratio a
x % y = fromIntegral x / fromIntegral y

numerator :: Ratio a -> a

denominator :: Ratio a -> a

approxRational :: RealFrac a => a -> a -> Rational
