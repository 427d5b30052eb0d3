-- | Places in a parser's input, by their types.
module Text.Parsec.Pos where

type SourceName = String

type Line = Int

type Column = Int

data SourcePos

instance Eq SourcePos
instance Ord SourcePos
instance Show SourcePos

initialPos :: SourceName -> SourcePos

newPos :: SourceName -> Line -> Column -> SourcePos

sourceName :: SourcePos -> SourceName

sourceLine, sourceColumn :: SourcePos -> Int

setSourceName :: SourcePos -> SourceName -> SourcePos

incSourceLine, incSourceColumn, setSourceLine, setSourceColumn :: SourcePos -> Int -> SourcePos

updatePosChar :: SourcePos -> Char -> SourcePos

updatePosString :: SourcePos -> String -> SourcePos
