-- | Evaluation in full, which changes no value.
module Control.DeepSeq where

import Builtin (Map, NonEmpty, Ratio, Set)

{-@ optional rnf @-}
class NFData a where
  rnf :: a -> ()

instance NFData Bool
instance NFData Ordering
instance NFData Char
instance NFData Int
instance NFData Integer
instance NFData Word
instance NFData Float
instance NFData Double
instance NFData ()
instance NFData (a -> b)
instance NFData a => NFData (Ratio a)
instance NFData a => NFData [a]
instance NFData a => NFData (NonEmpty a)
instance NFData a => NFData (Maybe a)
instance NFData a => NFData (Set a)
instance (NFData k, NFData a) => NFData (Map k a)
instance (NFData a, NFData b) => NFData (Either a b)
instance (NFData a, NFData b) => NFData (a, b)
instance (NFData a, NFData b, NFData c) => NFData (a, b, c)
instance (NFData a, NFData b, NFData c, NFData d) => NFData (a, b, c, d)

infixr 0 `deepseq`
{-@ inline deepseq @-}
{-@ deepseq :: a -> y:b -> {v:b | v == y} @-}
deepseq :: NFData a => a -> b -> b
deepseq _ y = y

{-@ inline force @-}
{-@ force :: x:a -> {v:a | v == x} @-}
force :: NFData a => a -> a
force x = x

infixr 0 $!!
{-@ reflect ($!!) @-}
{-@ ($!!) :: forall <p :: a -> b -> Bool>. (x:a -> b<p x>) -> x:a -> b<p x> @-}
($!!) :: NFData a => (a -> b) -> a -> b
f $!! x = f x

rwhnf :: a -> ()
rwhnf _ = ()
