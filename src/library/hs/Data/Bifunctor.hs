-- | Functors of two arguments.
module Data.Bifunctor where

import Data.Functor.Const

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (b -> c) -> p a b -> p a c
  bimap f g x = first f (second g x)
  first f x = bimap f id x
  second g x = bimap id g x

instance Bifunctor (,) where
  {-@ inline bimap @-}
  bimap f g ~(x, y) = (f x, g y)
  {-@ inline first @-}
  first f ~(x, y) = (f x, y)
  {-@ inline second @-}
  second g ~(x, y) = (x, g y)

instance Bifunctor ((,,) z) where
  bimap f g ~(z, x, y) = (z, f x, g y)

instance Bifunctor Either where
  {-@ inline bimap @-}
  bimap f _ (Left x) = Left (f x)
  bimap _ g (Right y) = Right (g y)
  {-@ inline first @-}
  first f e = bimap f id e
  {-@ inline second @-}
  second g e = bimap id g e

instance Bifunctor Const where
  bimap f _ (Const x) = Const (f x)
