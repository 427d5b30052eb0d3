-- | The functor that adds nothing.
module Data.Functor.Identity where

#expand Wrapper: T as Identity; unwrap as runIdentity

instance Semigroup a => Semigroup (Identity a) where
  Identity x <> Identity y = Identity (x <> y)

instance Monoid a => Monoid (Identity a) where
  mempty = Identity mempty
