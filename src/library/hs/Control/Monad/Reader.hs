-- | The class MonadReader with its transformer. Before mtl 2.3 it exported Control.Monad too.
module Control.Monad.Reader (module Exported) where

import Control.Monad as Exported
import Control.Monad.Reader.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Reader as Exported hiding (ask, asks, local, reader)
