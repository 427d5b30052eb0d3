-- | Optional values.
module Data.Maybe (module Data.Maybe, Maybe(..), maybe, isJust, fromJust) where

import Builtin (fromJust, isJust)

{-@ inline isNothing @-}
isNothing :: Maybe a -> Bool
isNothing m = not (isJust m)

{-@ reflect fromMaybe @-}
fromMaybe :: a -> Maybe a -> a
fromMaybe z Nothing = z
fromMaybe _ (Just x) = x

{-@ reflect listToMaybe @-}
{-@ listToMaybe :: xs:[a] -> {v:Maybe a | isJust v <=> len xs > 0} @-}
listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

{-@ reflect maybeToList @-}
{-@ maybeToList :: m:Maybe a -> {v:[a] | len v == (if isJust m then 1 else 0)} @-}
maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

{-@ reflect catMaybes @-}
{-@ catMaybes :: ms:[Maybe a] -> {v:[a] | len v <= len ms} @-}
catMaybes :: [Maybe a] -> [a]
catMaybes [] = []
catMaybes (Nothing : ms) = catMaybes ms
catMaybes (Just x : ms) = x : catMaybes ms

{-@ reflect mapMaybe @-}
{-@ mapMaybe :: (a -> Maybe b) -> xs:[a] -> {v:[b] | len v <= len xs} @-}
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = catMaybes (map f xs)
