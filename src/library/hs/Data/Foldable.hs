-- | Folds.
module Data.Foldable
  ( module Data.Foldable, Foldable(..), notElem, maximumBy, minimumBy, and, or, any, all, concat, concatMap, find,
    mapM_, forM_, sequence_, msum, asum
  ) where

import Builtin.Foldable
import Control.Applicative (asum)
import Control.Monad (foldM, msum)

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f t = foldr (\x rest -> f x *> rest) (pure ()) t

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ t = traverse_ id t

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f z t = foldM f z t

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f z t = foldM (\after x -> f x after) z (reverse (toList t))
