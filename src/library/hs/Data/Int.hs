-- | Sized integers, which wrap around.
module Data.Int (module Data.Int, Int) where

#expand Sized: T as Int8

#expand Sized: T as Int16

#expand Sized: T as Int32

#expand Sized: T as Int64
