-- | The primitive operations, as far as they are on `Int#`.
{-# LANGUAGE MagicHash #-}
module GHC.Prim
  (Int#, (+#), (-#), (*#), negateInt#, quotInt#, remInt#, (==#), (/=#), (<#), (<=#), (>#), (>=#), seq) where

import Builtin.Unboxed
