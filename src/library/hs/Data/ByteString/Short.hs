-- | Compact strings of bytes.
module Data.ByteString.Short (ShortByteString, empty, null, length, pack, unpack, index, toShort, fromShort) where

import qualified Data.ByteString as B
import Data.Word (Word8)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

newtype ShortByteString = Model [Word8]

instance Eq ShortByteString
instance Ord ShortByteString
instance Show ShortByteString

#expand Spine: Fit => as; (Self) as ShortByteString; Self as ShortByteString; El as Word8; Size as sbslen; Count as Int

{-@ pack :: xs:[Word8] -> {v:ShortByteString | sbslen v == len xs} @-}
pack :: [Word8] -> ShortByteString
pack xs = _close xs

{-@ unpack :: s:ShortByteString -> {v:[Word8] | len v == sbslen s} @-}
unpack :: ShortByteString -> [Word8]
unpack s = _open s

{-@ index :: s:ShortByteString -> {i:Nat | i < sbslen s} -> Word8 @-}
index :: ShortByteString -> Int -> Word8
index s i = _open s List.!! i

{-@ toShort :: s:B.ByteString -> {v:ShortByteString | sbslen v == bslen s} @-}
toShort :: B.ByteString -> ShortByteString
toShort s = pack (B.unpack s)

{-@ fromShort :: s:ShortByteString -> {v:B.ByteString | bslen v == sbslen s} @-}
fromShort :: ShortByteString -> B.ByteString
fromShort s = B.pack (unpack s)
