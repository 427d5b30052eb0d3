-- | Semigroups. Its First and Last are not those of Data.Monoid.
module Data.Semigroup (module Data.Semigroup, module Builtin.Wrappers, Semigroup(..)) where

import Builtin.Monoid
import Builtin.Wrappers

#expand Wrapper: T as Min; unwrap as getMin

instance Ord a => Semigroup (Min a) where
  Min x <> Min y = Min (min x y)

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = Min maxBound

#expand Wrapper: T as Max; unwrap as getMax

instance Ord a => Semigroup (Max a) where
  Max x <> Max y = Max (max x y)

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = Max minBound

#expand Wrapper: T as First; unwrap as getFirst

instance Semigroup (First a) where
  x <> _ = x

#expand Wrapper: T as Last; unwrap as getLast

instance Semigroup (Last a) where
  _ <> y = y

-- How it groups its operations is not said.
{-@ stimesMonoid :: (Integral b, Monoid a) => {n:b | n >= 0} -> a -> a @-}
{-@ partial stimesMonoid @-}
stimesMonoid :: (Integral b, Monoid a) => b -> a -> a

{-@ stimesIdempotent :: Integral b => {n:b | n > 0} -> a -> a @-}
{-@ partial stimesIdempotent @-}
stimesIdempotent :: Integral b => b -> a -> a
stimesIdempotent n x = if n > 0 then x else error "stimesIdempotent"

{-@ stimesIdempotentMonoid :: (Integral b, Monoid a) => {n:b | n >= 0} -> a -> a @-}
{-@ partial stimesIdempotentMonoid @-}
stimesIdempotentMonoid :: (Integral b, Monoid a) => b -> a -> a
stimesIdempotentMonoid n x = if n == 0 then mempty else stimesIdempotent n x
