-- | The name that ProofCombinators had for a while.
module Language.Haskell.Liquid.NewProofCombinators (module Language.Haskell.Liquid.ProofCombinators) where

import Language.Haskell.Liquid.ProofCombinators
