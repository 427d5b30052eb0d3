-- | The class MonadWriter with its transformer. Before mtl 2.3 it exported Control.Monad too.
module Control.Monad.Writer.Strict (module Exported) where

import Control.Monad as Exported
import Control.Monad.Writer.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Writer.Strict as Exported hiding (censor, listen, pass, tell, writer)
import Data.Monoid as Exported
