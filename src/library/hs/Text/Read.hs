-- | Parsing that may fail.
module Text.Read (module Text.Read, Read(..), ReadS, ReadPrec, read, reads, readParen, lex) where

import Builtin.Text
import Control.Applicative (Alternative)
import Control.Monad (MonadPlus)

instance Functor ReadPrec
instance Applicative ReadPrec
instance Monad ReadPrec
instance MonadFail ReadPrec
instance Alternative ReadPrec
instance MonadPlus ReadPrec

readMaybe :: Read a => String -> Maybe a

readEither :: Read a => String -> Either String a

readListDefault :: Read a => ReadS [a]

readListPrecDefault :: Read a => ReadPrec [a]

parens, step, reset :: ReadPrec a -> ReadPrec a

prec :: Int -> ReadPrec a -> ReadPrec a

pfail :: ReadPrec a

(+++), (<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a

choice :: [ReadPrec a] -> ReadPrec a
