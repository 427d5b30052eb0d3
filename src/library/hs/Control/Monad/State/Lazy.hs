-- | The class MonadState with its transformer. Before mtl 2.3 it exported Control.Monad too.
module Control.Monad.State.Lazy (module Exported) where

import Control.Monad as Exported
import Control.Monad.State.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.State.Lazy as Exported hiding (get, gets, modify, modify', put, state)
