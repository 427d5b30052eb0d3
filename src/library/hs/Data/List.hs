-- | Lists.
module Data.List
  ( module Data.List, module Builtin.List, lines, words, unlines, unwords, null, length, foldr, foldl, foldl', foldr1,
    foldl1, and, or, any, all, sum, product, maximum, minimum, concat, concatMap, elem, notElem, find, maximumBy,
    minimumBy, mapAccumL, mapAccumR
  ) where

import Builtin.Foldable
import Builtin.List

{-@ reflect foldl1' @-}
{-@ foldl1' :: (a -> a -> a) -> {xs:[a] | len xs > 0} -> a @-}
foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x : xs) = foldl' f x xs

{-@ reflect singleton @-}
{-@ singleton :: a -> {v:[a] | len v == 1} @-}
singleton :: a -> [a]
singleton x = [x]

{-@ reflect uncons @-}
uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

{-@ reflect intersperse @-}
{-@ intersperse :: a -> xs:[a] -> {v:[a] | len v == (if len xs == 0 then 0 else 2 * len xs - 1)} @-}
intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse gap (x : xs) = x : case xs of
  [] -> []
  _ -> gap : intersperse gap xs

{-@ reflect intercalate @-}
intercalate :: [a] -> [[a]] -> [a]
intercalate gap xss = concat (intersperse gap xss)

{-@ reflect inits @-}
{-@ inits :: xs:[a] -> {v:[[a]] | len v == len xs + 1} @-}
inits :: [a] -> [[a]]
inits xs = [] : case xs of
  [] -> []
  y : ys -> map (\zs -> y : zs) (inits ys)

{-@ reflect tails @-}
{-@ tails :: xs:[a] -> {v:[[a]] | len v == len xs + 1} @-}
tails :: [a] -> [[a]]
tails xs = xs : case xs of
  [] -> []
  _ : ys -> tails ys

{-@ reflect isPrefixOf @-}
{-@ isPrefixOf :: Eq a => xs:[a] -> ys:[a] -> {v:Bool | v => len xs <= len ys} @-}
isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

{-@ reflect isSuffixOf @-}
{-@ isSuffixOf :: Eq a => xs:[a] -> ys:[a] -> {v:Bool | v => len xs <= len ys} @-}
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf xs ys = length xs <= length ys && xs == drop (length ys - length xs) ys

{-@ reflect isInfixOf @-}
isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf xs ys = isPrefixOf xs ys || case ys of
  [] -> False
  _ : rest -> isInfixOf xs rest

{-@ reflect isSubsequenceOf @-}
isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x : xs) (y : ys) = if x == y then isSubsequenceOf xs ys else isSubsequenceOf (x : xs) ys

{-@ reflect stripPrefix @-}
stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix _ [] = Nothing
stripPrefix (x : xs) (y : ys) = if x == y then stripPrefix xs ys else Nothing

{-@ reflect dropWhileEnd @-}
{-@ dropWhileEnd :: (a -> Bool) -> xs:[a] -> {v:[a] | len v <= len xs} @-}
dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd p (x : xs) = let rest = dropWhileEnd p xs in if p x && null rest then [] else x : rest

{-@ reflect findIndex @-}
{-@ findIndex :: (a -> Bool) -> xs:[a] -> Maybe {i:Nat | i < len xs} @-}
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex _ [] = Nothing
findIndex p (x : xs)
  | p x = Just 0
  | otherwise = case findIndex p xs of
      Nothing -> Nothing
      Just i -> Just (i + 1)

{-@ reflect findIndices @-}
{-@ findIndices :: (a -> Bool) -> xs:[a] -> [{i:Nat | i < len xs}] @-}
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices _ [] = []
findIndices p (x : xs) = let later = map (\i -> i + 1) (findIndices p xs) in if p x then 0 : later else later

{-@ reflect elemIndex @-}
{-@ elemIndex :: Eq a => a -> xs:[a] -> Maybe {i:Nat | i < len xs} @-}
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (\y -> x == y) xs

{-@ reflect elemIndices @-}
{-@ elemIndices :: Eq a => a -> xs:[a] -> [{i:Nat | i < len xs}] @-}
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (\y -> x == y) xs

{-@ reflect partition @-}
{-@ partition :: p:(a -> Bool) -> xs:[a]
      -> {v:([{x:a | p x}], [{x:a | not (p x)}]) | len (fst v) + len (snd v) == len xs} @-}
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition p (x : xs) = let (yes, no) = partition p xs in if p x then (x : yes, no) else (yes, x : no)

{-@ reflect nub @-}
{-@ nub :: Eq a => xs:[a] -> {v:[a] | len v <= len xs} @-}
nub :: Eq a => [a] -> [a]
nub [] = []
nub (x : xs) = x : filter (\y -> x /= y) (nub xs)

{-@ reflect nubBy @-}
{-@ nubBy :: (a -> a -> Bool) -> xs:[a] -> {v:[a] | len v <= len xs} / [len xs] @-}
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _ [] = []
nubBy same (x : xs) = x : nubBy same (filter (\y -> not (same x y)) xs)

{-@ reflect delete @-}
{-@ delete :: Eq a => a -> xs:[a] -> {v:[a] | len v <= len xs && len v >= len xs - 1} @-}
delete :: Eq a => a -> [a] -> [a]
delete _ [] = []
delete x (y : ys) = if x == y then ys else y : delete x ys

{-@ reflect deleteBy @-}
{-@ deleteBy :: (a -> a -> Bool) -> a -> xs:[a] -> {v:[a] | len v <= len xs && len v >= len xs - 1} @-}
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

