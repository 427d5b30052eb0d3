-- | Unboxed vectors, as lists in a wrapper.
module Data.Vector.Unboxed (module Data.Vector.Unboxed) where

import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

class Unbox a

instance Unbox a

#expand Vector: Fit as Unbox a; Both as (Unbox a, Unbox b); Three as (Unbox a, Unbox b, Unbox c); vlen as uvlen
