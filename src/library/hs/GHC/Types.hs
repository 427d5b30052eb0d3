-- | The primitive types.
{-# LANGUAGE MagicHash, PatternSynonyms #-}
module GHC.Types (Bool(..), Ordering(..), Char, Int(I#), Word, Float, Double, IO, isTrue#) where

import Builtin.Unboxed
