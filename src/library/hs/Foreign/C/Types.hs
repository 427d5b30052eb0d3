-- | The integer types of C, as wide as on 64-bit Linux and macOS. Their constructors are left out.
module Foreign.C.Types where

#expand Sized: T as CSChar

#expand Sized: T as CUChar

#expand Sized: T as CShort

#expand Sized: T as CUShort

#expand Sized: T as CInt

#expand Sized: T as CUInt

#expand Sized: T as CLong

#expand Sized: T as CULong

#expand Sized: T as CLLong

#expand Sized: T as CULLong

#expand Sized: T as CSize
