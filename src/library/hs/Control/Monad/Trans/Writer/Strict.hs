-- | The strict writer transformer.
module Control.Monad.Trans.Writer.Strict where

import Control.Applicative (Alternative(..))
import Control.Monad (MonadPlus(..))
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

#expand WriterT: ~ as
