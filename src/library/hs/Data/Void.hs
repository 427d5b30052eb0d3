-- | The type without values.
module Data.Void (Void, absurd, vacuous) where

newtype Void = Vacant Void

instance Eq Void
instance Ord Void
instance Show Void

absurd :: Void -> a
absurd (Vacant inner) = absurd inner

vacuous :: Functor f => f Void -> f a
vacuous m = fmap absurd m
