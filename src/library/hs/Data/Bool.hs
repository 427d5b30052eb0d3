-- | Truth values.
module Data.Bool (Bool(..), (&&), (||), not, otherwise, bool) where

{-@ inline bool @-}
bool :: a -> a -> Bool -> a
bool no yes test = if test then yes else no
