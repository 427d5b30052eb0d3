-- | Semigroups and monoids.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.Monoid where

import Builtin
import GHC.List

infixr 6 <>
class Semigroup a where
  (<>) :: a -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend x y = x <> y
  mconcat xs = foldr mappend mempty xs

instance Semigroup [a] where
  {-@ reflect <> @-}
  {-@ (<>) :: xs:[a] -> ys:[a] -> {v:[a] | len v == len xs + len ys} @-}
  xs <> ys = xs ++ ys

instance Monoid [a] where
  {-@ reflect mempty @-}
  mempty = []

instance Semigroup () where
  _ <> _ = ()

instance Monoid () where
  mempty = ()

instance Semigroup Ordering where
  EQ <> y = y
  x <> _ = x

instance Monoid Ordering where
  mempty = EQ

instance Semigroup a => Semigroup (Maybe a) where
  Just x <> Just y = Just (x <> y)
  Nothing <> n = n
  m <> _ = m

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (c, d) = (a <> c, b <> d)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty = \_ -> mempty
