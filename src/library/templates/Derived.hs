instance Eq a => Eq (Self a)
instance Ord a => Ord (Self a)
instance Show a => Show (Self a)
instance Read a => Read (Self a)
deriving instance Functor Self
deriving instance Foldable Self
deriving instance Traversable Self
