-- | The constructor of the integers that fit in an `Int`.
{-# LANGUAGE MagicHash, PatternSynonyms, ViewPatterns #-}
module GHC.Num.Integer (Integer(IS)) where

import Builtin.Unboxed

-- kept for: IS
{-@ inline IS @-}
pattern IS :: Int# -> Integer
pattern IS n <- (_small -> Just n) where
  IS n = toInteger (box n)
{-@ inline _small @-}
_small :: Integer -> Maybe Int#
_small n = if -9223372036854775808 <= n && n <= 9223372036854775807 then Just (unbox (fromInteger n)) else Nothing
