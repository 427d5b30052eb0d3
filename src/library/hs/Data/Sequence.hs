-- | Sequences, as lists in a wrapper.
{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Data.Sequence (module Data.Sequence, Seq(Empty, (:<|), (:|>))) where

import qualified Data.Foldable as Class
import Prelude (Applicative, Monad, Ordering, Traversable, const)
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

newtype Seq a = Model [a]
{-@ data Seq [seqLen] @-}

instance Eq a => Eq (Seq a)
instance Ord a => Ord (Seq a)
instance Show a => Show (Seq a)
instance Read a => Read (Seq a)
instance Applicative Seq
instance Monad Seq
deriving instance Traversable Seq

instance Functor Seq where
  {-@ inline fmap @-}
  fmap f s = Model (List.map f (_open s))

instance Class.Foldable Seq where
  foldr f z s = List.foldr f z (_open s)
  toList s = _open s

#expand Spine: Fit => as; (Self) as (Seq a); Self as Seq a; El as a; Size as seqLen; Count as Int

{-@ inline singleton @-}
singleton :: a -> Seq a
singleton x = Model [x]

{-@ inline fromList @-}
fromList :: [a] -> Seq a
fromList xs = Model xs

infixr 5 <|
{-@ inline (<|) @-}
(<|) :: a -> Seq a -> Seq a
x <| s = Model (x : _open s)

infixl 5 |>
{-@ inline (|>) @-}
(|>) :: Seq a -> a -> Seq a
s |> x = s >< singleton x

infixr 5 ><
{-@ inline (><) @-}
(><) :: Seq a -> Seq a -> Seq a
s >< t = _append s t

infixr 5 :<
data ViewL a = EmptyL | a :< Seq a

infixl 5 :>
data ViewR a = EmptyR | Seq a :> a

{-@ inline viewl @-}
viewl :: Seq a -> ViewL a
viewl (Model []) = EmptyL
viewl (Model (x : xs)) = x :< Model xs

{-@ inline viewr @-}
viewr :: Seq a -> ViewR a
viewr (Model xs) = if List.null xs then EmptyR else Model (List.init xs) :> List.last xs

{-@ replicate :: n:Nat -> x:a -> {v:Seq {y:a | y == x} | seqLen v == n} @-}
replicate :: Int -> a -> Seq a
replicate n x = if n < 0 then error "a negative length" else Model (List.replicate n x)

{-@ fromFunction :: n:Nat -> ({i:Nat | i < n} -> a) -> {v:Seq a | seqLen v == n} @-}
fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction n f = if n < 0 then error "a negative length" else Model (List.map f [0 .. n - 1])

{-@ reflect index @-}
{-@ index :: s:Seq a -> {i:Nat | i < seqLen s} -> a @-}
index :: Seq a -> Int -> a
index s i = _open s List.!! i

{-@ inline lookup @-}
lookup :: Int -> Seq a -> Maybe a
lookup i s = if 0 <= i && i < length s then Just (index s i) else Nothing

{-@ inline (!?) @-}
(!?) :: Seq a -> Int -> Maybe a
s !? i = lookup i s

{-@ adjust, adjust' :: (a -> a) -> Int -> s:Seq a -> {v:Seq a | seqLen v == seqLen s} @-}
adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f i s = mapWithIndex (\j x -> if i == j then f x else x) s
adjust' f i s = adjust f i s

{-@ update :: Int -> a -> s:Seq a -> {v:Seq a | seqLen v == seqLen s} @-}
update :: Int -> a -> Seq a -> Seq a
update i x s = adjust (const x) i s

{-@ insertAt :: Int -> a -> s:Seq a -> {v:Seq a | seqLen v == seqLen s + 1} @-}
insertAt :: Int -> a -> Seq a -> Seq a
insertAt i x s = take i s >< x <| drop i s

{-@ deleteAt :: i:Int -> s:Seq a -> {v:Seq a | seqLen v == seqLen s - (if 0 <= i && i < seqLen s then 1 else 0)} @-}
deleteAt :: Int -> Seq a -> Seq a
deleteAt i s = if i < 0 then s else take i s >< drop 1 (drop i s)

{-@ mapWithIndex :: (Nat -> a -> b) -> s:Seq a -> {v:Seq b | seqLen v == seqLen s} @-}
mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f s = Model (List.zipWith f [0 .. length s - 1] (_open s))

{-@ filter, takeWhileL :: p:(a -> Bool) -> s:Seq a -> {v:Seq {x:a | p x} | seqLen v <= seqLen s} @-}
filter, takeWhileL :: (a -> Bool) -> Seq a -> Seq a
filter p s = Model (List.filter p (_open s))
takeWhileL p s = Model (List.takeWhile p (_open s))

{-@ dropWhileL :: (a -> Bool) -> s:Seq a -> {v:Seq a | seqLen v <= seqLen s} @-}
dropWhileL :: (a -> Bool) -> Seq a -> Seq a
dropWhileL p s = Model (List.dropWhile p (_open s))

{-@ findIndexL :: (a -> Bool) -> s:Seq a -> Maybe {i:Nat | i < seqLen s} @-}
findIndexL :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL p s = List.findIndex p (_open s)

{-@ elemIndexL :: a -> s:Seq a -> Maybe {i:Nat | i < seqLen s} @-}
elemIndexL :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x s = findIndexL (x ==) s

{-@ sort :: s:Seq a -> {v:Seq a | seqLen v == seqLen s} @-}
sort :: Ord a => Seq a -> Seq a
sort s = Model (List.sort (_open s))

{-@ sortBy :: (a -> a -> Ordering) -> s:Seq a -> {v:Seq a | seqLen v == seqLen s} @-}
sortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order s = Model (List.sortBy order (_open s))

{-@ zipWith :: (a -> b -> c) -> s:Seq a -> t:Seq b -> {v:Seq c | Min (seqLen v) (seqLen s) (seqLen t)} @-}
zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith f s t = Model (List.zipWith f (_open s) (_open t))

{-@ zip :: s:Seq a -> t:Seq b -> {v:Seq (a, b) | Min (seqLen v) (seqLen s) (seqLen t)} @-}
zip :: Seq a -> Seq b -> Seq (a, b)
zip s t = zipWith (,) s t

-- kept for: Empty
pattern Empty :: Seq a
pattern Empty = Model []

-- kept for: :<|
infixr 5 :<|
pattern (:<|) :: a -> Seq a -> Seq a
pattern x :<| s <- (viewl -> x :< s) where
  x :<| s = x <| s

-- kept for: :|>
infixl 5 :|>
pattern (:|>) :: Seq a -> a -> Seq a
pattern s :|> x <- (viewr -> s :> x) where
  s :|> x = s |> x
