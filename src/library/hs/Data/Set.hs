-- | Finite sets, which are the sets of the logic.
module Data.Set (module Data.Set, Set) where

import Builtin (Set)
import Prelude hiding (filter, foldl, foldr, map, null)

{-@ primitive empty SetEmpty @-}
empty :: Set a

{-@ primitive singleton SetSingleton @-}
singleton :: a -> Set a

{-@ primitive union SetUnion @-}
union :: Ord a => Set a -> Set a -> Set a

{-@ primitive intersection SetIntersection @-}
intersection :: Ord a => Set a -> Set a -> Set a

{-@ primitive difference SetDifference @-}
difference :: Ord a => Set a -> Set a -> Set a

{-@ primitive member SetMember @-}
member :: Ord a => a -> Set a -> Bool

{-@ primitive isSubsetOf SetSubset @-}
isSubsetOf :: Ord a => Set a -> Set a -> Bool

infixl 9 \\
{-@ inline (\\) @-}
(\\) :: Ord a => Set a -> Set a -> Set a
s \\ t = difference s t

{-@ inline insert @-}
insert :: Ord a => a -> Set a -> Set a
insert x s = union (singleton x) s

{-@ inline delete @-}
delete :: Ord a => a -> Set a -> Set a
delete x s = difference s (singleton x)

{-@ inline notMember @-}
notMember :: Ord a => a -> Set a -> Bool
notMember x s = not (member x s)

{-@ inline null @-}
null :: Set a -> Bool
null s = _same s empty

{-@ primitive _same Eq @-}
_same :: Set a -> Set a -> Bool

{-@ inline disjoint @-}
disjoint :: Ord a => Set a -> Set a -> Bool
disjoint s t = null (intersection s t)

{-@ inline isProperSubsetOf @-}
isProperSubsetOf :: Ord a => Set a -> Set a -> Bool
isProperSubsetOf s t = isSubsetOf s t && s /= t

{-@ measure fromList @-}
{-@ fromList :: Ord a => xs:[a] -> {v:Set a | v == listElts xs} @-}
fromList :: Ord a => [a] -> Set a
fromList [] = empty
fromList (x : xs) = insert x (fromList xs)

{-@ reflect unions @-}
unions :: Ord a => [Set a] -> Set a
unions [] = empty
unions (s : rest) = union s (unions rest)

{-@ opaque-reflect size @-}
{-@ size :: s:Set a -> {v:Nat | v == 0 <=> Set_emp s} @-}
size :: Set a -> Int

{-@ toList, toAscList, toDescList, elems :: s:Set a -> {v:[a] | listElts v == s} @-}
toList, toAscList, toDescList, elems :: Set a -> [a]

{-@ findMin, findMax :: s:{Set a | not (Set_emp s)} -> {v:a | Set_mem v s} @-}
findMin, findMax :: Set a -> a

{-@ deleteMin, deleteMax :: s:Set a -> {v:Set a | Set_sub v s} @-}
deleteMin, deleteMax :: Set a -> Set a

{-@ filter :: (a -> Bool) -> s:Set a -> {v:Set a | Set_sub v s} @-}
filter :: (a -> Bool) -> Set a -> Set a

lookupMin, lookupMax :: Set a -> Maybe a

minView, maxView :: Set a -> Maybe (a, Set a)

partition :: (a -> Bool) -> Set a -> (Set a, Set a)

map :: Ord b => (a -> b) -> Set a -> Set b

foldr, fold :: (a -> b -> b) -> b -> Set a -> b

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b

instance Ord a => Semigroup (Set a) where
  s <> t = union s t

instance Ord a => Monoid (Set a) where
  mempty = empty
