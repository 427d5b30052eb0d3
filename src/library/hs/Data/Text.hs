-- | Strict text, as a list of characters in a wrapper.
module Data.Text (module Data.Text) where

import Builtin (IsString(..))
import qualified Data.Char as Char
import qualified Data.List as List
import Prelude (Bool(..), Char, Eq(..), Functor(..), IO, Int, Maybe(..), Monoid(..), Num(..), Ord(..), Read, Semigroup(..), Show,
  error, fromIntegral, fst, not, otherwise, snd, (&&), (.), (||))

#expand Text: Size as tlen; Count as Int

{-@ findIndex :: (Char -> Bool) -> s:Text -> Maybe {i:Nat | i < tlen s} @-}
findIndex :: (Char -> Bool) -> Text -> Maybe Int
findIndex p s = List.findIndex p (_open s)
