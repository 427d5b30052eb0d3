-- | Pointers. `plen` is the number of bytes from one to the end of its block, which starts at `pbase`.
module Foreign.Ptr where

data Ptr a

instance Eq (Ptr a)
instance Ord (Ptr a)
instance Show (Ptr a)

data FunPtr a

{-@ measure plen :: Ptr a -> Int @-}

{-@ measure pbase :: Ptr a -> Int @-}

{-@ measure deref :: Ptr a -> a @-}

{-@ measure isNullPtr :: Ptr a -> Bool @-}

{-@ type PtrV a = {v:Ptr a | plen v >= 0} @-}

{-@ type PtrN a N = {v:PtrV a | plen v == N} @-}

{-@ nullPtr :: {v:Ptr a | isNullPtr v} @-}
nullPtr :: Ptr a

{-@ castPtr :: p:Ptr a -> {v:Ptr b | plen v == plen p && pbase v == pbase p && (isNullPtr v <=> isNullPtr p)} @-}
castPtr :: Ptr a -> Ptr b

{-@ plusPtr :: p:Ptr a -> n:Int -> {v:Ptr b | plen v == plen p - n && pbase v == pbase p} @-}
plusPtr :: Ptr a -> Int -> Ptr b

{-@ minusPtr :: p:Ptr a -> q:Ptr b -> {v:Int | pbase p == pbase q => v == plen q - plen p} @-}
minusPtr :: Ptr a -> Ptr b -> Int
