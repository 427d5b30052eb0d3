-- | Parsers of characters, by their types.
{-# LANGUAGE FlexibleContexts #-}
module Text.Parsec.Char (module Text.Parsec.Char) where

import Text.Parsec.Prim

anyChar, alphaNum, letter, lower, upper, digit, hexDigit, octDigit :: Stream s m Char => ParsecT s u m Char

space, tab, newline, crlf, endOfLine :: Stream s m Char => ParsecT s u m Char

{-@ trusted spaces @-}
spaces :: Stream s m Char => ParsecT s u m ()

char :: Stream s m Char => Char -> ParsecT s u m Char

oneOf, noneOf :: Stream s m Char => [Char] -> ParsecT s u m Char

satisfy :: Stream s m Char => (Char -> Bool) -> ParsecT s u m Char

string :: Stream s m Char => String -> ParsecT s u m String
