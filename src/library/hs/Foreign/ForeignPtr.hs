-- | Pointers with finalisers. `fplen` is the size of the block.
module Foreign.ForeignPtr where

import Foreign.Ptr

data ForeignPtr a

instance Eq (ForeignPtr a)

type FinalizerPtr a = FunPtr (Ptr a -> IO ())

{-@ measure fplen :: ForeignPtr a -> Int @-}

{-@ type ForeignPtrV a = {v:ForeignPtr a | fplen v >= 0} @-}

{-@ type ForeignPtrN a N = {v:ForeignPtrV a | fplen v == N} @-}

{-@ mallocForeignPtrBytes :: n:Nat -> IO (ForeignPtrN a n) @-}
mallocForeignPtrBytes :: Int -> IO (ForeignPtr a)

{-@ newForeignPtr_ :: p:Ptr a -> IO {v:ForeignPtr a | fplen v == plen p} @-}
newForeignPtr_ :: Ptr a -> IO (ForeignPtr a)

{-@ newForeignPtr :: FinalizerPtr a -> p:Ptr a -> IO {v:ForeignPtr a | fplen v == plen p} @-}
newForeignPtr :: FinalizerPtr a -> Ptr a -> IO (ForeignPtr a)

{-@ withForeignPtr :: p:ForeignPtr a -> ({v:Ptr a | plen v == fplen p} -> IO b) -> IO b @-}
withForeignPtr :: ForeignPtr a -> (Ptr a -> IO b) -> IO b

touchForeignPtr :: ForeignPtr a -> IO ()
