-- | The core of the Prelude, and the pieces of list fusion.
{-# LANGUAGE RankNTypes #-}
module GHC.Base
  ( module GHC.Base, module GHC.Classes, module GHC.Err, module GHC.Prim, module GHC.Types, Maybe(..), String, Semigroup(..), Monoid(..),
    Functor(..), Applicative(..), Monad(..), ($), ($!), (++), (.), (=<<), ap, asTypeOf, assert, const, flip, foldr, id,
    join, liftM, map, mapM, ord, otherwise, seq, sequence, until, when, NonEmpty(..), Alternative(..), MonadPlus(..)
  ) where

import Builtin (NonEmpty(..))
import Builtin.ListFolds (foldr, mapM, sequence)
import Builtin.Monoid
import Control.Applicative (Alternative(..))
import Control.Exception (assert)
import Control.Monad (MonadPlus(..), ap, join, liftM, when)
import Data.Char (ord)
import GHC.Classes
import GHC.Err
import GHC.Prim
import GHC.Types
import Prelude hiding (foldr, mapM, sequence)

build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build g = g (:) []
