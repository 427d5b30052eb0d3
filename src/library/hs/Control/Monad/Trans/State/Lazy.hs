-- | The lazy state transformer.
module Control.Monad.Trans.State.Lazy where

import Control.Applicative (Alternative(..))
import Control.Monad (MonadPlus(..))
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

#expand StateT
