-- | GHC's extensions to base, as far as they are about `Int#`.
{-# LANGUAGE MagicHash #-}
module GHC.Exts (module GHC.Prim, module GHC.Types, build) where

import GHC.Base (build)
import GHC.Prim
import GHC.Types (Char, Double, Float, Int(..), Word, isTrue#)
