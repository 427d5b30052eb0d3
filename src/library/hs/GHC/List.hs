-- | The Prelude's functions on lists, with the folds for lists alone.
module GHC.List
  ( module Builtin.List, null, length, foldr, foldl, foldl', foldr1, foldl1, foldl1', and, or, any, all, sum, product,
    maximum, minimum, concat, concatMap, elem, notElem, uncons, unsnoc, (!?), iterate', scanl'
  ) where

import Builtin.List
import Builtin.ListFolds
import Data.List (foldl1', iterate', scanl', uncons, unsnoc, (!?))
import Prelude ()
