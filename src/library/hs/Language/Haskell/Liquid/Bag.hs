-- | Finite multisets, which are the bags of the logic.
-- GHC builds them from lists. Here the type and its primitives are the logic's own.
{-# LANGUAGE CPP #-}
module Language.Haskell.Liquid.Bag
  ( Bag, empty, put, get, fromList, union, unionMax, interMin, sub, bagSize, thm_emp, thm_size
  ) where

#ifdef __LHFLUID__
import Builtin (Bag)
#else
import Data.List (sort, (\\))
#endif

#ifdef __LHFLUID__

{-@ primitive empty BagEmpty @-}
empty :: Bag a

{-@ primitive copies BagSingleton @-}
copies :: a -> Int -> Bag a

{-@ primitive count BagCount @-}
count :: Bag a -> a -> Int

{-@ primitive union BagUnion @-}
union :: Ord a => Bag a -> Bag a -> Bag a

{-@ primitive unionMax BagUnionMax @-}
unionMax :: Ord a => Bag a -> Bag a -> Bag a

{-@ primitive interMin BagInterMin @-}
interMin :: Ord a => Bag a -> Bag a -> Bag a

{-@ primitive sub BagSubset @-}
sub :: Ord a => Bag a -> Bag a -> Bool

{-@ opaque-reflect bagSize @-}
{-@ bagSize :: Bag a -> Nat @-}
bagSize :: Bag a -> Int

#else

-- The elements are in order.
newtype Bag a = Bag [a] deriving (Eq, Show)

empty :: Bag a
empty = Bag []

copies :: a -> Int -> Bag a
copies x n = Bag (replicate n x)

count :: Eq a => Bag a -> a -> Int
count (Bag xs) x = length (filter (== x) xs)

union, unionMax, interMin :: Ord a => Bag a -> Bag a -> Bag a
union (Bag xs) (Bag ys) = Bag (sort (xs ++ ys))
unionMax (Bag xs) (Bag ys) = Bag (sort (xs ++ (ys \\ xs)))
interMin (Bag xs) (Bag ys) = Bag (xs \\ (xs \\ ys))

sub :: Ord a => Bag a -> Bag a -> Bool
sub (Bag xs) (Bag ys) = null (xs \\ ys)

bagSize :: Bag a -> Int
bagSize (Bag xs) = length xs

#endif

{-@ inline put @-}
put :: Ord a => a -> Bag a -> Bag a
put x b = union b (copies x 1)

{-@ inline get @-}
get :: Ord a => a -> Bag a -> Int
get x b = count b x

{-@ measure fromList @-}
fromList :: Ord a => [a] -> Bag a
fromList [] = empty
fromList (x : xs) = put x (fromList xs)

{-@ assume thm_emp :: Ord a => x:a -> b:Bag a -> {empty /= put x b} @-}
thm_emp :: Ord a => a -> Bag a -> ()
thm_emp _ _ = ()

{-@ assume thm_size :: Ord a => xs:[a] -> {bagSize (fromList xs) == len xs} @-}
thm_size :: Ord a => [a] -> ()
thm_size _ = ()
