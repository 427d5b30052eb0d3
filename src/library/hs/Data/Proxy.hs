-- | A value that stands for a type.
module Data.Proxy where

data Proxy t = Proxy

instance Eq (Proxy t)
instance Ord (Proxy t)
instance Show (Proxy t)
