-- | Traversals.
module Data.Traversable (module Data.Traversable, Traversable(..), for, forM, mapAccumL, mapAccumR) where

import Builtin.Foldable
import Control.Applicative (Const(..))
import Data.Functor.Identity

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f t = runIdentity (traverse (\x -> Identity (f x)) t)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f t = getConst (traverse (\x -> Const (f x)) t)
