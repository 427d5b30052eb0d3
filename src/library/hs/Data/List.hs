-- | Lists.
module Data.List (module Data.List, module GHC.List, lines, words, unlines, unwords) where

import GHC.List

{-@ reflect foldl' @-}
foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl' _ z [] = z
foldl' f z (x : xs) = foldl' f (f z x) xs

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
isInfixOf xs [] = null xs
isInfixOf xs (y : ys) = isPrefixOf xs (y : ys) || isInfixOf xs ys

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

{-@ reflect find @-}
find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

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
{-@ partition :: (a -> Bool) -> xs:[a] -> {v:([a], [a]) | len (fst v) + len (snd v) == len xs} @-}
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

{-@ reflect maximumBy @-}
{-@ maximumBy :: (a -> a -> Ordering) -> {xs:[a] | len xs > 0} -> a @-}
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order xs = foldl1 (\x y -> if order x y == GT then x else y) xs

{-@ reflect minimumBy @-}
{-@ minimumBy :: (a -> a -> Ordering) -> {xs:[a] | len xs > 0} -> a @-}
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order xs = foldl1 (\x y -> if order x y == GT then y else x) xs

{-@ reflect groupBy @-}
{-@ groupBy :: (a -> a -> Bool) -> xs:[a] -> [{v:[a] | len v > 0}] / [len xs] @-}
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)

{-@ reflect group @-}
{-@ group :: Eq a => [a] -> [{v:[a] | len v > 0}] @-}
group :: Eq a => [a] -> [[a]]
group xs = groupBy (\x y -> x == y) xs

{-@ reflect mapAccumL @-}
{-@ mapAccumL :: (s -> a -> (s, b)) -> s -> xs:[a] -> (s, {v:[b] | len v == len xs}) @-}
mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (t, y) = f s x; (u, ys) = mapAccumL f t xs } in (u, y : ys)

{-@ reflect mapAccumR @-}
{-@ mapAccumR :: (s -> a -> (s, b)) -> s -> xs:[a] -> (s, {v:[b] | len v == len xs}) @-}
mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ s [] = (s, [])
mapAccumR f s (x : xs) = let { (t, ys) = mapAccumR f s xs; (u, y) = f t x } in (u, y : ys)

{-@ lazy unfoldr @-}
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

genericLength :: Num n => [a] -> n
genericLength xs = fromIntegral (length xs)

transpose :: [[a]] -> [[a]]

{-@ subsequences :: xs:[a] -> [{v:[a] | len v <= len xs}] @-}
subsequences :: [a] -> [[a]]

{-@ permutations :: xs:[a] -> [{v:[a] | len v == len xs}] @-}
permutations :: [a] -> [[a]]
