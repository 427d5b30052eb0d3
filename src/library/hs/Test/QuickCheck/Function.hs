{-# LANGUAGE PatternSynonyms #-}
module Test.QuickCheck.Function (Fun (..), pattern Fn, applyFun, apply) where

import Test.QuickCheck

{-@ inline apply @-}
apply :: Fun a b -> a -> b
apply f x = applyFun f x
