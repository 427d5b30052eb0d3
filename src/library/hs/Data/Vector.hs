-- | Boxed vectors, as lists in a wrapper.
module Data.Vector (module Data.Vector) where

import qualified Data.Foldable as Class
import Prelude (Applicative, Monad, Traversable)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Vector: Fit => as; (Fit, Ord a) as Ord a; (Fit, Eq a) as Eq a; (Fit, Num a) as Num a; Both => as; Three => as

instance Functor Vector where
  {-@ inline fmap @-}
  fmap f s = map f s

deriving instance Class.Foldable Vector
deriving instance Traversable Vector
instance Applicative Vector
instance Monad Vector
