-- | The plugin, which modules import only so that GHC finds it.
module LiquidHaskell where
