-- | Finite maps from Int, lazy or strict.
module Data.IntMap (module Data.IntMap, Key) where

import Builtin (Map, Set)
import Builtin.IntSet
import Builtin.Maps
import Data.List (find, uncons)
import Data.Maybe (fromJust, fromMaybe, listToMaybe)
import qualified Builtin.Sets as Set
import Prelude hiding (filter, foldl, foldr, lookup, map, null)
import qualified Prelude as List

newtype IntMap a = Model (Map Int a)

instance Eq a => Eq (IntMap a)
instance Ord a => Ord (IntMap a)
instance Show a => Show (IntMap a)
instance Read a => Read (IntMap a)

_open :: IntMap a -> Map Int a
_open (Model m) = m

#expand Maps: (Map k) as IntMap; Map k as IntMap; (Ord k, Eq a) as Eq a; (Foldable t, Ord k) as Foldable t; Ord k => as; Eq k => as; k as Int; Open as _open; Close as Model; KeysOf as intSetOf; SetOf as intsOf; Keys as IntSet
