{-# LANGUAGE GADTs, RankNTypes, ScopedTypeVariables, TypeApplications, RecordWildCards, NamedFieldPuns #-}
{-# LANGUAGE LambdaCase, MultiWayIf, TupleSections, ViewPatterns, BangPatterns, FunctionalDependencies #-}
{-# LANGUAGE FlexibleInstances, FlexibleContexts, TypeOperators, InstanceSigs, DeriveFunctor, KindSignatures #-}
{-# LANGUAGE GeneralizedNewtypeDeriving, StandaloneDeriving, PartialTypeSignatures, ConstraintKinds #-}
-- | Haskell that must reach a well-typed core. GHC accepts this module.
module Syntax where

import Data.List (foldl', sortBy)
import qualified Data.Set as Set

data Expr a where
  Number :: Int -> Expr Int
  Truth :: Bool -> Expr Bool
  Plus :: Expr Int -> Expr Int -> Expr Int
  Same :: Eq b => Expr b -> Expr b -> Expr Bool
  Choose :: Expr Bool -> Expr a -> Expr a -> Expr a
  Both :: Expr a -> Expr b -> Expr (a, b)
  Lift :: (a -> b) -> Expr (a -> b)

eval :: Expr a -> a
eval (Number n) = n
eval (Truth b) = b
eval (Plus a b) = eval a + eval b
eval (Same a b) = eval a == eval b
eval (Choose c a b) = if eval c then eval a else eval b
eval (Both a b) = (eval a, eval b)
eval (Lift f) = \x -> f x

agrees :: Expr a -> a -> Bool
agrees (Number n) 0 = n == 0
agrees (Number n) m = n == m + 1
agrees (Truth _) True = True
agrees (Both a b) (x, y) = agrees a x && agrees b y
agrees _ _ = False

data Equal a b where
  Refl :: Equal a a

convert :: Equal a b -> [a] -> [b]
convert Refl xs = xs

data Z
data S n
data Vec :: * -> * -> * where
  Nil :: Vec Z a
  (:>) :: a -> Vec n a -> Vec (S n) a
infixr 5 :>

zipVec :: Vec n a -> Vec n b -> Vec n (a, b)
zipVec Nil Nil = Nil
zipVec (x :> xs) (y :> ys) = (x, y) :> zipVec xs ys

data Shown = forall a. Show a => Shown a Bool

render :: Shown -> String
render (Shown x True) = show x
render (Shown y False) = show [y]

both :: (forall a. [a] -> [a]) -> ([Int], [Bool]) -> ([Int], [Bool])
both f (xs, ys) = (f xs, f ys)

reversed :: ([Int], [Bool])
reversed = both reverse $ both (\xs -> xs ++ xs) ([1], [True])

newtype Church = Church {runChurch :: forall a. (a -> a) -> a -> a}

next :: Church -> Church
next n = Church $ \f x -> f (runChurch n f x)

type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s

first :: Lens (a, b) a
first f (a, b) = fmap (,b) (f a)

data Shape a = Circle {radius :: Int, tag :: a} | Box {width, height :: Int, tag :: a} deriving (Eq, Show, Functor)

area :: Shape a -> Int
area Circle {radius} = 3 * radius * radius
area Box {..} = width * height

square :: Int -> Shape ()
square width = Box {..} where height = width; tag = ()

retag :: Shape a -> Shape Bool
retag shape = shape {tag = True}

newtype Age = Age Int deriving (Eq, Ord, Num)

isNewborn :: Age -> Bool
isNewborn 0 = True
isNewborn _ = False

data Wrap f a = Wrap (f a)
deriving instance Eq (f a) => Eq (Wrap f a)

class Container f e | f -> e where
  blank :: f
  add :: e -> f -> f
  addAll :: [e] -> f -> f
  addAll xs c = foldr add c xs

instance Container [a] a where
  blank = []
  add = (:)

single x = add x blank `asTypeOf` [x]

newtype State s a = State {runState :: s -> (a, s)}

instance Functor (State s) where
  fmap :: forall a b. (a -> b) -> State s a -> State s b
  fmap f (State g) = State $ \s -> let (a, t) = g s in (f (a :: a), t)

instance Applicative (State s) where
  pure x = State (x,)
  f <*> x = f >>= \g -> fmap g x

instance Monad (State s) where
  m >>= k = State $ \s -> case runState m s of (a, t) -> runState (k a) t

tick = State (\n -> (n, n + 1))

ticks :: State Int Int
ticks = do
  a <- tick
  let b = a * 2
  _ <- tick
  tick
  return (a + b)

firstOf :: Maybe [a] -> Maybe a
firstOf m = do
  x : _ <- m
  pure x

triples n = [(a, b, c) | c <- [1 .. n], b <- [1 .. c], let d = c - b, Just a <- [Just d, Nothing], a < b]

(evens, odds) = (filter even [0 .. 9], filter odd [1, 3 .. 9])

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

twice = (pair 'a', pair True, count [()]) where
  pair x = (x, x)
  count [] = 0 :: Int
  count (_ : xs) = 1 + count xs

nested x = outer x where
  inner y = [y]
  outer z = (inner z, inner z)

scoped :: forall a. Ord a => [a] -> [a]
scoped xs = sortBy order xs where
  order :: a -> a -> Ordering
  order = flip compare

classify :: Int -> String -> Char
classify !n = \case
  "" | n < 0, even n -> 'a'
  "x" -> 'b'
  whole@(c : _) | Just d <- lookup c [('a', 'b')], length whole > 1 -> d
  (reverse -> c : _) -> c
  _ -> if | n == -1 -> 'c'
          | otherwise -> 'd'

lazily :: [a] -> Bool -> [a]
lazily ~(x : xs) use = if use then x : xs else []

knot = xs where (xs, ys) = (1 : ys, 2 : xs)

sections = (subtract 1 . (* 2) . (`div` 3) . (2 -)) (fromIntegral @Int @Integer 7)

local = 1 <+> 2 <+> 3 where
  infixr 5 <+>
  a <+> b = a - b

data a :+: b = L a | R b
infixr 5 :+:

inject :: b -> a :+: b :+: c
inject = R . L

partial :: _ -> Int
partial xs = foldl' (+) 0 (xs ++ [1]) + Set.size (Set.fromList xs)

type Number a = (Num a, Ord a)

clamp :: Number a => a -> a
clamp x = max 0 x

annotated = (id :: a -> a) (-2.5)

main = do
  line <- getLine
  mapM_ print [length line, area (square 2)]
