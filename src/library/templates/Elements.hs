{-@ inline singleton @-}
{-@ singleton :: El -> {v:Self | Size v == 1} @-}
singleton :: Fit => El -> Self
singleton x = _close [x]

-- The fixity of cons
{-@ reflect cons @-}
{-@ cons :: El -> s:Self -> {v:Self | Size v == Size s + 1} @-}
cons :: Fit => El -> Self -> Self
cons x s = _close (x : _open s)

-- The fixity of snoc
{-@ reflect snoc @-}
{-@ snoc :: s:Self -> El -> {v:Self | Size v == Size s + 1} @-}
snoc :: Fit => Self -> El -> Self
snoc s x = _close (_open s List.++ [x])

{-@ reflect head, last @-}
{-@ head, last :: {s:Self | Size s > 0} -> El @-}
head, last :: Fit => Self -> El
head s = List.head (_open s)
last s = List.last (_open s)

{-@ reflect uncons @-}
{-@ uncons :: s:Self -> {v:Maybe (El, {t:Self | Size t == Size s - 1}) | isJust v <=> Size s > 0} @-}
uncons :: Fit => Self -> Maybe (El, Self)
uncons s = if null s then Nothing else Just (head s, tail s)

{-@ reflect unsnoc @-}
{-@ unsnoc :: s:Self -> {v:Maybe ({t:Self | Size t == Size s - 1}, El) | isJust v <=> Size s > 0} @-}
unsnoc :: Fit => Self -> Maybe (Self, El)
unsnoc s = if null s then Nothing else Just (init s, last s)

{-@ dropWhile :: (El -> Bool) -> s:Self -> {v:Self | Size v <= Size s} @-}
dropWhile :: Fit => (El -> Bool) -> Self -> Self
dropWhile p s = _close (List.dropWhile p (_open s))

{-@ span, break, partition :: (El -> Bool) -> s:Self -> {v:(Self, Self) | Size (fst v) + Size (snd v) == Size s} @-}
span, break, partition :: Fit => (El -> Bool) -> Self -> (Self, Self)
span p s = let (xs, ys) = List.span p (_open s) in (_close xs, _close ys)
break p s = span (\x -> not (p x)) s
partition p s = let (xs, ys) = List.partition p (_open s) in (_close xs, _close ys)

{-@ find :: p:(El -> Bool) -> Self -> Maybe {x:El | p x} @-}
find :: Fit => (El -> Bool) -> Self -> Maybe El
find p s = List.find p (_open s)

{-@ inline any, all @-}
any, all :: Fit => (El -> Bool) -> Self -> Bool
any p s = List.any p (_open s)
all p s = List.all p (_open s)

foldl, foldl' :: Fit => (r -> El -> r) -> r -> Self -> r
foldl f z s = List.foldl f z (_open s)
foldl' f z s = foldl f z s

foldr :: Fit => (El -> r -> r) -> r -> Self -> r
foldr f z s = List.foldr f z (_open s)

{-@ foldl1, foldl1', foldr1 :: (El -> El -> El) -> {s:Self | Size s > 0} -> El @-}
foldl1, foldl1', foldr1 :: Fit => (El -> El -> El) -> Self -> El
foldl1 f s = List.foldl1 f (_open s)
foldl1' f s = foldl1 f s
foldr1 f s = List.foldr1 f (_open s)

{-@ maximum, minimum :: {s:Self | Size s > 0} -> El @-}
maximum, minimum :: Ordered => Self -> El
maximum s = List.maximum (_open s)
minimum s = List.minimum (_open s)
