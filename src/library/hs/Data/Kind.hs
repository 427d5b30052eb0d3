-- | Kinds, which are not checked.
module Data.Kind where

data Type

data Constraint
