-- | Functions that do not check their bounds.
module Data.ByteString.Unsafe where

import qualified Data.ByteString as B
import Data.ByteString (ByteString)
import Data.Word (Word8)

{-@ unsafeHead, unsafeLast :: {s:ByteString | bslen s > 0} -> Word8 @-}
unsafeHead, unsafeLast :: ByteString -> Word8
unsafeHead s = B.head s
unsafeLast s = B.last s

{-@ unsafeTail, unsafeInit :: s:{ByteString | bslen s > 0} -> {v:ByteString | bslen v == bslen s - 1} @-}
unsafeTail, unsafeInit :: ByteString -> ByteString
unsafeTail s = B.tail s
unsafeInit s = B.init s

{-@ unsafeIndex :: s:ByteString -> {i:Nat | i < bslen s} -> Word8 @-}
unsafeIndex :: ByteString -> Int -> Word8
unsafeIndex s i = B.index s i

{-@ unsafeTake :: n:Nat -> {s:ByteString | n <= bslen s} -> {v:ByteString | bslen v == n} @-}
unsafeTake :: Int -> ByteString -> ByteString
unsafeTake n s = B.take n s

{-@ unsafeDrop :: n:Nat -> s:{ByteString | n <= bslen s} -> {v:ByteString | bslen v == bslen s - n} @-}
unsafeDrop :: Int -> ByteString -> ByteString
unsafeDrop n s = B.drop n s