infix 5 \\
{-@ reflect (\\) @-}
{-@ (\\) :: Eq a => xs:[a] -> [a] -> {v:[a] | len v <= len xs} @-}
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ [] = xs
xs \\ (y : ys) = delete y xs \\ ys

{-@ reflect union @-}
union :: Eq a => [a] -> [a] -> [a]
union xs ys = xs ++ (nub ys \\ xs)

{-@ reflect intersect @-}
{-@ intersect :: Eq a => xs:[a] -> [a] -> {v:[a] | len v <= len xs} @-}
intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (\x -> elem x ys) xs

{-@ reflect insert @-}
{-@ insert :: Ord a => a -> xs:[a] -> {v:[a] | len v == len xs + 1} @-}
insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y : ys) = if x <= y then x : y : ys else y : insert x ys

{-@ reflect insertBy @-}
{-@ insertBy :: (a -> a -> Ordering) -> a -> xs:[a] -> {v:[a] | len v == len xs + 1} @-}
insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy order x (y : ys) = if order x y == GT then y : insertBy order x ys else x : y : ys

{-@ reflect sort @-}
{-@ sort :: Ord a => xs:[a] -> {v:[a] | len v == len xs} @-}
sort :: Ord a => [a] -> [a]
sort [] = []
sort (x : xs) = insert x (sort xs)

-- Not reflected: it agrees with base only if the order is lawful.
{-@ sortBy :: (a -> a -> Ordering) -> xs:[a] -> {v:[a] | len v == len xs} @-}
sortBy :: (a -> a -> Ordering) -> [a] -> [a]

{-@ sortOn :: Ord b => (a -> b) -> xs:[a] -> {v:[a] | len v == len xs} @-}
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key xs = sortBy (\x y -> compare (key x) (key y)) xs

{-@ reflect groupBy @-}
{-@ groupBy :: (a -> a -> Bool) -> xs:[a] -> [{v:[a] | len v > 0}] / [len xs] @-}
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)

{-@ reflect group @-}
{-@ group :: Eq a => [a] -> [{v:[a] | len v > 0}] @-}
group :: Eq a => [a] -> [[a]]
group xs = groupBy (\x y -> x == y) xs

{-@ lazy unfoldr @-}
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

genericLength :: Num n => [a] -> n
genericLength [] = 0
genericLength (_ : xs) = 1 + genericLength xs

transpose :: [[a]] -> [[a]]

{-@ subsequences :: xs:[a] -> [{v:[a] | len v <= len xs}] @-}
subsequences :: [a] -> [[a]]

{-@ permutations :: xs:[a] -> [{v:[a] | len v == len xs}] @-}
permutations :: [a] -> [[a]]

{-@ reflect unsnoc @-}
{-@ unsnoc :: xs:[a] -> {v:Maybe ({ys:[a] | len ys == len xs - 1}, a) | isJust v <=> len xs > 0} @-}
unsnoc :: [a] -> Maybe ([a], a)
unsnoc xs = if null xs then Nothing else Just (init xs, last xs)

infixl 9 !?
{-@ reflect (!?) @-}
{-@ (!?) :: xs:[a] -> i:Int -> {v:Maybe a | isJust v <=> 0 <= i && i < len xs} @-}
(!?) :: [a] -> Int -> Maybe a
xs !? i = if i < 0 then Nothing else case xs of
  [] -> Nothing
  x : rest -> if i == 0 then Just x else rest !? (i - 1)

{-@ lazy iterate' @-}
iterate' :: (a -> a) -> a -> [a]
iterate' f x = x : iterate' f (f x)

{-@ inline scanl' @-}
scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f z xs = scanl f z xs

deleteFirstsBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (\rest y -> deleteBy same y rest) xs ys

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs

{-@ intersectBy :: (a -> a -> Bool) -> xs:[a] -> [a] -> {v:[a] | len v <= len xs} @-}
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs

{-@ genericTake :: Integral i => n:i -> xs:[a] -> {v:[a] | len v == min (len xs) (max 0 (fromIntegral n))} @-}
genericTake :: Integral i => i -> [a] -> [a]
genericTake n xs = take (fromIntegral n) xs

{-@ genericDrop :: Integral i => n:i -> xs:[a] -> {v:[a] | len v == max 0 (len xs - max 0 (fromIntegral n))} @-}
genericDrop :: Integral i => i -> [a] -> [a]
genericDrop n xs = drop (fromIntegral n) xs

genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt n xs = splitAt (fromIntegral n) xs

{-@ genericIndex :: Integral i => xs:[a] -> {n:i | 0 <= n && fromIntegral n < len xs} -> a @-}
genericIndex :: Integral i => [a] -> i -> a
genericIndex xs n = xs !! fromIntegral n

{-@ genericReplicate :: Integral i => n:i -> a -> {v:[a] | len v == max 0 (fromIntegral n)} @-}
genericReplicate :: Integral i => i -> a -> [a]
genericReplicate n x = replicate (fromIntegral n) x

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 z (a : ar) (b : br) (c : cr) (d : dr) = z a b c d : zipWith4 z ar br cr dr
zipWith4 _ _ _ _ _ = []

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 = zipWith4 (,,,)

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 z (a : ar) (b : br) (c : cr) (d : dr) (e : er) = z a b c d e : zipWith5 z ar br cr dr er
zipWith5 _ _ _ _ _ _ = []

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 = zipWith5 (,,,,)
