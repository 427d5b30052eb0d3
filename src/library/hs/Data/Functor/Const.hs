-- | The functor that holds nothing.
module Data.Functor.Const where

newtype Const a b = Const {getConst :: a}

instance Eq a => Eq (Const a b)
instance Ord a => Ord (Const a b)
instance Show a => Show (Const a b)
instance Read a => Read (Const a b)
instance Bounded a => Bounded (Const a b)
deriving instance Functor (Const a)
deriving instance Foldable (Const a)
deriving instance Traversable (Const a)

instance Monoid m => Applicative (Const m) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)

instance Semigroup a => Semigroup (Const a b) where
  Const x <> Const y = Const (x <> y)

instance Monoid a => Monoid (Const a b) where
  mempty = Const mempty
