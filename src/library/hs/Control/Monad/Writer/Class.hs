-- | The class MonadWriter.
module Control.Monad.Writer.Class (MonadWriter(..), censor) where

import Builtin.Mtl
