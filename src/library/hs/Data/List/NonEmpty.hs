-- | Lists with at least one element.
module Data.List.NonEmpty (module Data.List.NonEmpty, NonEmpty(..)) where

import Builtin (NonEmpty(..))
import qualified Data.Foldable as Foldable
import qualified Data.List as List
import Prelude (Bool, Eq(..), Foldable, Functor(..), Int, Maybe(..), Num(..), Ord(..), Ordering, Semigroup(..), error)

{-@ inline toList @-}
{-@ toList :: s:NonEmpty a -> {v:[a] | len v == length s} @-}
toList :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs

{-@ reflect fromList @-}
{-@ fromList :: xs:{[a] | len xs > 0} -> {v:NonEmpty a | length v == len xs} @-}
fromList :: [a] -> NonEmpty a
fromList (x : xs) = x :| xs
fromList [] = error "the list is empty"

{-@ inline nonEmpty @-}
nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : xs) = Just (x :| xs)

{-@ measure length @-}
{-@ length :: NonEmpty a -> {v:Int | v > 0} @-}
length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

{-@ inline singleton @-}
singleton :: a -> NonEmpty a
singleton x = x :| []

infixr 5 <|
{-@ inline (<|), cons @-}
(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| s = x :| toList s
cons x s = x <| s

{-@ inline uncons @-}
uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

{-@ inline head, last @-}
head, last :: NonEmpty a -> a
head (x :| _) = x
last s = List.last (toList s)

{-@ inline tail, init @-}
tail, init :: NonEmpty a -> [a]
tail (_ :| xs) = xs
init s = List.init (toList s)

infixl 9 !!
{-@ reflect (!!) @-}
{-@ (!!) :: s:NonEmpty a -> {i:Nat | i < length s} -> a @-}
(!!) :: NonEmpty a -> Int -> a
s !! i = toList s List.!! i

{-@ inline map @-}
map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f s = fmap f s

{-@ inline append @-}
append :: NonEmpty a -> NonEmpty a -> NonEmpty a
append s t = s <> t

{-@ inline appendList @-}
appendList :: NonEmpty a -> [a] -> NonEmpty a
appendList (x :| xs) ys = x :| (xs List.++ ys)

{-@ inline prependList @-}
prependList :: [a] -> NonEmpty a -> NonEmpty a
prependList xs s = fromList (xs List.++ toList s)

{-@ inline reverse @-}
reverse :: NonEmpty a -> NonEmpty a
reverse s = fromList (List.reverse (toList s))

{-@ inline sort @-}
sort :: Ord a => NonEmpty a -> NonEmpty a
sort s = fromList (List.sort (toList s))

{-@ sortBy :: (a -> a -> Ordering) -> s:NonEmpty a -> {v:NonEmpty a | length v == length s} @-}
sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy order s = fromList (List.sortBy order (toList s))

{-@ sortWith :: (a -> b) -> s:NonEmpty a -> {v:NonEmpty a | length v == length s} @-}
sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith key s = fromList (List.sortOn key (toList s))

{-@ inline insert @-}
insert :: (Foldable f, Ord a) => a -> f a -> NonEmpty a
insert x t = fromList (List.insert x (Foldable.toList t))

nub :: Eq a => NonEmpty a -> NonEmpty a
nub (x :| xs) = x :| List.filter (x /=) (List.nub xs)

{-@ inline take, drop @-}
take, drop :: Int -> NonEmpty a -> [a]
take n s = List.take n (toList s)
drop n s = List.drop n (toList s)

{-@ inline splitAt @-}
splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt n s = List.splitAt n (toList s)

{-@ inline filter, takeWhile @-}
{-@ filter, takeWhile :: p:(a -> Bool) -> NonEmpty a -> [{x:a | p x}] @-}
filter, takeWhile :: (a -> Bool) -> NonEmpty a -> [a]
filter p s = List.filter p (toList s)
takeWhile p s = List.takeWhile p (toList s)

{-@ inline dropWhile @-}
dropWhile :: (a -> Bool) -> NonEmpty a -> [a]
dropWhile p s = List.dropWhile p (toList s)

{-@ inline zipWith @-}
zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

{-@ inline zip @-}
zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip s t = zipWith (,) s t

scanl :: Foldable f => (b -> a -> b) -> b -> f a -> NonEmpty b
scanl f z t = fromList (List.scanl f z (Foldable.toList t))

groupBy :: Foldable f => (a -> a -> Bool) -> f a -> [NonEmpty a]
groupBy same t = List.map fromList (List.groupBy same (Foldable.toList t))

group :: (Foldable f, Eq a) => f a -> [NonEmpty a]
group t = groupBy (==) t

groupWith :: (Foldable f, Eq b) => (a -> b) -> f a -> [NonEmpty a]
groupWith key t = groupBy (\x y -> key x == key y) t
