-- | Strings that refinements can cut and join.
module Language.Haskell.Liquid.String where

newtype SMTString = S String

instance Eq SMTString where
  S s == S t = s == t

instance Show SMTString where
  show (S s) = "S " ++ show s

{-@ measure stringLen @-}
{-@ stringLen :: SMTString -> Nat @-}
stringLen :: SMTString -> Int
stringLen (S s) = length s

{-@ reflect stringEmp @-}
{-@ stringEmp :: {v:SMTString | stringLen v == 0} @-}
stringEmp :: SMTString
stringEmp = S []

{-@ inline isNullString @-}
isNullString :: SMTString -> Bool
isNullString s = stringLen s == 0

{-@ reflect fromString @-}
{-@ fromString :: s:String -> {v:SMTString | stringLen v == len s} @-}
fromString :: String -> SMTString
fromString s = S s

{-@ reflect concatString @-}
{-@ concatString :: s:SMTString -> t:SMTString -> {v:SMTString | stringLen v == stringLen s + stringLen t} @-}
concatString :: SMTString -> SMTString -> SMTString
concatString (S s) (S t) = S (s ++ t)

{-@ reflect takeString @-}
{-@ takeString :: n:Nat -> s:{SMTString | n <= stringLen s} -> {v:SMTString | stringLen v == n} @-}
takeString :: Int -> SMTString -> SMTString
takeString n (S s) = S (take n s)

{-@ reflect dropString @-}
{-@ dropString :: n:Nat -> s:{SMTString | n <= stringLen s} -> {v:SMTString | stringLen v == stringLen s - n} @-}
dropString :: Int -> SMTString -> SMTString
dropString n (S s) = S (drop n s)

{-@ reflect subString @-}
subString :: SMTString -> Int -> Int -> SMTString
subString (S s) start count = S (take count (drop start s))
