-- | The class MonadError with its transformer. Before mtl 2.3 it exported Control.Monad too.
module Control.Monad.Except (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Except as Exported hiding (catchE, except, throwE)
