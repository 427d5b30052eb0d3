-- | The primitive types.
module GHC.Types (Bool(..), Ordering(..), Char, Int, Word, Float, Double, IO) where
