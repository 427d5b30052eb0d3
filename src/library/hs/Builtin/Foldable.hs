-- | Folds and traversals of any structure. On a list, each function of Builtin.ListFolds takes its namesake's place.
{-# LANGUAGE ExplicitForAll, NoImplicitPrelude #-}
module Builtin.Foldable where

import Builtin
import Builtin.List
import qualified Builtin.ListFolds as List
import Builtin.Monoid

-- The specs are base's laws. The defaults go through `toList`, which is right if an instance's own folds agree.
class Foldable t where
  foldMap :: Monoid m => (a -> m) -> t a -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  toList :: t a -> [a]
  {-@ reflect toList @-}
  foldMap f t = foldr (\x rest -> f x <> rest) mempty t
  foldr f z t = List.foldr f z (foldMap (\x -> [x]) t)
  toList t = foldr (:) [] t

  fold :: Monoid m => t m -> m
  fold t = foldMap (\m -> m) t

  foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldMap' f t = List.foldl (\before x -> before <> f x) mempty (toList t)

  foldr' :: (a -> b -> b) -> b -> t a -> b
  foldr' f z t = List.foldr f z (toList t)

  foldl :: (b -> a -> b) -> b -> t a -> b
  foldl f z t = List.foldl f z (toList t)

  foldl' :: (b -> a -> b) -> b -> t a -> b
  foldl' f z t = List.foldl' f z (toList t)

  {-@ foldr1 :: Foldable t => (a -> a -> a) -> {t:t a | len (toList t) > 0} -> a @-}
  foldr1 :: (a -> a -> a) -> t a -> a
  foldr1 f t = List.foldr1 f (toList t)

  {-@ foldl1 :: Foldable t => (a -> a -> a) -> {t:t a | len (toList t) > 0} -> a @-}
  foldl1 :: (a -> a -> a) -> t a -> a
  foldl1 f t = List.foldl1 f (toList t)

  {-@ reflect null @-}
  {-@ null :: Foldable t => t:t a -> {v:Bool | v <=> len (toList t) == 0} @-}
  null :: t a -> Bool
  null t = List.null (toList t)

  {-@ reflect length @-}
  {-@ length :: Foldable t => t:t a -> {v:Nat | v == len (toList t)} @-}
  length :: t a -> Int
  length t = List.length (toList t)

  infix 4 `elem`
  {-@ reflect elem @-}
  elem :: Eq a => a -> t a -> Bool
  elem x t = List.elem x (toList t)

  {-@ maximum :: (Foldable t, Ord a) => {t:t a | len (toList t) > 0} -> a @-}
  maximum :: Ord a => t a -> a
  maximum t = List.maximum (toList t)

  {-@ minimum :: (Foldable t, Ord a) => {t:t a | len (toList t) > 0} -> a @-}
  minimum :: Ord a => t a -> a
  minimum t = List.minimum (toList t)

  {-@ sum :: forall <each :: a -> Bool, whole :: a -> Bool>.
        { |- {v:a | v == 0} <: a<whole>} {x :: a<each>, y :: a<whole> |- {v:a | v == x + y} <: a<whole>}
        t (a<each>) -> a<whole> @-}
  sum :: Num a => t a -> a
  sum t = List.sum (toList t)

  {-@ product :: forall <each :: a -> Bool, whole :: a -> Bool>.
        { |- {v:a | v == 1} <: a<whole>} {x :: a<each>, y :: a<whole> |- {v:a | v == x * y} <: a<whole>}
        t (a<each>) -> a<whole> @-}
  product :: Num a => t a -> a
  product t = List.product (toList t)

instance Foldable [] where
  foldr f z xs = List.foldr f z xs
  toList xs = xs

instance Foldable Maybe where
  foldMap _ Nothing = mempty
  foldMap f (Just x) = f x
  foldr _ z Nothing = z
  foldr f z (Just x) = f x z

instance Foldable (Either e) where
  foldMap _ (Left _) = mempty
  foldMap f (Right x) = f x
  foldr _ z (Left _) = z
  foldr f z (Right x) = f x z

instance Foldable ((,) e) where
  foldMap f (_, x) = f x
  foldr f z (_, x) = f x z

instance Foldable NonEmpty where
  foldr f z ~(x :| xs) = f x (List.foldr f z xs)
  toList ~(x :| xs) = x : xs

{-@ inline and @-}
and :: Foldable t => t Bool -> Bool
and t = List.and (toList t)

{-@ inline or @-}
or :: Foldable t => t Bool -> Bool
or t = List.or (toList t)

{-@ inline any @-}
any :: Foldable t => (a -> Bool) -> t a -> Bool
any p t = List.any p (toList t)

{-@ inline all @-}
all :: Foldable t => (a -> Bool) -> t a -> Bool
all p t = List.all p (toList t)

infix 4 `notElem`
{-@ inline notElem @-}
notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x t = not (elem x t)

{-@ inline concat @-}
concat :: Foldable t => t [a] -> [a]
concat t = List.concat (toList t)

{-@ inline concatMap @-}
concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = List.concatMap f (toList t)

{-@ find :: p:(a -> Bool) -> t a -> Maybe {x:a | p x} @-}
find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p t = List.find p (toList t)

{-@ maximumBy :: Foldable t => (a -> a -> Ordering) -> {t:t a | len (toList t) > 0} -> a @-}
maximumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order t = List.maximumBy order (toList t)

{-@ minimumBy :: Foldable t => (a -> a -> Ordering) -> {t:t a | len (toList t) > 0} -> a @-}
minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
minimumBy order t = List.minimumBy order (toList t)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f t = foldr (\x rest -> f x >> rest) (return ()) t

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ t = mapM_ (\m -> m) t

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse (\m -> m) t

  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  mapM f t = traverse f t

  sequence :: Monad m => t (m a) -> m (t a)
  sequence t = sequenceA t

instance Traversable [] where
  traverse f xs = List.foldr (\x rest -> liftA2 (:) (f x) rest) (pure []) xs

deriving instance Traversable Maybe
deriving instance Traversable (Either e)
deriving instance Traversable ((,) e)

instance Traversable NonEmpty where
  traverse f ~(x :| xs) = liftA2 (:|) (f x) (traverse f xs)

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for t f = traverse f t

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t

mapAccumL :: forall t s a b. Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f s t = case traverse (\x -> Threaded (\now -> f now x)) t of Threaded run -> run s

mapAccumR :: forall t s a b. Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumR f s t = case traverse (\x -> Reversed (Threaded (\now -> f now x))) t of Reversed (Threaded run) -> run s

newtype Threaded s a = Threaded (s -> (s, a))

instance Functor (Threaded s) where
  fmap f (Threaded run) = Threaded (\s -> let (t, x) = run s in (t, f x))

instance Applicative (Threaded s) where
  pure x = Threaded (\s -> (s, x))
  Threaded first <*> Threaded next = Threaded (\s -> let { (t, f) = first s; (u, x) = next t } in (u, f x))

newtype Reversed f a = Reversed (f a)

instance Functor f => Functor (Reversed f) where
  fmap f (Reversed m) = Reversed (fmap f m)

instance Applicative f => Applicative (Reversed f) where
  pure x = Reversed (pure x)
  Reversed m <*> Reversed n = Reversed (liftA2 (\x f -> f x) n m)
