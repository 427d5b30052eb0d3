-- | Matrices as lists of rows.
module Language.Haskell.Liquid.List (transpose) where

-- | The columns of rows that have `n` elements each.
{-@ transpose :: n:Nat -> rows:[{r:[a] | len r == n}] -> {v:[{c:[a] | len c == len rows}] | len v == n} @-}
transpose :: Int -> [[a]] -> [[a]]
transpose n rows = if n == 0 then [] else map head rows : transpose (n - 1) (map tail rows)
