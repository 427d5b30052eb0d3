-- | Strings of bytes.
module Data.ByteString (module Builtin.Bytes, module Data.ByteString) where

import Builtin.Bytes
import Data.Int (Int64)
import Data.Word (Word8)
import System.IO (FilePath, Handle)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Octets: El as Word8; Size as bslen; Count as Int
