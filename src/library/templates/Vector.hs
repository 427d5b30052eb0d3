newtype Vector a = Model [a]
{-@ data Vector [vlen] @-}

instance Eq a => Eq (Vector a)
instance Ord a => Ord (Vector a)
instance Show a => Show (Vector a)
instance Read a => Read (Vector a)

#expand Spine: (Self) as (Vector a); Self as Vector a; El as a; Size as vlen; Count as Int

#expand Ends: Self as Vector a; Size as vlen

#expand Elements: Self as Vector a; El as a; Size as vlen; Ordered as (Fit, Ord a)

{-@ inline fromList @-}
{-@ fromList :: xs:[a] -> {v:Vector a | vlen v == len xs} @-}
fromList :: Fit => [a] -> Vector a
fromList xs = Model xs

{-@ inline toList @-}
{-@ toList :: s:Vector a -> {v:[a] | len v == vlen s} @-}
toList :: Fit => Vector a -> [a]
toList s = _open s

infixl 9 !
{-@ reflect (!), unsafeIndex @-}
{-@ (!), unsafeIndex :: s:Vector a -> {i:Nat | i < vlen s} -> a @-}
(!), unsafeIndex :: Fit => Vector a -> Int -> a
s ! i = _open s List.!! i
unsafeIndex s i = s ! i

infixl 9 !?
{-@ inline (!?) @-}
(!?) :: Fit => Vector a -> Int -> Maybe a
s !? i = if 0 <= i && i < length s then Just (s ! i) else Nothing

{-@ unsafeHead, unsafeLast :: {s:Vector a | vlen s > 0} -> a @-}
unsafeHead, unsafeLast :: Fit => Vector a -> a
unsafeHead s = head s
unsafeLast s = last s

{-@ slice, unsafeSlice :: i:Nat -> n:Nat -> {s:Vector a | i + n <= vlen s} -> {v:Vector a | vlen v == n} @-}
slice, unsafeSlice :: Fit => Int -> Int -> Vector a -> Vector a
slice i n s = if i < 0 || n < 0 || i + n > length s then error "the slice is out of bounds" else take n (drop i s)
unsafeSlice i n s = slice i n s

infixr 5 ++
{-@ inline (++) @-}
(++) :: Fit => Vector a -> Vector a -> Vector a
s ++ t = _append s t

{-@ reflect replicate @-}
{-@ replicate :: n:Int -> x:a -> {v:Vector {y:a | y == x} | vlen v == max 0 n} @-}
replicate :: Fit => Int -> a -> Vector a
replicate n x = Model (List.replicate n x)

{-@ generate :: n:Int -> ({i:Nat | i < n} -> a) -> {v:Vector a | vlen v == max 0 n} @-}
generate :: Fit => Int -> (Int -> a) -> Vector a
generate n f = Model (List.map f [0 .. n - 1])

{-@ enumFromN :: a -> n:Int -> {v:Vector a | vlen v == max 0 n} @-}
enumFromN :: (Fit, Num a) => a -> Int -> Vector a
enumFromN x n = generate n (\i -> x + fromIntegral i)

infixl 9 //
{-@ (//) :: s:Vector a -> [({i:Nat | i < vlen s}, a)] -> {v:Vector a | vlen v == vlen s} @-}
(//) :: Fit => Vector a -> [(Int, a)] -> Vector a
s // [] = s
s // ((i, x) : later) = (slice 0 i s ++ cons x (slice (i + 1) (length s - i - 1) s)) // later

{-@ backpermute :: s:Vector a -> is:Vector {i:Nat | i < vlen s} -> {v:Vector a | vlen v == vlen is} @-}
backpermute :: Fit => Vector a -> Vector Int -> Vector a
backpermute s is = Model (List.map (s !) (_open is))

{-@ reflect map @-}
{-@ map :: (a -> b) -> s:Vector a -> {v:Vector b | vlen v == vlen s} @-}
map :: Both => (a -> b) -> Vector a -> Vector b
map f s = Model (List.map f (_open s))

{-@ imap :: (Nat -> a -> b) -> s:Vector a -> {v:Vector b | vlen v == vlen s} @-}
imap :: Both => (Int -> a -> b) -> Vector a -> Vector b
imap f s = generate (length s) (\i -> f i (s ! i))

{-@ indexed :: s:Vector a -> {v:Vector ({i:Nat | i < vlen s}, a) | vlen v == vlen s} @-}
indexed :: Fit => Vector a -> Vector (Int, a)
indexed s = Model (List.zip [0 .. length s - 1] (_open s))

concatMap :: Both => (a -> Vector b) -> Vector a -> Vector b
concatMap f s = concat (List.map f (_open s))

{-@ zipWith :: (a -> b -> c) -> s:Vector a -> t:Vector b -> {v:Vector c | Min (vlen v) (vlen s) (vlen t)} @-}
zipWith :: Three => (a -> b -> c) -> Vector a -> Vector b -> Vector c
zipWith f s t = Model (List.zipWith f (_open s) (_open t))

{-@ zip :: s:Vector a -> t:Vector b -> {v:Vector (a, b) | Min (vlen v) (vlen s) (vlen t)} @-}
zip :: Both => Vector a -> Vector b -> Vector (a, b)
zip s t = Model (List.zip (_open s) (_open t))

{-@ filter, takeWhile :: p:(a -> Bool) -> s:Vector a -> {v:Vector {x:a | p x} | vlen v <= vlen s} @-}
filter, takeWhile :: Fit => (a -> Bool) -> Vector a -> Vector a
filter p s = Model (List.filter p (_open s))
takeWhile p s = Model (List.takeWhile p (_open s))

{-@ findIndex :: (a -> Bool) -> s:Vector a -> Maybe {i:Nat | i < vlen s} @-}
findIndex :: Fit => (a -> Bool) -> Vector a -> Maybe Int
findIndex p s = List.findIndex p (_open s)

{-@ elemIndex :: a -> s:Vector a -> Maybe {i:Nat | i < vlen s} @-}
elemIndex :: (Fit, Eq a) => a -> Vector a -> Maybe Int
elemIndex x s = findIndex (x ==) s

infix 4 `elem`
{-@ inline elem @-}
elem :: (Fit, Eq a) => a -> Vector a -> Bool
elem x s = List.elem x (_open s)

{-@ assume maxIndex, minIndex :: s:{Vector a | vlen s > 0} -> {i:Nat | i < vlen s} @-}
maxIndex, minIndex :: (Fit, Ord a) => Vector a -> Int
maxIndex s = List.head (List.elemIndices (maximum s) (_open s))
minIndex s = List.head (List.elemIndices (minimum s) (_open s))

{-@ inline sum, product @-}
sum, product :: (Fit, Num a) => Vector a -> a
sum s = List.sum (_open s)
product s = List.product (_open s)

{-@ scanl :: (a -> b -> a) -> a -> s:Vector b -> {v:Vector a | vlen v == vlen s + 1} @-}
scanl :: Both => (a -> b -> a) -> a -> Vector b -> Vector a
scanl f z s = Model (List.scanl f z (_open s))
