-- | The Prelude, and the pieces of list fusion.
{-# LANGUAGE RankNTypes #-}
module GHC.Base (module GHC.Base, module Prelude, assert, ord, when, join, liftM, ap) where

import Control.Exception (assert)
import Control.Monad (ap, join, liftM, when)
import Data.Char (ord)

build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build g = g (:) []
