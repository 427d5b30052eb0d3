-- | What Data.ByteString shares with its Char8 module. A string is a finite list of bytes in a wrapper.
module Builtin.Bytes (module Builtin.Bytes, _open, _close) where

import Builtin (IsString(..))
import Data.Char (ord)
import Data.Int (Int64)
import Data.Word (Word8)
import System.IO (FilePath, Handle)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Bytes: Size as bslen; Count as Int

isInfixOf :: ByteString -> ByteString -> Bool
isInfixOf s t = List.isInfixOf (_open s) (_open t)

getLine :: IO ByteString

hGetLine :: Handle -> IO ByteString

{-@ hGet :: Handle -> n:Int -> IO {v:ByteString | bslen v <= n} @-}
hGet :: Handle -> Int -> IO ByteString

{-@ inline copy @-}
copy :: ByteString -> ByteString
copy s = s
