-- | The parts of parsec that most parsers need.
module Text.Parsec
  ( module Text.Parsec.Char, module Text.Parsec.Combinator, module Text.Parsec.Error, module Text.Parsec.Pos,
    module Text.Parsec.Prim
  ) where

import Text.Parsec.Char
import Text.Parsec.Combinator
import Text.Parsec.Error
import Text.Parsec.Pos hiding (initialPos, newPos, updatePosChar, updatePosString)
import Text.Parsec.Prim
