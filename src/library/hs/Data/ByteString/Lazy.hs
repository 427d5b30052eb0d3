-- | Strings of bytes.
module Data.ByteString.Lazy (module Builtin.LazyBytes, module Data.ByteString.Lazy) where

import Builtin.LazyBytes
import Data.Int (Int64)
import Data.Word (Word8)
import System.IO (FilePath, Handle)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Octets: El as Word8; Size as bllen; Count as Int64
