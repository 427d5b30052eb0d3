-- | Orders.
module Data.Ord (module Data.Ord, Ord(..), Ordering(..)) where

{-@ reflect comparing @-}
comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)

{-@ inline clamp @-}
clamp :: Ord a => (a, a) -> a -> a
clamp (low, high) x = min high (max x low)

newtype Down a = Down {getDown :: a}

instance Eq a => Eq (Down a)
instance Show a => Show (Down a)
instance Read a => Read (Down a)
deriving instance Functor Down
deriving instance Foldable Down
deriving instance Traversable Down

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x

#expand Counting: T as Down
