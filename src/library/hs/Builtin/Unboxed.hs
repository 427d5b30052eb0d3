-- | `Int#`, which has the numbers of `Int`.
{-# LANGUAGE MagicHash, PatternSynonyms, ViewPatterns #-}
module Builtin.Unboxed where

-- kept for: always #
{-@ embed Int# as int @-}
data Int#
{-@ primitive box Convert @-}
box :: Int# -> Int
{-@ primitive unbox Convert @-}
unbox :: Int -> Int#
{-@ inline I# @-}
pattern I# :: Int# -> Int
pattern I# n <- (unbox -> n) where
  I# n = box n
{-@ inline isTrue# @-}
{-@ partial isTrue# @-}
{-@ isTrue# :: {n:Int# | n == 0 || n == 1} -> Bool @-}
isTrue# :: Int# -> Bool
isTrue# n = box n == 1
infixl 6 +#, -#
infixl 7 *#
{-@ primitive (+#) Add @-}
{-@ primitive (-#) Sub @-}
{-@ primitive (*#) Mul @-}
(+#), (-#), (*#) :: Int# -> Int# -> Int#
{-@ primitive negateInt# Negate @-}
negateInt# :: Int# -> Int#
{-@ primitive quotInt# Quot @-}
{-@ primitive remInt# Rem @-}
{-@ quotInt#, remInt# :: Int# -> {d:Int# | d /= 0} -> Int# @-}
quotInt#, remInt# :: Int# -> Int# -> Int#
infix 4 ==#, /=#, <#, <=#, >#, >=#
{-@ inline (==#), (/=#), (<#), (<=#), (>#), (>=#) @-}
(==#), (/=#), (<#), (<=#), (>#), (>=#) :: Int# -> Int# -> Int#
m ==# n = if box m == box n then 1# else 0#
m /=# n = 1# -# (m ==# n)
m <=# n = if box m <= box n then 1# else 0#
m >=# n = n <=# m
m <# n = 1# -# (n <=# m)
m ># n = n <# m
