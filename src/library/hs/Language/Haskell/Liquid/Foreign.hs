-- | The measures of pointers, for use in code. Those that no program can compute are for assertions that never run.
module Language.Haskell.Liquid.Foreign where

import Foreign.C.Types (CSize)
import Foreign.ForeignPtr
import Foreign.Ptr

{-@ intCSize :: n:Int -> {v:CSize | 0 <= n && n <= 9223372036854775807 => v == n} @-}
intCSize :: Int -> CSize
intCSize n = fromIntegral n

{-@ cSizeInt :: n:CSize -> {v:Int | n <= 9223372036854775807 => v == n} @-}
cSizeInt :: CSize -> Int
cSizeInt n = fromIntegral n

{-@ trusted pLen @-}
{-@ assume pLen :: p:Ptr a -> {v:Int | v == plen p} @-}
pLen :: Ptr a -> Int
pLen _ = error "pLen"

{-@ trusted fpLen @-}
{-@ assume fpLen :: p:ForeignPtr a -> {v:Int | v == fplen p} @-}
fpLen :: ForeignPtr a -> Int
fpLen _ = error "fpLen"

{-@ assume isNullPtr :: p:Ptr a -> {v:Bool | v <=> Foreign.Ptr.isNullPtr p} @-}
isNullPtr :: Ptr a -> Bool
isNullPtr p = p == nullPtr

{-@ assume eqPtr :: p:Ptr a -> q:{Ptr a | pbase q == pbase p} -> {v:Bool | v <=> plen p == plen q} @-}
eqPtr :: Ptr a -> Ptr a -> Bool
eqPtr p q = p == q
