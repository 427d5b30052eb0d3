-- | The functor that adds nothing.
module Data.Functor.Identity where

newtype Identity a = Identity {runIdentity :: a}

instance Eq a => Eq (Identity a)
instance Ord a => Ord (Identity a)
instance Show a => Show (Identity a)

instance Functor Identity where
  fmap f (Identity x) = Identity (f x)

instance Applicative Identity where
  pure x = Identity x
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= f = f x
