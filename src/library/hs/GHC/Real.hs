-- | Division and conversions.
module GHC.Real
  ( Real(..), Integral(..), Fractional(..), RealFrac(..), Rational, fromIntegral, realToFrac, even, odd, gcd, lcm, (^),
    (^^), Ratio, (%), numerator, denominator
  ) where

import Data.Ratio
