-- | What Data.ByteString.Lazy shares with its Char8 module. A string is a finite list of bytes in a wrapper.
module Builtin.LazyBytes (module Builtin.LazyBytes, _open, _close) where

import Builtin (IsString(..))
import qualified Builtin.Bytes as Strict
import Data.Char (ord)
import Data.Int (Int64)
import Data.Word (Word8)
import System.IO (FilePath, Handle)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Bytes: Size as bllen; Count as Int64

{-@ toStrict :: s:ByteString -> {v:Strict.ByteString | bslen v == bllen s} @-}
toStrict :: ByteString -> Strict.ByteString
toStrict s = Strict._close (_open s)

{-@ fromStrict :: s:Strict.ByteString -> {v:ByteString | bllen v == bslen s} @-}
fromStrict :: Strict.ByteString -> ByteString
fromStrict s = _close (Strict._open s)

fromChunks :: [Strict.ByteString] -> ByteString
fromChunks chunks = fromStrict (Strict.concat chunks)

{-@ toChunks :: ByteString -> [{v:Strict.ByteString | bslen v > 0}] @-}
toChunks :: ByteString -> [Strict.ByteString]

{-@ inline copy @-}
copy :: ByteString -> ByteString
copy s = s
