-- | Semigroups. Its First and Last are not those of Data.Monoid, and are left out.
module Data.Semigroup (module Data.Monoid) where

import Data.Monoid hiding (First(..), Last(..))
