-- | Trees with any number of children.
module Data.Tree (module Data.Tree) where

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]}

type Forest a = [Tree a]

#expand Derived: Self as Tree

{-@ reflect flatten @-}
{-@ flatten :: Tree a -> {v:[a] | len v > 0} @-}
flatten :: Tree a -> [a]
flatten (Node x children) = x : _flattenAll children

{-@ reflect _flattenAll @-}
_flattenAll :: [Tree a] -> [a]
_flattenAll [] = []
_flattenAll (tree : later) = flatten tree ++ _flattenAll later

{-@ reflect foldTree @-}
foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x children) = f x (_foldAll f children)

{-@ reflect _foldAll @-}
_foldAll :: (a -> [b] -> b) -> [Tree a] -> [b]
_foldAll _ [] = []
_foldAll f (tree : later) = foldTree f tree : _foldAll f later

{-@ assume levels :: Tree a -> {v:[{level:[a] | len level > 0}] | len v > 0} @-}
levels :: Tree a -> [[a]]
levels tree = map (map rootLabel) (takeWhile (not . null) (iterate (concatMap subForest) [tree]))

{-@ lazy unfoldTree @-}
unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree f seed = let (x, seeds) = f seed in Node x (map (unfoldTree f) seeds)

{-@ trusted unfoldForest @-}
unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest f seeds = map (unfoldTree f) seeds

drawTree :: Tree String -> String

drawForest :: [Tree String] -> String
