-- | The type without values.
module Data.Void where

data Void

instance Eq Void
instance Ord Void
instance Show Void

absurd :: Void -> a
