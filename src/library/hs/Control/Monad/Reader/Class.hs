-- | The class MonadReader.
module Control.Monad.Reader.Class (MonadReader(..), asks) where

import Builtin.Mtl
