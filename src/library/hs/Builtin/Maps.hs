-- | What the interpreter knows of maps. The rest is written with these.
module Builtin.Maps where

import Builtin (Map)

-- In ascending order.
entriesOf :: Map k a -> [(k, a)]

-- Of two entries with one key, the later wins.
mapOf :: [(k, a)] -> Map k a

valueAt :: k -> Map k a -> Maybe a

-- Without a value, the key is removed.
changed :: k -> Maybe a -> Map k a -> Map k a
