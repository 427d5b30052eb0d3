-- | Types that stand for type variables in properties.
module Test.QuickCheck.Poly where

import Test.QuickCheck

newtype A = A {unA :: Integer} deriving (Eq)

instance Show A

instance Arbitrary A

newtype B = B {unB :: Integer} deriving (Eq)

instance Show B

instance Arbitrary B

newtype C = C {unC :: Integer} deriving (Eq)

instance Show C

instance Arbitrary C

newtype OrdA = OrdA {unOrdA :: Integer} deriving (Eq, Ord)

instance Show OrdA

instance Arbitrary OrdA

newtype OrdB = OrdB {unOrdB :: Integer} deriving (Eq, Ord)

instance Show OrdB

instance Arbitrary OrdB

newtype OrdC = OrdC {unOrdC :: Integer} deriving (Eq, Ord)

instance Show OrdC

instance Arbitrary OrdC
