-- | Pairs.
module Data.Tuple (fst, snd, curry, uncurry, swap) where

{-@ reflect swap @-}
swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)
