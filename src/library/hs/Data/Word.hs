-- | Sized integers, which wrap around.
module Data.Word (module Data.Word, Word) where

#expand Sized: T as Word8

#expand Sized: T as Word16

#expand Sized: T as Word32

#expand Sized: T as Word64
