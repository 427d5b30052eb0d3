-- | What the functions of these names in Builtin.Foldable become where they are used on a list.
{-# LANGUAGE ExplicitForAll, NoImplicitPrelude #-}
module Builtin.ListFolds where

import Builtin
import Builtin.List

{-@ reflect null @-}
{-@ null :: xs:[a] -> {v:Bool | v <=> len xs == 0} @-}
null :: [a] -> Bool
null [] = True
null (_ : _) = False

{-@ measure length @-}
{-@ length :: xs:[a] -> {v:Nat | v == len xs} @-}
length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

{-@ reflect foldr @-}
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

{-@ reflect foldl @-}
foldl :: forall a b. (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

{-@ reflect foldr1 @-}
{-@ foldr1 :: (a -> a -> a) -> {xs:[a] | len xs > 0} -> a @-}
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x] = x
foldr1 f (x : xs) = f x (foldr1 f xs)

{-@ reflect foldl1 @-}
{-@ foldl1 :: (a -> a -> a) -> {xs:[a] | len xs > 0} -> a @-}
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

{-@ reflect and @-}
and :: [Bool] -> Bool
and [] = True
and (x : xs) = x && and xs

{-@ reflect or @-}
or :: [Bool] -> Bool
or [] = False
or (x : xs) = x || or xs

{-@ reflect any @-}
any :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any p (x : xs) = p x || any p xs

{-@ reflect all @-}
all :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all p (x : xs) = p x && all p xs

{-@ reflect sum @-}
{-@ sum :: forall <each :: a -> Bool, whole :: [a] -> a -> Bool>.
      {none :: {v:[a] | len v == 0} |- {v:a | v == 0} <: a<whole none>}
      {x :: a<each>, xs :: [a], y :: a<whole xs>, all :: {v:[a] | v == (x : xs)} |- {v:a | v == x + y} <: a<whole all>}
      Num a => xs:[a<each>] -> a<whole xs> @-}
sum :: Num a => [a] -> a
sum [] = 0
sum (x : xs) = x + sum xs

{-@ reflect product @-}
{-@ product :: forall <each :: a -> Bool, whole :: [a] -> a -> Bool>.
      {none :: {v:[a] | len v == 0} |- {v:a | v == 1} <: a<whole none>}
      {x :: a<each>, xs :: [a], y :: a<whole xs>, all :: {v:[a] | v == (x : xs)} |- {v:a | v == x * y} <: a<whole all>}
      Num a => xs:[a<each>] -> a<whole xs> @-}
product :: Num a => [a] -> a
product [] = 1
product (x : xs) = x * product xs

{-@ reflect maximum @-}
{-@ maximum :: Ord a => {xs:[a] | len xs > 0} -> a @-}
maximum :: Ord a => [a] -> a
maximum [x] = x
maximum (x : xs) = max x (maximum xs)

{-@ reflect minimum @-}
{-@ minimum :: Ord a => {xs:[a] | len xs > 0} -> a @-}
minimum :: Ord a => [a] -> a
minimum [x] = x
minimum (x : xs) = min x (minimum xs)

{-@ reflect concat @-}
{-@ concat :: forall <each :: [a] -> Bool, whole :: [[a]] -> [a] -> Bool>.
      {none :: {v:[[a]] | len v == 0} |- {v:[a] | len v == 0} <: {v:[a] | whole none v}}
      {x :: {v:[a] | each v}, xs :: [[a]], y :: {v:[a] | whole xs v}, all :: {v:[[a]] | v == (x : xs)}
        |- {v:[a] | len v == len x + len y} <: {v:[a] | whole all v}}
      xs:[{v:[a] | each v}] -> {v:[a] | whole xs v} @-}
concat :: [[a]] -> [a]
concat [] = []
concat (xs : xss) = xs ++ concat xss

{-@ reflect concatMap @-}
concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

infix 4 `elem`
{-@ reflect elem @-}
elem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = x == y || elem x ys

infix 4 `notElem`
{-@ reflect notElem @-}
notElem :: Eq a => a -> [a] -> Bool
notElem x ys = not (elem x ys)

{-@ reflect foldl' @-}
foldl' :: forall a b. (b -> a -> b) -> b -> [a] -> b
foldl' _ z [] = z
foldl' f z (x : xs) = foldl' f (f z x) xs

{-@ reflect find @-}
{-@ find :: p:(a -> Bool) -> [a] -> Maybe {x:a | p x} @-}
find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

{-@ reflect maximumBy @-}
{-@ maximumBy :: (a -> a -> Ordering) -> {xs:[a] | len xs > 0} -> a @-}
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order xs = foldl1 (\x y -> if order x y == GT then x else y) xs

{-@ reflect minimumBy @-}
{-@ minimumBy :: (a -> a -> Ordering) -> {xs:[a] | len xs > 0} -> a @-}
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order xs = foldl1 (\x y -> if order x y == GT then y else x) xs

{-@ reflect mapAccumL @-}
{-@ mapAccumL :: (s -> a -> (s, b)) -> s -> xs:[a] -> (s, {v:[b] | len v == len xs}) @-}
mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (t, y) = f s x; (u, ys) = mapAccumL f t xs } in (u, y : ys)

{-@ reflect mapAccumR @-}
{-@ mapAccumR :: (s -> a -> (s, b)) -> s -> xs:[a] -> (s, {v:[b] | len v == len xs}) @-}
mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ s [] = (s, [])
mapAccumR f s (x : xs) = let { (t, ys) = mapAccumR f s xs; (u, y) = f t x } in (u, y : ys)

{-@ inline toList @-}
{-@ toList :: xs:[a] -> {v:[a] | v == xs} @-}
toList :: [a] -> [a]
toList xs = xs

{-@ traverse :: Applicative f => (a -> f b) -> xs:[a] -> f {v:[b] | len v == len xs} @-}
traverse :: Applicative f => (a -> f b) -> [a] -> f [b]
traverse _ [] = pure []
traverse f (x : xs) = liftA2 (\y ys -> y : ys) (f x) (traverse f xs)

{-@ for :: Applicative f => xs:[a] -> (a -> f b) -> f {v:[b] | len v == len xs} @-}
for :: Applicative f => [a] -> (a -> f b) -> f [b]
for xs f = traverse f xs

{-@ sequenceA :: Applicative f => ms:[f a] -> f {v:[a] | len v == len ms} @-}
sequenceA :: Applicative f => [f a] -> f [a]
sequenceA ms = traverse (\m -> m) ms

{-@ mapM :: Monad m => (a -> m b) -> xs:[a] -> m {v:[b] | len v == len xs} @-}
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f xs = traverse f xs

{-@ forM :: Monad m => xs:[a] -> (a -> m b) -> m {v:[b] | len v == len xs} @-}
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = traverse f xs

{-@ sequence :: Monad m => ms:[m a] -> m {v:[a] | len v == len ms} @-}
sequence :: Monad m => [m a] -> m [a]
sequence ms = traverse (\m -> m) ms
