-- | Monoids.
module Data.Monoid (module Data.Monoid, module Builtin.Wrappers, Monoid(..), (<>)) where

import Builtin.Wrappers
import Control.Applicative (Alternative(..))

#expand Choice: T as First; unwrap as getFirst

instance Semigroup (First a) where
  First x <> First y = First (x <|> y)

#expand Choice: T as Last; unwrap as getLast

instance Semigroup (Last a) where
  Last x <> Last y = Last (y <|> x)

newtype Alt f a = Alt {getAlt :: f a}

instance Alternative f => Semigroup (Alt f a) where
  Alt m <> Alt n = Alt (m <|> n)

instance Alternative f => Monoid (Alt f a) where
  mempty = Alt empty

newtype Ap f a = Ap {getAp :: f a}

instance (Applicative f, Semigroup a) => Semigroup (Ap f a) where
  Ap m <> Ap n = Ap (liftA2 (<>) m n)

instance (Applicative f, Monoid a) => Monoid (Ap f a) where
  mempty = Ap (pure mempty)
