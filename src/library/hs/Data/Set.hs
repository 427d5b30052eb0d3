-- | Finite sets, which are the sets of the logic.
module Data.Set (module Builtin.Sets, module Data.Set, Set) where

import Builtin (Set)
import Builtin.Sets
import qualified Builtin.Sets as Core
import qualified Data.Foldable as Foldable
import Prelude hiding (filter, foldl, foldr, map, null)
import qualified Prelude as List

#expand Sets: Open as; Close as

{-@ inline lookupMin, lookupMax @-}
lookupMin, lookupMax :: Set a -> Maybe a
lookupMin s = if null s then Nothing else Just (findMin s)
lookupMax s = if null s then Nothing else Just (findMax s)

{-@ inline filter @-}
{-@ assume filter :: p:(a -> Bool) -> s:Set a -> {v:Set {x:a | p x} | Set_sub v s} @-}
filter :: (a -> Bool) -> Set a -> Set a
filter p s = _filter p s

{-@ inline partition @-}
{-@ assume partition :: p:(a -> Bool) -> Set a -> (Set {x:a | p x}, Set {x:a | not (p x)}) @-}
partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition p s = (_filter p s, _without s (_filter p s))

{-@ primitive _without SetDifference @-}
_without :: Set a -> Set a -> Set a

{-@ assume map :: (a -> b) -> s:Set a -> {v:Set b | len (elems v) <= len (elems s) && (Set_emp v <=> Set_emp s)} @-}
map :: Ord b => (a -> b) -> Set a -> Set b
map f s = _of (List.map f (elems s))

{-@ assume elemAt :: i:Nat -> s:{Set a | i < size s} -> {v:a | Set_mem v s} @-}
elemAt :: Int -> Set a -> a
elemAt i s = elems s !! i

instance Foldable Set where
  foldr f z s = List.foldr f z (elems s)
  toList s = elems s
  {-@ inline length @-}
  length s = size s
  {-@ inline null @-}
  null s = Core.null s
  {-@ inline elem @-}
  elem x s = _has x s

{-@ primitive _has SetMember @-}
_has :: a -> Set a -> Bool
