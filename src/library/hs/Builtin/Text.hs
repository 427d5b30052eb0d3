-- | Values as text.
{-# LANGUAGE NoImplicitPrelude #-}
module Builtin.Text where

import Builtin
import Builtin.List
import Builtin.ListFolds (concatMap)
import Builtin.Numbers (Integral)

lines :: String -> [String]

{-@ words :: String -> [{v:String | len v > 0}] @-}
words :: String -> [String]

unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

unwords :: [String] -> String
unwords [] = []
unwords (word : rest) = word ++ concatMap (\next -> ' ' : next) rest

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showsPrec level x = _shownAt level (show x)
  show x = showsPrec 0 x ""

  {-@ optional showList @-}
  showList :: [a] -> ShowS

-- Nothing is known of the text that stands for a value.
_shownAt :: Show a => Int -> a -> ShowS

shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inner rest = if needed then '(' : inner (')' : rest) else inner rest

type ReadS a = String -> [(a, String)]

{-@ data variance ReadPrec covariant @-}
data ReadPrec a

{-@ optional readsPrec @-}
class Read a where
  {-# MINIMAL (readsPrec | readPrec) #-}
  readsPrec :: Int -> ReadS a

  {-@ optional readList @-}
  readList :: ReadS [a]

  {-@ optional readPrec @-}
  readPrec :: ReadPrec a

  {-@ optional readListPrec @-}
  readListPrec :: ReadPrec [a]

data IOException

instance Eq IOException
instance Show IOException

instance Show Bool
instance Show Ordering
instance Show Int
instance Show Integer
instance Show Word
instance Show Char
instance Show Double
instance Show Float
instance Show a => Show (Ratio a)
instance Show ()
instance Show a => Show [a]
instance Show a => Show (Maybe a)
instance (Show a, Show b) => Show (Either a b)
instance Show a => Show (Set a)
instance (Show k, Show v) => Show (Map k v)
instance (Show a, Show b) => Show (a, b)
instance (Show a, Show b, Show c) => Show (a, b, c)
instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d)
instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e)
instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f)
instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g) => Show (a, b, c, d, e, f, g)
instance Show a => Show (NonEmpty a)
instance Read Bool
instance Read Ordering
instance Read Int
instance Read Integer
instance Read Word
instance Read Char
instance Read Double
instance Read Float
instance (Integral a, Read a) => Read (Ratio a)
instance Read ()
instance Read a => Read [a]
instance Read a => Read (Maybe a)
instance (Read a, Read b) => Read (Either a b)
instance Read a => Read (Set a)
instance (Read k, Read v) => Read (Map k v)
instance (Read a, Read b) => Read (a, b)
instance (Read a, Read b, Read c) => Read (a, b, c)
instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d)
instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e)
instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f)
instance (Read a, Read b, Read c, Read d, Read e, Read f, Read g) => Read (a, b, c, d, e, f, g)
instance Read a => Read (NonEmpty a)

{-@ trusted read @-}
read :: Read a => String -> a

reads :: Read a => ReadS a

readParen :: Bool -> ReadS a -> ReadS a

lex :: ReadS String
