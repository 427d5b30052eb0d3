-- | What a parser fails with, by its type.
module Text.Parsec.Error where

import Text.Parsec.Pos

data ParseError

instance Eq ParseError
instance Show ParseError

errorPos :: ParseError -> SourcePos
