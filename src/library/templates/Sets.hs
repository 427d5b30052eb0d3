{-@ inline toAscList, elems @-}
{-@ toAscList, elems :: s:Set a -> {v:[{x:a | Set_mem x (Open s)}]<{\x y -> x < y}> | listElts v == Open s} @-}
toAscList, elems :: Set a -> [a]
toAscList s = Core.toList (Open s)
elems s = toAscList s

{-@ assume toDescList :: s:Set a
      -> {v:[{x:a | Set_mem x (Open s)}]<{\x y -> x > y}> | listElts v == Open s && len v == len (elems s)} @-}
toDescList :: Set a -> [a]
toDescList s = reverse (elems s)

-- The elements must be in order, or else the set is broken.
{-@ partial fromAscList @-}
{-@ fromAscList :: xs:[a]<{\x y -> x <= y}> -> {v:Set a | Open v == listElts xs} @-}
fromAscList :: Eq a => [a] -> Set a
fromAscList xs = Close (Core._of xs)

{-@ partial fromDistinctAscList @-}
{-@ fromDistinctAscList :: xs:[a]<{\x y -> x < y}> -> {v:Set a | Open v == listElts xs} @-}
fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Close (Core._of xs)

{-@ inline unions @-}
unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = _unions (Foldable.toList sets)

{-@ reflect _unions @-}
_unions :: Ord a => [Set a] -> Set a
_unions [] = empty
_unions (s : rest) = union s (_unions rest)

{-@ opaque-reflect findMin, findMax @-}
{-@ assume findMin, findMax :: s:{Set a | not (Set_emp (Open s))} -> {v:a | Set_mem v (Open s)} @-}
findMin, findMax :: Set a -> a
findMin s = head (elems s)
findMax s = last (elems s)

{-@ opaque-reflect deleteMin @-}
{-@ assume deleteMin :: s:Set a -> {v:Set a | Open v == Set_dif (Open s) (Set_sng (findMin s))} @-}
deleteMin :: Set a -> Set a
deleteMin s = Close (Core._of (drop 1 (elems s)))

{-@ opaque-reflect deleteMax @-}
{-@ assume deleteMax :: s:Set a -> {v:Set a | Open v == Set_dif (Open s) (Set_sng (findMax s))} @-}
deleteMax :: Set a -> Set a
deleteMax s = Close (Core._of (drop 1 (toDescList s)))

{-@ inline minView, maxView @-}
minView, maxView :: Set a -> Maybe (a, Set a)
minView s = if null s then Nothing else Just (findMin s, deleteMin s)
maxView s = if null s then Nothing else Just (findMax s, deleteMax s)

{-@ inline deleteFindMin, deleteFindMax @-}
{-@ deleteFindMin, deleteFindMax :: {s:Set a | not (Set_emp (Open s))} -> (a, Set a) @-}
deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin s = (findMin s, deleteMin s)
deleteFindMax s = (findMax s, deleteMax s)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT at s = Foldable.find (< at) (toDescList s)
lookupLE at s = Foldable.find (<= at) (toDescList s)
lookupGT at s = Foldable.find (> at) (elems s)
lookupGE at s = Foldable.find (>= at) (elems s)

{-@ opaque-reflect _filter @-}
{-@ assume _filter :: (a -> Bool) -> s:Set a -> {v:Set a | Set_sub (Open v) (Open s)} @-}
_filter :: (a -> Bool) -> Set a -> Set a
_filter p s = Close (Core._of (List.filter p (elems s)))

-- kept for: _filter
{-@ rewrite _memberFilter @-}
{-@ assume _memberFilter :: x:a -> p:(a -> Bool) -> s:Set a
      -> {Set_mem x (Open (_filter p s)) == (if Set_mem x (Open s) then p x else false)} @-}
_memberFilter :: a -> (a -> Bool) -> Set a -> ()
_memberFilter _ _ _ = ()

{-@ inline split @-}
split :: Ord a => a -> Set a -> (Set a, Set a)
split at s = (_filter (< at) s, _filter (> at) s)

foldr, foldr', fold :: (a -> b -> b) -> b -> Set a -> b
foldr f z s = List.foldr f z (elems s)
foldr' f z s = foldr f z s
fold f z s = foldr f z s

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl f z s = List.foldl f z (elems s)
foldl' f z s = foldl f z s

instance Ord a => Semigroup (Set a) where
  {-@ inline <> @-}
  s <> t = union s t

instance Ord a => Monoid (Set a) where
  {-@ inline mempty @-}
  mempty = empty
