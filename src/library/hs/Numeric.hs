-- | Numbers as digits, and back.
module Numeric (module Numeric, Floating(..)) where

import Data.Char (digitToInt, intToDigit, isDigit, isHexDigit, isOctDigit)

{-@ showIntAtBase :: Integral a => base:{a | base > 1} -> ({d:Nat | d < fromIntegral base} -> Char) -> n:{a | n >= 0}
      -> rest:String -> {v:String | len v > len rest} / [n] @-}
showIntAtBase :: Integral a => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base letter n rest
  | n < base = letter (fromIntegral n) : rest
  | otherwise = showIntAtBase base letter (n `div` base) (letter (fromIntegral (n `mod` base)) : rest)

{-@ showInt :: Integral a => {n:a | n >= 0} -> rest:String -> {v:String | len v > len rest} @-}
showInt :: Integral a => a -> ShowS
showInt n rest = showIntAtBase 10 intToDigit n rest

{-@ showHex :: Integral a => {n:a | n >= 0} -> rest:String -> {v:String | len v > len rest} @-}
showHex :: Integral a => a -> ShowS
showHex n rest = showIntAtBase 16 intToDigit n rest

{-@ showOct :: Integral a => {n:a | n >= 0} -> rest:String -> {v:String | len v > len rest} @-}
showOct :: Integral a => a -> ShowS
showOct n rest = showIntAtBase 8 intToDigit n rest

{-@ showSigned :: Real a => ({size:a | size >= 0} -> ShowS) -> Int -> a -> ShowS @-}
showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned unsigned level x rest
  | x >= 0 = unsigned x rest
  | level <= 6 = '-' : unsigned (negate x) rest
  | otherwise = '(' : '-' : unsigned (negate x) (')' : rest)

-- A negative count of digits is taken for none, so these have no precondition.
showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS

showFloat, showHFloat :: RealFloat a => a -> ShowS

-- What has been read so far, extended by each digit at the front of the text.
{-@ _digits :: Num a => {base:a | base >= 0} -> (c:Char -> {v:Bool | v => isHexDigit c}) -> {n:a | n >= 0} -> text:String
      -> ({v:a | v >= 0}, {rest:String | len rest <= len text}) / [len text] @-}
_digits :: Num a => a -> (Char -> Bool) -> a -> String -> (a, String)
_digits base counts n (c : rest) | counts c = _digits base counts (n * base + fromIntegral (digitToInt c)) rest
_digits _ _ n rest = (n, rest)

{-@ readDec :: (Eq a, Num a) => text:String -> {v:[({n:a | n >= 0}, {rest:String | len rest < len text})] | len v <= 1} @-}
readDec :: (Eq a, Num a) => ReadS a
readDec (c : rest) | isDigit c = [_digits 10 isDigit (fromIntegral (digitToInt c)) rest]
readDec _ = []

{-@ readHex :: (Eq a, Num a) => text:String -> {v:[({n:a | n >= 0}, {rest:String | len rest < len text})] | len v <= 1} @-}
readHex :: (Eq a, Num a) => ReadS a
readHex (c : rest) | isHexDigit c = [_digits 16 isHexDigit (fromIntegral (digitToInt c)) rest]
readHex _ = []

{-@ readOct :: (Eq a, Num a) => text:String -> {v:[({n:a | n >= 0}, {rest:String | len rest < len text})] | len v <= 1} @-}
readOct :: (Eq a, Num a) => ReadS a
readOct (c : rest) | isOctDigit c = [_digits 8 isOctDigit (fromIntegral (digitToInt c)) rest]
readOct _ = []

readFloat :: RealFrac a => ReadS a

readSigned :: Real a => ReadS a -> ReadS a
