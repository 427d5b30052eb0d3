-- | Finite maps, lazy or strict.
module Data.Map (module Data.Map, Map) where

import Builtin (Map, Set)
import Builtin.Maps
import Data.List (find, uncons)
import Data.Maybe (fromJust, fromMaybe, listToMaybe)
import qualified Builtin.Sets as Set
import Prelude hiding (filter, foldl, foldr, lookup, map, null)
import qualified Prelude as List

#expand Maps: Open as; Close as; KeysOf as; SetOf as; Keys as Set k

{-@ assume mapKeys :: (k -> j) -> m:Map k a -> {v:Map j a | size v <= size m && (null v <=> null m)} @-}
mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f m = _of (List.map (\(key, x) -> (f key, x)) (toAscList m))

{-@ elemAt :: i:Nat -> m:{Map k a | i < size m} -> {e:(k, a) | lookup (fst e) m == Just (snd e)} @-}
elemAt :: Int -> Map k a -> (k, a)
elemAt i m = toAscList m !! i
