-- | Semigroups and monoids.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.Monoid where

import Builtin
import Builtin.List
import Builtin.ListFolds (concat, foldr, foldr1)
import Builtin.Numbers

infixr 6 <>
class Semigroup a where
  (<>) :: a -> a -> a

  sconcat :: NonEmpty a -> a
  sconcat (x :| xs) = foldr1 (<>) (x : xs)

  -- It crashes on a count that is not positive, unless the instance says otherwise.
  {-@ optional stimes @-}
  {-@ partial stimes @-}
  {-@ stimes :: (Semigroup a, Integral b) => {n:b | n > 0} -> a -> a @-}
  stimes :: Integral b => b -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mappend x y = x <> y

  mconcat :: [a] -> a
  mconcat xs = foldr mappend mempty xs

instance Semigroup [a] where
  {-@ reflect <> @-}
  {-@ (<>) :: xs:[a] -> ys:[a] -> {v:[a] | len v == len xs + len ys} @-}
  xs <> ys = xs ++ ys

instance Monoid [a] where
  {-@ reflect mempty @-}
  mempty = []
  {-@ inline mconcat @-}
  mconcat xss = concat xss

instance Semigroup (NonEmpty a) where
  {-@ reflect <> @-}
  ~(x :| xs) <> ~(y :| ys) = x :| (xs ++ y : ys)

instance Semigroup (Either a b) where
  Left _ <> y = y
  x <> _ = x

instance Semigroup a => Semigroup (IO a) where
  m <> n = liftA2 (<>) m n

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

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
  Nothing <> n = n
  Just x <> Just y = Just (x <> y)
  m <> _ = m

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (c, d) = (a <> c, b <> d)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (v, w, x) = (a <> v, b <> w, c <> x)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (v, w, x, y) = (a <> v, b <> w, c <> x, d <> y)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d, Semigroup e) => Semigroup (a, b, c, d, e) where
  (a, b, c, d, e) <> (v, w, x, y, z) = (a <> v, b <> w, c <> x, d <> y, e <> z)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty = \_ -> mempty
