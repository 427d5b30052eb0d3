{-# LANGUAGE GADTs #-}
-- | Each mistake is reported once, on its line, and leaves `fine` to be verified.
module Errors (fine, absent) where -- error: scope
import Elsewhere (pack)
fine :: Int
fine = 1
a1 :: Int
a1 = True -- error: type
a2 = nowhere 1 -- error: scope
a3 = a2 + 1
a4 x = x x -- error: type
a5 :: a -> b
a5 x = x -- error: type
a6 :: a -> Bool
a6 x = x == x -- error: type
a7 = 1 == 2 == 3 -- error: syntax
data Bad = Bad Missing -- error: scope
data Worse = Worse Bad
a8 :: Worse -> Int
a8 _ = 1
{-@ a9 :: {v:Int | len v > 0} @-} -- error: sort
a9 :: Int
a9 = 1
{-@ b1 :: Bool -> Int @-} -- error: type
b1 :: Int -> Int
b1 x = x
{-@ b2 :: Int -> Int @-} -- error: type
b2 :: a -> a
b2 x = x
{-@ reflect ghost @-} -- error: scope
{-@ b3 :: {v:Int | pack v} @-} -- error: unsupported
b3 = 1 :: Int
data Some = forall a. Some a
b4 (Some x) = x -- error: type
type Loop = [Loop] -- error: type
b5 :: Loop
b5 = []
{-@ type Cycle = {v:Cycle | true} @-} -- error: scope
{-@ b6 :: Cycle @-}
b6 = 1 :: Int
{-@ predicate P X = P X @-} -- error: type
{-@ b7 :: {v:Int | P v} @-}
b7 = 1 :: Int
b8 x x = x -- error: scope
b9 (Just a b) = a -- error: type
c1 :: Int -> Int
c1 x y = x -- error: type
c2 = not True False -- error: type
{-@ c3 :: {v:[Int] | v > 0} @-} -- error: sort
c3 = [1 :: Int]
{-@ c4 :: Nat @-}
{-@ c4 :: Int @-} -- error: scope
c4 = 1 :: Int
c5 :: Int -- error: scope
data T = T
c6 = T == T -- error: type
class K a
instance K T where wrong = 1 -- error: type
{-@ data R = R {f :: {v:Int | v > nope}} @-} -- error: scope
data R = R Int
c7 = R 1
c8 :: Maybe -> Int -- error: type
c8 _ = 1
c9 = 1 + "a" :: [Char] -- error: type
{-@ measure m :: Int -> Oops @-} -- error: scope
{-@ d1 :: {v:Int | m v} @-}
d1 = 1 :: Int
class C a => C a -- error: type
{-@ d2 :: {v:Int | v + 1} @-} -- error: sort
d2 = 1 :: Int
