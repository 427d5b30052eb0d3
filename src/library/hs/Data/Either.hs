-- | Values of one of two types.
module Data.Either (module Data.Either, Either(..), either, isLeft) where

import Builtin (isLeft)

{-@ inline isRight @-}
isRight :: Either a b -> Bool
isRight e = not (isLeft e)

{-@ reflect fromLeft @-}
fromLeft :: a -> Either a b -> a
fromLeft _ (Left x) = x
fromLeft z (Right _) = z

{-@ reflect fromRight @-}
fromRight :: b -> Either a b -> b
fromRight z (Left _) = z
fromRight _ (Right y) = y

{-@ reflect lefts @-}
{-@ lefts :: es:[Either a b] -> {v:[a] | len v <= len es} @-}
lefts :: [Either a b] -> [a]
lefts [] = []
lefts (Left x : es) = x : lefts es
lefts (Right _ : es) = lefts es

{-@ reflect rights @-}
{-@ rights :: es:[Either a b] -> {v:[b] | len v <= len es} @-}
rights :: [Either a b] -> [b]
rights [] = []
rights (Left _ : es) = rights es
rights (Right y : es) = y : rights es

{-@ reflect partitionEithers @-}
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = (lefts es, rights es)
