-- | Parsers made of others. Those that repeat one crash or loop if it takes no input, and so are trusted.
{-# LANGUAGE FlexibleContexts #-}
module Text.Parsec.Combinator (module Text.Parsec.Combinator, lookAhead) where

import Text.Parsec.Prim

choice :: Stream s m t => [ParsecT s u m a] -> ParsecT s u m a

option :: Stream s m t => a -> ParsecT s u m a -> ParsecT s u m a

optionMaybe :: Stream s m t => ParsecT s u m a -> ParsecT s u m (Maybe a)

optional :: Stream s m t => ParsecT s u m a -> ParsecT s u m ()

between :: Stream s m t => ParsecT s u m l -> ParsecT s u m r -> ParsecT s u m a -> ParsecT s u m a

{-@ count :: n:Int -> ParsecT s u m a -> ParsecT s u m {v:[a] | len v == max 0 n} @-}
count :: Stream s m t => Int -> ParsecT s u m a -> ParsecT s u m [a]

notFollowedBy :: (Stream s m t, Show a) => ParsecT s u m a -> ParsecT s u m ()

anyToken :: (Stream s m t, Show t) => ParsecT s u m t

eof :: (Stream s m t, Show t) => ParsecT s u m ()

{-@ trusted many1 @-}
{-@ many1 :: ParsecT s u m a -> ParsecT s u m {v:[a] | len v > 0} @-}
many1 :: Stream s m t => ParsecT s u m a -> ParsecT s u m [a]

{-@ trusted skipMany1 @-}
skipMany1 :: Stream s m t => ParsecT s u m a -> ParsecT s u m ()

{-@ trusted sepBy, endBy, sepEndBy, manyTill @-}
sepBy, endBy, sepEndBy, manyTill :: Stream s m t => ParsecT s u m a -> ParsecT s u m b -> ParsecT s u m [a]

{-@ trusted sepBy1, endBy1, sepEndBy1 @-}
{-@ sepBy1, endBy1, sepEndBy1 :: ParsecT s u m a -> ParsecT s u m b -> ParsecT s u m {v:[a] | len v > 0} @-}
sepBy1, endBy1, sepEndBy1 :: Stream s m t => ParsecT s u m a -> ParsecT s u m b -> ParsecT s u m [a]

{-@ trusted chainl1, chainr1 @-}
chainl1, chainr1 :: Stream s m t => ParsecT s u m a -> ParsecT s u m (a -> a -> a) -> ParsecT s u m a

{-@ trusted chainl, chainr @-}
chainl, chainr :: Stream s m t => ParsecT s u m a -> ParsecT s u m (a -> a -> a) -> a -> ParsecT s u m a
