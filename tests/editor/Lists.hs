module Lists where

{-@ next :: Nat -> Nat @-}
next :: Int -> Int
next n = {- 𝔸 -} n + 1

{-@ appendNil :: xs:[a] -> { xs ++ [] == xs } @-}
appendNil :: [a] -> ()
appendNil [] = ()
appendNil (_ : xs) = appendNil xs
