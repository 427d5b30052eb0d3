-- | Monoids.
module Data.Monoid (module Data.Monoid, Semigroup(..), Monoid(..)) where

newtype Sum a = Sum {getSum :: a}

instance Eq a => Eq (Sum a)
instance Ord a => Ord (Sum a)
instance Show a => Show (Sum a)

instance Num a => Semigroup (Sum a) where
  Sum x <> Sum y = Sum (x + y)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0

newtype Product a = Product {getProduct :: a}

instance Eq a => Eq (Product a)
instance Ord a => Ord (Product a)
instance Show a => Show (Product a)

instance Num a => Semigroup (Product a) where
  Product x <> Product y = Product (x * y)

instance Num a => Monoid (Product a) where
  mempty = Product 1

newtype All = All {getAll :: Bool}

instance Eq All
instance Ord All
instance Show All

instance Semigroup All where
  All x <> All y = All (x && y)

instance Monoid All where
  mempty = All True

newtype Any = Any {getAny :: Bool}

instance Eq Any
instance Ord Any
instance Show Any

instance Semigroup Any where
  Any x <> Any y = Any (x || y)

instance Monoid Any where
  mempty = Any False

newtype First a = First {getFirst :: Maybe a}

instance Eq a => Eq (First a)
instance Ord a => Ord (First a)
instance Show a => Show (First a)

instance Semigroup (First a) where
  First x <> First y = First (maybe y Just x)

instance Monoid (First a) where
  mempty = First Nothing

newtype Last a = Last {getLast :: Maybe a}

instance Eq a => Eq (Last a)
instance Ord a => Ord (Last a)
instance Show a => Show (Last a)

instance Semigroup (Last a) where
  Last x <> Last y = Last (maybe x Just y)

instance Monoid (Last a) where
  mempty = Last Nothing

newtype Endo a = Endo {appEndo :: a -> a}

instance Semigroup (Endo a) where
  Endo f <> Endo g = Endo (\x -> f (g x))

instance Monoid (Endo a) where
  mempty = Endo id
