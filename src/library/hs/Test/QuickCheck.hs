-- | Properties as claims about all values. Labels, shrinking and the number of tests change no claim.
module Test.QuickCheck (module Test.QuickCheck, Property, Gen) where

import Builtin.Property

{-@ optional propertyForAllShrinkShow @-}
class Testable prop where
  property :: prop -> Property
  propertyForAllShrinkShow :: Gen a -> (a -> [a]) -> (a -> [String]) -> (a -> prop) -> Property

instance Testable Property where
  property claim = claim

instance Testable Bool where
  property holds = Passing holds

instance Testable () where
  property () = Passing True

instance (Arbitrary a, Show a, Testable prop) => Testable (a -> prop)

instance Testable prop => Testable (Gen prop)

infixr 0 ==>
{-@ inline ==> @-}
(==>) :: Testable prop => Bool -> prop -> Property
premise ==> claim = if premise then property claim else Passing True

infix 4 ===
{-@ inline === @-}
(===) :: (Eq a, Show a) => a -> a -> Property
x === y = Passing (x == y)

infix 4 =/=
{-@ inline =/= @-}
(=/=) :: (Eq a, Show a) => a -> a -> Property
x =/= y = Passing (x /= y)

infixr 1 .&&.
{-@ inline .&&. @-}
(.&&.) :: (Testable p, Testable q) => p -> q -> Property
p .&&. q = Passing (propertyHolds (property p) && propertyHolds (property q))

infixr 1 .||.
{-@ inline .||. @-}
(.||.) :: (Testable p, Testable q) => p -> q -> Property
p .||. q = Passing (propertyHolds (property p) || propertyHolds (property q))

{-@ inline label @-}
label :: Testable prop => String -> prop -> Property
label _ claim = property claim

{-@ inline counterexample @-}
counterexample :: Testable prop => String -> prop -> Property
counterexample _ claim = property claim

{-@ inline collect @-}
collect :: (Show a, Testable prop) => a -> prop -> Property
collect _ claim = property claim

{-@ inline classify @-}
classify :: Testable prop => Bool -> String -> prop -> Property
classify _ _ claim = property claim

{-@ inline cover @-}
cover :: Testable prop => Double -> Bool -> String -> prop -> Property
cover _ _ _ claim = property claim

{-@ inline tabulate @-}
tabulate :: Testable prop => String -> [String] -> prop -> Property
tabulate _ _ claim = property claim

{-@ inline withMaxSuccess @-}
withMaxSuccess :: Testable prop => Int -> prop -> Property
withMaxSuccess _ claim = property claim

{-@ inline once @-}
once :: Testable prop => prop -> Property
once claim = property claim

{-@ inline verbose @-}
verbose :: Testable prop => prop -> Property
verbose claim = property claim

{-@ inline forAll @-}
forAll :: (Show a, Testable prop) => Gen a -> (a -> prop) -> Property
forAll (Generating allows source) claim =
  let x = drawn source allows claim in if allows x then property (claim x) else Passing True

quickCheck :: Testable prop => prop -> IO ()

verboseCheck :: Testable prop => prop -> IO ()

instance Functor Gen

instance Applicative Gen

instance Monad Gen

{-@ inline choose @-}
choose :: Random a => (a, a) -> Gen a
choose (one, other) = Generating (\x -> min one other <= x && x <= max one other) supply

{-@ inline chooseInt @-}
chooseInt :: (Int, Int) -> Gen Int
chooseInt range = choose range

{-@ inline suchThat @-}
suchThat :: Gen a -> (a -> Bool) -> Gen a
suchThat (Generating allows source) test = Generating (\x -> allows x && test x) source

{-@ partial elements @-}
{-@ elements :: {choices:[a] | len choices > 0} -> Gen a @-}
elements :: [a] -> Gen a

{-@ partial oneof @-}
{-@ oneof :: {choices:[Gen a] | len choices > 0} -> Gen a @-}
oneof :: [Gen a] -> Gen a

{-@ sized :: (Nat -> Gen a) -> Gen a @-}
sized :: (Int -> Gen a) -> Gen a

listOf :: Gen a -> Gen [a]

vectorOf :: Int -> Gen a -> Gen [a]

{-@ optional shrink @-}
class Arbitrary a where
  arbitrary :: Gen a
  shrink :: a -> [a]

instance Arbitrary ()
instance Arbitrary Bool
instance Arbitrary Ordering
instance Arbitrary Int
instance Arbitrary Integer
instance Arbitrary Word
instance Arbitrary Char
instance Arbitrary Double
instance Arbitrary Float
instance Arbitrary a => Arbitrary [a]
instance Arbitrary a => Arbitrary (Maybe a)
instance (Arbitrary a, Arbitrary b) => Arbitrary (Either a b)
instance (Arbitrary a, Arbitrary b) => Arbitrary (a, b)
instance (Arbitrary a, Arbitrary b, Arbitrary c) => Arbitrary (a, b, c)

-- The first field is the table that QuickCheck shows.
data Fun a b = Fun () (a -> b)

instance Show (Fun a b)

instance Arbitrary b => Arbitrary (Fun a b)

{-@ reflect applyFun @-}
applyFun :: Fun a b -> a -> b
applyFun (Fun _ f) x = f x

{-@ data Positive a = Positive {getPositive :: {v:a | v > 0}} @-}
newtype Positive a = Positive {getPositive :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (Positive a)

{-@ data Negative a = Negative {getNegative :: {v:a | v < 0}} @-}
newtype Negative a = Negative {getNegative :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (Negative a)

{-@ data NonNegative a = NonNegative {getNonNegative :: {v:a | v >= 0}} @-}
newtype NonNegative a = NonNegative {getNonNegative :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonNegative a)

{-@ data NonZero a = NonZero {getNonZero :: {v:a | v /= 0}} @-}
newtype NonZero a = NonZero {getNonZero :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonZero a)

{-@ data NonEmptyList a = NonEmpty {getNonEmpty :: {v:[a] | len v > 0}} @-}
newtype NonEmptyList a = NonEmpty {getNonEmpty :: [a]} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonEmptyList a)

{-@ reflect _isOrdered @-}
_isOrdered :: Ord a => [a] -> Bool
_isOrdered (x : y : rest) = x <= y && _isOrdered (y : rest)
_isOrdered _ = True

{-@ data OrderedList a = Ordered {getOrdered :: {v:[a] | _isOrdered v}} @-}
newtype OrderedList a = Ordered {getOrdered :: [a]} deriving (Eq, Ord, Show)

instance (Ord a, Arbitrary a) => Arbitrary (OrderedList a)
