-- | Assertions, assumptions and unknown values, for tests of refinement types.
module Language.Haskell.Liquid.Prelude where

{-@ liquidAssertB :: {test:Bool | test} -> {v:Bool | v} @-}
liquidAssertB :: Bool -> Bool
liquidAssertB test = test

{-@ liquidAssert :: {test:Bool | test} -> x:a -> {v:a | v == x} @-}
liquidAssert :: Bool -> a -> a
liquidAssert _ x = x

{-@ trusted liquidAssume @-}
{-@ assume liquidAssume :: test:Bool -> x:a -> {v:a | test && v == x} @-}
liquidAssume :: Bool -> a -> a
liquidAssume test x = if test then x else error "liquidAssume"

{-@ trusted liquidAssumeB @-}
{-@ assume liquidAssumeB :: forall <p :: a -> Bool>. (a<p> -> {v:Bool | v}) -> a -> a<p> @-}
liquidAssumeB :: (a -> Bool) -> a -> a
liquidAssumeB holds x = if holds x then x else error "liquidAssumeB"

{-@ primitive liquidError Error @-}
{-@ liquidError :: {v:String | false} -> a @-}
liquidError :: String -> a
liquidError message = error message

{-@ trusted unsafeError @-}
{-@ assume unsafeError :: String -> a @-}
unsafeError :: String -> a
unsafeError message = error message

{-@ trusted crash @-}
{-@ assume crash :: {test:Bool | test} -> a @-}
crash :: Bool -> a
crash _ = error "crash"

{-@ primitive choose Unknown @-}
choose :: Int -> Int
choose n = n

{-@ primitive force Unknown @-}
force :: Bool
force = True

{-@ inline plus @-}
{-@ plus :: x:Int -> y:Int -> {v:Int | v == x + y} @-}
plus :: Int -> Int -> Int
plus x y = x + y

{-@ inline minus @-}
{-@ minus :: x:Int -> y:Int -> {v:Int | v == x - y} @-}
minus :: Int -> Int -> Int
minus x y = x - y

{-@ inline eq @-}
{-@ eq :: x:Int -> y:Int -> {v:Bool | v <=> x == y} @-}
eq :: Int -> Int -> Bool
eq x y = x == y

{-@ inline neq @-}
{-@ neq :: x:Int -> y:Int -> {v:Bool | v <=> x /= y} @-}
neq :: Int -> Int -> Bool
neq x y = x /= y

{-@ inline leq @-}
{-@ leq :: x:Int -> y:Int -> {v:Bool | v <=> x <= y} @-}
leq :: Int -> Int -> Bool
leq x y = x <= y

{-@ inline geq @-}
{-@ geq :: x:Int -> y:Int -> {v:Bool | v <=> x >= y} @-}
geq :: Int -> Int -> Bool
geq x y = x >= y

{-@ inline lt @-}
{-@ lt :: x:Int -> y:Int -> {v:Bool | v <=> x < y} @-}
lt :: Int -> Int -> Bool
lt x y = x < y

{-@ inline gt @-}
{-@ gt :: x:Int -> y:Int -> {v:Bool | v <=> x > y} @-}
gt :: Int -> Int -> Bool
gt x y = x > y

times :: Int -> Int -> Int
times x y = x * y

{-@ inline isEven @-}
{-@ isEven :: x:Int -> {v:Bool | v <=> x mod 2 == 0} @-}
isEven :: Int -> Bool
isEven x = x `mod` 2 == 0

{-@ inline isOdd @-}
{-@ isOdd :: x:Int -> {v:Bool | v <=> x mod 2 == 1} @-}
isOdd :: Int -> Bool
isOdd x = x `mod` 2 == 1

{-@ safeZipWith :: (a -> b -> c) -> xs:[a] -> {ys:[b] | len ys == len xs} -> {v:[c] | len v == len xs} @-}
safeZipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
safeZipWith f xs ys = zipWith f xs ys

infixr 8 ==>
{-@ primitive (==>) Implies @-}
(==>) :: Bool -> Bool -> Bool
p ==> q = not p || q

infixr 8 <=>
{-@ primitive (<=>) Iff @-}
(<=>) :: Bool -> Bool -> Bool
p <=> q = p == q
