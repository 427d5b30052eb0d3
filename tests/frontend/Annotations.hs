{-# LANGUAGE GADTs, RankNTypes #-}
-- | Annotations that must reach a well-typed core.
module Annotations where

import Prelude hiding (length, (++))
import qualified Data.Set as S
import Data.Text (Text, pack)
import qualified Data.Text as T

{-@ type Above N = {n:Int | n > N} @-}
{-@ type Sized a N = {v:[a] | len v = N} @-}
{-@ type Matrix a R C = Sized (Sized a C) R @-}
{-@ predicate Between L V H = L <= V && V < H @-}
{-@ type Sorted a = [a]<{\x y -> x <= y}> @-}

{-@ bigger :: n:Int -> Above {n + 1} @-}
bigger :: Int -> Int
bigger n = n + 2

{-@ rows :: r:Nat -> c:Nat -> Matrix b r c -> {v:_ | Between 0 v (r + 1)} @-}
rows :: Int -> Int -> [[a]] -> Int
rows r _ _ = r

type Table k = [(k, Int)]

{-@ total :: Table Nat -> (n::Int, {m:Integer | m >= n}, Sorted Nat) @-}
total :: Table Int -> (Int, Integer, [Int])
total _ = (0, 0, [])

{-@ half :: n:Int -> {v:Double | 2 * v == n && v < n + 0.5} @-}
half :: Int -> Double
half n = fromIntegral n / 2

{-@ own :: n:{v:Int | n > 0} -> {v:[Char] | v == "a" || v == ['b'] || (v, n) /= ([], -1)} @-}
own :: Int -> String
own _ = "a"

{-@ infixr 5 ++ @-}
{-@ reflect ++ @-}
(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

{-@ measure length @-}
length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

{-@ lemma :: x:_ -> xs:_ -> { length (x : xs ++ xs ++ []) > 0 && S.member x (S.singleton x) && (\y -> y) x == x } @-}
lemma :: a -> [a] -> ()
lemma _ _ = ()

{-@ narrowed :: Nat -> Nat @-}
narrowed x = x + 1

{-@ data Heap [depth] a <p :: a -> a -> Bool> = Leaf | Node {top :: a, below :: [Heap <p> (a<p top>)]} @-}
data Heap a = Leaf | Node a [Heap a]

{-@ measure depth :: Heap a -> Nat @-}

{-@ measure keys :: Heap a -> S.Set a
      keys Leaf = {v | Set_emp v}
      keys (Node x hs) = {v | Set_mem x v} @-}

{-@ invariant {v:Heap a | depth v >= 0} @-}
{-@ qualif Top(v:a, h:Heap a): v <= top h @-}

{-@ compose :: forall <p :: b -> c -> Bool, q :: a -> b -> Bool, r :: a -> c -> Bool>.
      {x::a, w::b<q x> |- c<p w> <: c<r x>}
      (y:b -> c<p y>) -> (z:a -> b<q z>) -> x:a -> c<r x> @-}
compose :: (b -> c) -> (a -> b) -> a -> c
compose f g x = f (g x)

{-@ bound Step (p :: Int -> Bool) = \x y -> p x => y == x + 1 => p y @-}
{-@ step :: forall <p :: Int -> Bool>. (Step p) => Int<p> -> Int<p> @-}
step :: Int -> Int
step x = x + 1

{-@ upTo :: n:Nat -> Sized Int n @-}
upTo :: Int -> [Int]
upTo n = go 0
  where
    {-@ go :: i:{Nat | i <= limit} -> Sized _ {limit - i} / [limit - i] @-}
    go i | i < n = i : go (i + 1)
         | otherwise = []
    limit = n

keep xs = (copy xs, n) where
  {-@ copy :: ys:[a] -> Sized a (len ys) @-}
  copy [] = []
  copy (y : ys) = y : copy ys
  (n, _) = (1 :: Int, ())

{-@ each :: (forall a. xs:[a] -> Sized a (len xs)) -> ys:[a] -> Sized a (len ys) @-}
each :: (forall b. [b] -> [b]) -> [c] -> [c]
each f ys = f ys

{-@ measure characters :: Text -> Int @-}
{-@ assume pack :: s:String -> {t:Text | characters t == len s} @-}
{-@ assume T.length :: t:Text -> {v:Int | v == characters t} @-}
{-@ two :: {v:Int | v == 2} @-}
two = T.length (pack "ab")

{-@ define twice x = x + x @-}
twice :: Int -> Int
twice x = 2 * x

data Positive = Positive Int
{-@ Positive :: {v:Int | v > 0} -> Positive @-}

{-@ LIQUID "--bscope" @-}
{-@ whole :: {m:Maybe {v:Int | v == fromJust m} | true} @-}
whole :: Maybe Int
whole = Just 1

{-@ measure weight :: Heap -> Int @-}
