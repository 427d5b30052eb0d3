-- | Immutable arrays, as their bounds and a list.
module Data.Array (module Data.Array, module Data.Ix) where

import Data.Ix

{-@ data Array i e = Model {_bounds :: (i, i), _cells :: {v:[e] | len v == rangeSize _bounds}} @-}
data Array i e = Model (i, i) [e]

instance (Ix i, Eq e) => Eq (Array i e)
instance (Ix i, Ord e) => Ord (Array i e)
instance (Ix i, Show i, Show e) => Show (Array i e)
deriving instance Foldable (Array i)
deriving instance Traversable (Array i)

instance Functor (Array i) where
  {-@ assume fmap :: (a -> b) -> s:Array i a -> {v:Array i b | bounds v == bounds s} @-}
  fmap f (Model limits cells) = Model limits (map f cells)

{-@ measure bounds @-}
bounds :: Array i e -> (i, i)
bounds (Model limits _) = limits

{-@ assume elems :: s:Array i e -> {v:[e] | len v == rangeSize (bounds s)} @-}
elems :: Array i e -> [e]
elems (Model _ cells) = cells

{-@ indices :: s:Array i e -> {v:[{i:i | inRange (bounds s) i}] | len v == rangeSize (bounds s)} @-}
indices :: Ix i => Array i e -> [i]
indices s = range (bounds s)

{-@ assocs :: s:Array i e -> {v:[({i:i | inRange (bounds s) i}, e)] | len v == rangeSize (bounds s)} @-}
assocs :: Ix i => Array i e -> [(i, e)]
assocs s = zip (indices s) (elems s)

infixl 9 !
{-@ opaque-reflect (!) @-}
{-@ (!) :: s:Array i e -> {i:i | inRange (bounds s) i} -> e @-}
(!) :: Ix i => Array i e -> i -> e
s ! i = elems s !! index (bounds s) i

-- A cell that the list does not reach is undefined.
{-@ partial listArray @-}
{-@ assume listArray :: b:(i, i) -> {cells:[e] | len cells >= rangeSize b} -> {v:Array i e | bounds v == b} @-}
listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits cells = Model limits (take (rangeSize limits) (cells ++ repeat (error "the cell is undefined")))

-- So is a cell that no entry names.
{-@ trusted array @-}
{-@ assume array :: b:(i, i) -> [({i:i | inRange b i}, e)] -> {v:Array i e | bounds v == b} @-}
array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits entries = listArray limits [] // entries

infixl 9 //
{-@ (//) :: s:Array i e -> [({i:i | inRange (bounds s) i}, e)] -> {v:Array i e | bounds v == bounds s} @-}
(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
s // entries = accum (\_ new -> new) s entries

{-@ assume accum :: (e -> a -> e) -> s:Array i e -> [({i:i | inRange (bounds s) i}, a)] -> {v:Array i e | bounds v == bounds s} @-}
accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f (Model limits cells) entries = Model limits (foldl change cells entries)
  where change old (i, x) = let n = index limits i in take n old ++ f (old !! n) x : drop (n + 1) old

{-@ accumArray :: (e -> a -> e) -> e -> b:(i, i) -> [({i:i | inRange b i}, a)] -> {v:Array i e | bounds v == b} @-}
accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f z limits entries = accum f (listArray limits (replicate (rangeSize limits) z)) entries
