-- | The monoids that both Data.Monoid and Data.Semigroup export.
module Builtin.Wrappers where

#expand Wrapper: T as Sum; unwrap as getSum

#expand Counting: T as Sum

instance Num a => Semigroup (Sum a) where
  {-@ reflect <> @-}
  Sum x <> Sum y = Sum (x + y)

instance Num a => Monoid (Sum a) where
  {-@ reflect mempty @-}
  mempty = Sum 0

#expand Wrapper: T as Product; unwrap as getProduct

#expand Counting: T as Product

instance Num a => Semigroup (Product a) where
  {-@ reflect <> @-}
  Product x <> Product y = Product (x * y)

instance Num a => Monoid (Product a) where
  {-@ reflect mempty @-}
  mempty = Product 1

#expand Wrapper: T as Dual; unwrap as getDual

instance Semigroup a => Semigroup (Dual a) where
  Dual x <> Dual y = Dual (y <> x)

instance Monoid a => Monoid (Dual a) where
  mempty = Dual mempty

newtype All = All {getAll :: Bool}

instance Eq All
instance Ord All
instance Show All
instance Read All
instance Bounded All

instance Semigroup All where
  {-@ reflect <> @-}
  All x <> All y = All (x && y)

instance Monoid All where
  {-@ reflect mempty @-}
  mempty = All True

newtype Any = Any {getAny :: Bool}

instance Eq Any
instance Ord Any
instance Show Any
instance Read Any
instance Bounded Any

instance Semigroup Any where
  {-@ reflect <> @-}
  Any x <> Any y = Any (x || y)

instance Monoid Any where
  {-@ reflect mempty @-}
  mempty = Any False

newtype Endo a = Endo {appEndo :: a -> a}

instance Semigroup (Endo a) where
  Endo f <> Endo g = Endo (\x -> f (g x))

instance Monoid (Endo a) where
  mempty = Endo id
