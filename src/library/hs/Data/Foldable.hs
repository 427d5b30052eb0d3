-- | Folds. Most are for lists only.
module Data.Foldable
  ( module Data.Foldable, Foldable(..), foldr, foldl, foldl', foldr1, foldl1, null, length, elem, notElem, sum,
    product, maximum, minimum, maximumBy, minimumBy, and, or, any, all, concat, concatMap, find, mapM_, forM_,
    sequence_, msum
  ) where

import Builtin.Foldable (Foldable(fold, foldMap, toList))
import Control.Applicative (Alternative(..))
import Control.Monad (forM_, msum)
import Data.List (find, foldl', maximumBy, minimumBy)

traverse_ :: Applicative f => (a -> f b) -> [a] -> f ()
traverse_ f xs = foldr (\x rest -> f x *> rest) (pure ()) xs

for_ :: Applicative f => [a] -> (a -> f b) -> f ()
for_ xs f = traverse_ f xs

asum :: Alternative f => [f a] -> f a
asum ms = foldr (<|>) empty ms
