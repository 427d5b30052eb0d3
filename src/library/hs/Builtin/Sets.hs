-- | The sets of the logic, and what the interpreter knows of them.
module Builtin.Sets (module Builtin.Sets, _of) where

import Builtin (Set)
import Prelude hiding (null)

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

{-@ opaque-reflect size @-}
{-@ size :: s:Set a -> {v:Nat | v == 0 <=> Set_emp s} @-}
size :: Set a -> Int

-- kept for: size
{-@ rewrite _sizeSingleton @-}
{-@ assume _sizeSingleton :: x:a
      -> {size (Set_sng x) == 1} @-}
_sizeSingleton :: a -> ()
_sizeSingleton _ = ()

-- kept for: size
{-@ rewrite _sizeUnion @-}
{-@ assume _sizeUnion :: s:Set a -> t:Set a
      -> {size (Set_cup s t) == size s + size t - size (Set_cap s t)} @-}
_sizeUnion :: Set a -> Set a -> ()
_sizeUnion _ _ = ()

-- kept for: size
{-@ rewrite _sizeDifference @-}
{-@ assume _sizeDifference :: s:Set a -> t:Set a
      -> {size (Set_dif s t) == size s - size (Set_cap s t)} @-}
_sizeDifference :: Set a -> Set a -> ()
_sizeDifference _ _ = ()

-- kept for: size
{-@ rewrite _sizeIntersection @-}
{-@ assume _sizeIntersection :: s:Set a -> t:Set a
      -> {size (Set_cap s t) == (if Set_sub s t then size s else min (size (Set_cap s t)) (size s - 1))
       && size (Set_cap s t) == (if Set_sub t s then size t else min (size (Set_cap s t)) (size t - 1))} @-}
_sizeIntersection :: Set a -> Set a -> ()
_sizeIntersection _ _ = ()

-- kept for: size
{-@ rewrite _sizeSubset @-}
{-@ assume _sizeSubset :: s:Set a -> t:Set a
      -> {Set_sub s t == (if s == t then true else Set_sub s t && size s < size t)} @-}
_sizeSubset :: Set a -> Set a -> ()
_sizeSubset _ _ = ()

-- kept for all of: size listElts
{-@ rewrite _sizeListed @-}
{-@ assume _sizeListed :: xs:[a]
      -> {size (listElts xs) == min (size (listElts xs)) (len xs)} @-}
_sizeListed :: [a] -> ()
_sizeListed _ = ()

{-@ opaque-reflect toList @-}
{-@ toList :: s:Set a -> {v:[{x:a | Set_mem x s}]<{\x y -> x < y}> | listElts v == s} @-}
toList :: Set a -> [a]

-- kept for all of: size toList
{-@ rewrite _lengthListed @-}
{-@ assume _lengthListed :: s:Set a -> {len (toList s) == size s} @-}
_lengthListed :: Set a -> ()
_lengthListed _ = ()

{-@ _of :: xs:[a] -> {v:Set a | v == listElts xs} @-}
_of :: [a] -> Set a
