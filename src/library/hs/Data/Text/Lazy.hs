-- | Lazy text, as a finite list of characters in a wrapper.
module Data.Text.Lazy (module Data.Text.Lazy) where

import Builtin (IsString(..))
import qualified Data.Char as Char
import Data.Int (Int64)
import qualified Data.Text as Strict
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Text: Size as ltlen; Count as Int64

{-@ toStrict :: s:Text -> {v:Strict.Text | tlen v == ltlen s} @-}
toStrict :: Text -> Strict.Text
toStrict s = Strict.pack (_open s)

{-@ fromStrict :: s:Strict.Text -> {v:Text | ltlen v == tlen s} @-}
fromStrict :: Strict.Text -> Text
fromStrict s = _close (Strict.unpack s)
