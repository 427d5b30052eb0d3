-- | The class, so that contexts and instances are accepted. The Prelude's functions of these names are for lists.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.Foldable where

import Builtin
import Builtin.Monoid

-- kept only for: Foldable foldMap fold toList
class Foldable t where
  foldMap :: Monoid m => (a -> m) -> t a -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  fold :: Monoid m => t m -> m
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  sum, product :: Num a => t a -> a
  foldMap f t = foldr (\x m -> f x <> m) mempty t
  foldr f z t = foldRight (foldMap (\_ -> ()) t) f z t
  foldl f z t = foldr (\x rest y -> rest (f y x)) (\y -> y) t z
  foldl' f z t = foldl f z t
  fold t = foldMap (\m -> m) t
  toList t = foldr (:) [] t
  null t = foldr (\_ _ -> False) True t
  length t = foldr (\_ n -> n + 1) 0 t
  elem x t = foldr (\y found -> x == y || found) False t
  sum t = foldl (+) 0 t
  product t = foldl (*) 1 t

-- An instance that leaves out `foldr` gets it from `foldMap`.
foldRight :: Foldable t => () -> (a -> b -> b) -> b -> t a -> b

instance Foldable []
instance Foldable Maybe
instance Foldable (Either e)
instance Foldable Set
instance Foldable (Map k)

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse (\m -> m) t

instance Traversable [] where
  traverse f xs = traverseList f xs

traverseList :: Applicative f => (a -> f b) -> [a] -> f [b]
traverseList _ [] = pure []
traverseList f (x : xs) = liftA2 (:) (f x) (traverseList f xs)

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse f (Just x) = fmap Just (f x)
