-- | Strings of bytes, read as characters.
module Data.ByteString.Lazy.Char8 (module Builtin.LazyBytes, module Data.ByteString.Lazy.Char8) where

import Builtin (IsString(..))
import Builtin.LazyBytes hiding (_open, _close)
import qualified Builtin.LazyBytes as Bytes
import Data.Char (chr)
import Data.Int (Int64)
import Data.Word (Word8)
import System.IO (FilePath, Handle)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Char8: Size as bllen; Count as Int64
