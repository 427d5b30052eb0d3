-- | Numbers.
module GHC.Num (Num(..), Integer, subtract) where
