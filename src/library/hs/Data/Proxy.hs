-- | A value that stands for a type.
module Data.Proxy where

data Proxy t = Proxy

instance Eq (Proxy t)
instance Ord (Proxy t)
instance Show (Proxy t)
instance Read (Proxy t)
instance Enum (Proxy t)
instance Bounded (Proxy t)
deriving instance Functor Proxy
deriving instance Foldable Proxy
deriving instance Traversable Proxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf x _ = x
