-- | Comparisons and connectives.
module GHC.Classes (Eq(..), Ord(..), (&&), (||), not) where
