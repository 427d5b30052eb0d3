-- | Finite sets of Int.
module Data.IntSet (module Data.IntSet, IntSet, Key) where

import Builtin.IntSet
import qualified Builtin.Sets as Core
import qualified Data.Foldable as Foldable
import Prelude hiding (filter, foldl, foldr, map, null)
import qualified Prelude as List

{-@ inline empty @-}
empty :: IntSet
empty = intSetOf Core.empty

{-@ inline singleton @-}
singleton :: Key -> IntSet
singleton x = intSetOf (Core.singleton x)

{-@ inline fromList @-}
fromList :: [Key] -> IntSet
fromList xs = intSetOf (Core.fromList xs)

{-@ inline toList @-}
{-@ toList :: s:IntSet -> [{x:Key | member x s}]<{\x y -> x < y}> @-}
toList :: IntSet -> [Key]
toList s = elems s

{-@ inline null @-}
null :: IntSet -> Bool
null s = Core.null (intsOf s)

{-@ inline size @-}
size :: IntSet -> Int
size s = Core.size (intsOf s)

{-@ inline member, notMember @-}
member, notMember :: Key -> IntSet -> Bool
member x s = Core.member x (intsOf s)
notMember x s = not (member x s)

{-@ inline insert, delete @-}
insert, delete :: Key -> IntSet -> IntSet
insert x s = union (singleton x) s
delete x s = difference s (singleton x)

infixl 9 \\
{-@ inline union, intersection, difference, (\\) @-}
union, intersection, difference, (\\) :: IntSet -> IntSet -> IntSet
union s t = intSetOf (Core.union (intsOf s) (intsOf t))
intersection s t = intSetOf (Core.intersection (intsOf s) (intsOf t))
difference s t = intSetOf (Core.difference (intsOf s) (intsOf t))
s \\ t = difference s t

{-@ inline isSubsetOf, isProperSubsetOf, disjoint @-}
isSubsetOf, isProperSubsetOf, disjoint :: IntSet -> IntSet -> Bool
isSubsetOf s t = Core.isSubsetOf (intsOf s) (intsOf t)
isProperSubsetOf s t = Core.isProperSubsetOf (intsOf s) (intsOf t)
disjoint s t = Core.disjoint (intsOf s) (intsOf t)

#expand Sets: (Set a) as IntSet; Set a as IntSet; (Foldable t, Ord a) as Foldable t; Ord a => as; Eq a => as; a as Key; Open as intsOf; Close as intSetOf

{-@ inline filter @-}
filter :: (Key -> Bool) -> IntSet -> IntSet
filter p s = _filter p s

{-@ inline partition @-}
partition :: (Key -> Bool) -> IntSet -> (IntSet, IntSet)
partition p s = (_filter p s, difference s (_filter p s))

map :: (Key -> Key) -> IntSet -> IntSet
map f s = fromList (List.map f (elems s))
