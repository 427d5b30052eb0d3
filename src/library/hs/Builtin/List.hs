-- | The Prelude's functions that are for lists alone.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.List (module Builtin.List, head, tail) where

import Builtin

{-@ reflect map @-}
{-@ map :: (a -> b) -> xs:[a] -> {v:[b] | len v == len xs} @-}
map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

infixr 5 ++
{-@ reflect (++) @-}
{-@ (++) :: xs:[a] -> ys:[a] -> {v:[a] | len v == len xs + len ys} @-}
(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

{-@ reflect filter @-}
{-@ filter :: p:(a -> Bool) -> xs:[a] -> {v:[{x:a | p x}] | len v <= len xs} @-}
filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

{-@ reflect last @-}
{-@ last :: {xs:[a] | len xs > 0} -> a @-}
last :: [a] -> a
last [x] = x
last (_ : xs) = last xs

{-@ reflect init @-}
{-@ init :: xs:{[a] | len xs > 0} -> {v:[a] | len v == len xs - 1} @-}
init :: [a] -> [a]
init [_] = []
init (x : xs) = x : init xs

infixl 9 !!
{-@ reflect (!!) @-}
{-@ (!!) :: xs:[a] -> {i:Nat | i < len xs} -> a @-}
(!!) :: [a] -> Int -> a
(x : xs) !! i = if i == 0 then x else xs !! (i - 1)

{-@ reflect reverse @-}
{-@ reverse :: xs:[a] -> {v:[a] | len v == len xs} @-}
reverse :: [a] -> [a]
reverse [] = []
reverse (x : xs) = reverse xs ++ [x]

{-@ reflect scanl @-}
{-@ scanl :: (b -> a -> b) -> b -> xs:[a] -> {v:[b] | len v == len xs + 1} @-}
scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of
  [] -> []
  y : ys -> scanl f (f z y) ys

{-@ reflect scanl1 @-}
{-@ scanl1 :: (a -> a -> a) -> xs:[a] -> {v:[a] | len v == len xs} @-}
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs

{-@ reflect scanr @-}
{-@ scanr :: (a -> b -> b) -> b -> xs:[a] -> {v:[b] | len v == len xs + 1} @-}
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = let rest = scanr f z xs in f x (head rest) : rest

{-@ reflect scanr1 @-}
{-@ scanr1 :: (a -> a -> a) -> xs:[a] -> {v:[a] | len v == len xs} @-}
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = let rest = scanr1 f xs in f x (head rest) : rest

{-@ lazy iterate @-}
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

{-@ lazy repeat @-}
repeat :: a -> [a]
repeat x = x : repeat x

{-@ lazy cycle @-}
{-@ cycle :: {xs:[a] | len xs > 0} -> [a] @-}
cycle :: [a] -> [a]
cycle xs = xs ++ cycle xs

{-@ reflect replicate @-}
{-@ replicate :: n:Int -> x:a -> {v:[{y:a | y == x}] | len v == (if n < 0 then 0 else n)} @-}
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

{-@ reflect take @-}
{-@ take :: n:Int -> xs:[a] -> {v:[a] | len v == (if n < 0 then 0 else if len xs < n then len xs else n)} @-}
take :: Int -> [a] -> [a]
take n _ | n <= 0 = []
take _ [] = []
take n (x : xs) = x : take (n - 1) xs

{-@ reflect drop @-}
{-@ drop :: n:Int -> xs:[a] -> {v:[a] | len v == (if n < 0 then len xs else if len xs < n then 0 else len xs - n)} @-}
drop :: Int -> [a] -> [a]
drop _ [] = []
drop n (x : xs) = if n <= 0 then x : xs else drop (n - 1) xs

{-@ reflect splitAt @-}
{-@ splitAt :: n:Int -> xs:[a]
      -> {v:([a], [a]) | len (fst v) == (if n < 0 then 0 else if len xs < n then len xs else n)
                      && len (snd v) == len xs - len (fst v)} @-}
splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = (take n xs, drop n xs)

{-@ reflect takeWhile @-}
{-@ takeWhile :: p:(a -> Bool) -> xs:[a] -> {v:[{x:a | p x}] | len v <= len xs} @-}
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

{-@ reflect dropWhile @-}
{-@ dropWhile :: p:(a -> Bool) -> xs:[a] -> {v:[a] | len v <= len xs && (len v > 0 => not (p (head v)))} @-}
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs

{-@ reflect span @-}
{-@ span :: p:(a -> Bool) -> xs:[a] -> {v:([{x:a | p x}], [a]) | len (fst v) + len (snd v) == len xs} @-}
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x : xs) = if p x then let (ys, zs) = span p xs in (x : ys, zs) else ([], x : xs)

{-@ reflect break @-}
{-@ break :: p:(a -> Bool) -> xs:[a] -> {v:([{x:a | not (p x)}], [a]) | len (fst v) + len (snd v) == len xs} @-}
break :: (a -> Bool) -> [a] -> ([a], [a])
break _ [] = ([], [])
break p (x : xs) = if p x then ([], x : xs) else let (ys, zs) = break p xs in (x : ys, zs)

{-@ reflect lookup @-}
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((x, y) : rest) = if key == x then Just y else lookup key rest

-- kept for: ParallelListComp
{-@ reflect zip @-}
{-@ zip :: xs:[a] -> ys:[b] -> {v:[(a, b)] | Min (len v) (len xs) (len ys)} @-}
zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

{-@ reflect zipWith @-}
{-@ zipWith :: (a -> b -> c) -> xs:[a] -> ys:[b] -> {v:[c] | Min (len v) (len xs) (len ys)} @-}
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

{-@ reflect zip3 @-}
{-@ zip3 :: xs:[a] -> ys:[b] -> zs:[c] -> {v:[(a, b, c)] | len v == min (len xs) (min (len ys) (len zs))} @-}
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs
zip3 _ _ _ = []

{-@ reflect zipWith3 @-}
{-@ zipWith3 :: (a -> b -> c -> d) -> xs:[a] -> ys:[b] -> zs:[c]
      -> {v:[d] | len v == min (len xs) (min (len ys) (len zs))} @-}
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

{-@ reflect unzip @-}
{-@ unzip :: ps:[(a, b)] -> {v:([a], [b]) | len (fst v) == len ps && len (snd v) == len ps} @-}
unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

{-@ reflect unzip3 @-}
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)
