#expand Elements: Fit => as; Ordered => as; -- The fixity of cons as infixr 5 `cons`

{-@ inline pack @-}
{-@ pack :: xs:[El] -> {v:Self | Size v == len xs} @-}
pack :: [El] -> Self
pack xs = _close xs

{-@ inline unpack @-}
{-@ unpack :: s:Self -> {v:[El] | len v == Size s} @-}
unpack :: Self -> [El]
unpack s = _open s

{-@ reflect index @-}
{-@ index :: s:Self -> {i:Count | 0 <= i && i < Size s} -> El @-}
index :: Self -> Count -> El
index s i = _open s List.!! fromIntegral i

{-@ map :: (El -> El) -> s:Self -> {v:Self | Size v == Size s} @-}
map :: (El -> El) -> Self -> Self
map f s = _close (List.map f (_open s))

concatMap :: (El -> Self) -> Self -> Self
concatMap f s = concat (List.map f (_open s))

{-@ filter, takeWhile :: (El -> Bool) -> s:Self -> {v:Self | Size v <= Size s} @-}
filter, takeWhile :: (El -> Bool) -> Self -> Self
filter p s = _close (List.filter p (_open s))
takeWhile p s = _close (List.takeWhile p (_open s))

{-@ intersperse :: El -> s:Self -> {v:Self | Size v == (if Size s == 0 then 0 else 2 * Size s - 1)} @-}
intersperse :: El -> Self -> Self
intersperse gap s = _close (List.intersperse gap (_open s))

{-@ zip :: s:Self -> t:Self -> {v:[(El, El)] | Min (len v) (Size s) (Size t)} @-}
zip :: Self -> Self -> [(El, El)]
zip s t = List.zip (_open s) (_open t)

{-@ groupBy :: (El -> El -> Bool) -> Self -> [{v:Self | Size v > 0}] @-}
groupBy :: (El -> El -> Bool) -> Self -> [Self]
groupBy same s = List.map _close (List.groupBy same (_open s))

{-@ elem :: El -> s:Self -> {v:Bool | v => Size s > 0} @-}
elem :: El -> Self -> Bool
elem x s = List.elem (head (singleton x)) (_open s)

-- The pieces between the elements that pass the test.
{-@ _pieces :: (El -> Bool) -> [El] -> {v:[[El]] | len v > 0} @-}
_pieces :: (El -> Bool) -> [El] -> [[El]]
_pieces _ [] = [[]]
_pieces p (x : xs) = let later = _pieces p xs in if p x then [] : later else (x : List.head later) : List.tail later
