-- | The class MonadState.
module Control.Monad.State.Class (MonadState(..), modify, modify', gets) where

import Builtin.Mtl
