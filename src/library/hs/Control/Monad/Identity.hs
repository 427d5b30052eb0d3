-- | The monad that adds nothing.
module Control.Monad.Identity (module Control.Monad, module Data.Functor.Identity) where

import Control.Monad
import Data.Functor.Identity
