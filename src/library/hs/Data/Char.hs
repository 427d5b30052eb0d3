-- | Characters.
module Data.Char (module Data.Char, Char) where

{-@ primitive ord Convert @-}
{-@ ord :: Char -> {v:Nat | v <= 1114111} @-}
ord :: Char -> Int

{-@ primitive chr Convert @-}
{-@ chr :: {n:Nat | n <= 1114111} -> Char @-}
chr :: Int -> Char

{-@ inline isDigit @-}
isDigit :: Char -> Bool
isDigit c = '0' <= c && c <= '9'

{-@ inline isOctDigit @-}
isOctDigit :: Char -> Bool
isOctDigit c = '0' <= c && c <= '7'

{-@ inline isHexDigit @-}
isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'

{-@ inline isAscii @-}
isAscii :: Char -> Bool
isAscii c = ord c < 128

{-@ inline isAsciiLower @-}
isAsciiLower :: Char -> Bool
isAsciiLower c = 'a' <= c && c <= 'z'

{-@ inline isAsciiUpper @-}
isAsciiUpper :: Char -> Bool
isAsciiUpper c = 'A' <= c && c <= 'Z'

{-@ digitToInt :: {c:Char | isHexDigit c} -> {v:Nat | v < 16} @-}
digitToInt :: Char -> Int
digitToInt c = if isDigit c then ord c - ord '0' else ord c + 10 - ord (if c >= 'a' then 'a' else 'A')

{-@ intToDigit :: {n:Nat | n < 16} -> {c:Char | isHexDigit c} @-}
intToDigit :: Int -> Char
intToDigit n = chr (if n < 10 then ord '0' + n else ord 'a' + n - 10)

{-@ opaque-reflect isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum @-}
isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum :: Char -> Bool

{-@ opaque-reflect isNumber, isPrint, isControl, isPunctuation, isSymbol, isSeparator @-}
isNumber, isPrint, isControl, isPunctuation, isSymbol, isSeparator :: Char -> Bool

{-@ opaque-reflect toLower, toUpper @-}
toLower, toUpper :: Char -> Char
