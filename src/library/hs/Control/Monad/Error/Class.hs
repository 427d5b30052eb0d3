-- | The class MonadError.
module Control.Monad.Error.Class (MonadError(..), liftEither) where

import Builtin.Mtl
