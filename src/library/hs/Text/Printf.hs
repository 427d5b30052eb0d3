-- | Formatted output. Formats are not checked against their arguments.
module Text.Printf where

class PrintfType r

{-@ optional parseFormat @-}
class PrintfArg a where
  formatArg :: a -> FieldFormat -> ShowS
  parseFormat :: a -> String -> FormatParse

data FieldFormat

data FormatParse

instance PrintfType [c]
instance PrintfType (IO a)
instance (PrintfArg a, PrintfType r) => PrintfType (a -> r)
instance PrintfArg Int
instance PrintfArg Integer
instance PrintfArg Word
instance PrintfArg Char
instance PrintfArg Double
instance PrintfArg Float
instance PrintfArg [c]

{-@ trusted printf @-}
printf :: PrintfType r => String -> r
