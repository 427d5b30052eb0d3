-- | Finite maps, known by their types alone: refinements of keys and values carry over.
module Data.Map (module Data.Map, Map) where

import Builtin (Map, Set)
import Prelude hiding (filter, foldl, foldr, lookup, map, null)

empty :: Map k a

singleton :: k -> a -> Map k a

fromList :: Ord k => [(k, a)] -> Map k a

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a

insert :: Ord k => k -> a -> Map k a -> Map k a

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a

delete :: Ord k => k -> Map k a -> Map k a

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a

lookup :: Ord k => k -> Map k a -> Maybe a

infixl 9 !?
(!?) :: Ord k => Map k a -> k -> Maybe a

infixl 9 !
{-@ trusted (!) @-}
(!) :: Ord k => Map k a -> k -> a

findWithDefault :: Ord k => a -> k -> Map k a -> a

member, notMember :: Ord k => k -> Map k a -> Bool

null :: Map k a -> Bool

{-@ size :: Map k a -> Nat @-}
size :: Map k a -> Int

union :: Ord k => Map k a -> Map k a -> Map k a

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a

unions :: Ord k => [Map k a] -> Map k a

unionsWith :: Ord k => (a -> a -> a) -> [Map k a] -> Map k a

infixl 9 \\
difference, intersection, (\\) :: Ord k => Map k a -> Map k b -> Map k a

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c

map :: (a -> b) -> Map k a -> Map k b

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b

filter :: (a -> Bool) -> Map k a -> Map k a

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)

foldr :: (a -> b -> b) -> b -> Map k a -> b

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b

foldlWithKey :: (b -> k -> a -> b) -> b -> Map k a -> b

elems :: Map k a -> [a]

keys :: Map k a -> [k]

keysSet :: Map k a -> Set k

toList, toAscList, toDescList, assocs :: Map k a -> [(k, a)]

lookupMin, lookupMax :: Map k a -> Maybe (k, a)

{-@ trusted findMin @-}
{-@ trusted findMax @-}
findMin, findMax :: Map k a -> (k, a)

deleteMin, deleteMax :: Map k a -> Map k a

instance Functor (Map k) where
  fmap f m = map f m

instance Ord k => Semigroup (Map k a) where
  m <> n = union m n

instance Ord k => Monoid (Map k a) where
  mempty = empty
