-- | Blocks of memory.
module Foreign.Marshal.Alloc where

import Foreign.Ptr
import Foreign.Storable

{-@ alloca :: ({p:Ptr a | plen p > 0} -> IO b) -> IO b @-}
alloca :: Storable a => (Ptr a -> IO b) -> IO b

{-@ allocaBytes :: n:Nat -> (PtrN a n -> IO b) -> IO b @-}
allocaBytes :: Int -> (Ptr a -> IO b) -> IO b

{-@ malloc :: IO {p:Ptr a | plen p > 0} @-}
malloc :: Storable a => IO (Ptr a)

{-@ mallocBytes :: n:Nat -> IO (PtrN a n) @-}
mallocBytes :: Int -> IO (Ptr a)

free :: Ptr a -> IO ()
