-- | Properties as claims about all values. Labels, shrinking and the number of tests change no claim.
{-# LANGUAGE PatternSynonyms, ScopedTypeVariables #-}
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

instance Testable prop => Testable (Maybe prop)

instance (Arbitrary a, Show a, Testable prop) => Testable (a -> prop) where
  property claim = _ranging _anything (\x -> property (claim x))

instance Testable prop => Testable (Gen prop)

infixr 0 ==>
{-@ inline ==> @-}
(==>) :: Testable prop => Bool -> prop -> Property
premise ==> claim = if premise then property claim else Passing _discarded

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
forAll gen claim = _ranging gen (\x -> property (claim x))

{-@ inline forAllShrink @-}
forAllShrink :: (Show a, Testable prop) => Gen a -> (a -> [a]) -> (a -> prop) -> Property
forAllShrink gen _ claim = forAll gen claim

quickCheck :: Testable prop => prop -> IO ()

verboseCheck :: Testable prop => prop -> IO ()

instance Functor Gen where
  {-@ reflect fmap @-}
  fmap f gen = _bound gen (\x -> _only (f x))

instance Applicative Gen where
  {-@ reflect pure @-}
  pure x = _only x
  {-@ reflect <*> @-}
  functions <*> gen = _bound functions (\f -> _bound gen (\x -> _only (f x)))

instance Monad Gen where
  {-@ reflect return @-}
  return x = _only x
  {-@ reflect >>= @-}
  gen >>= next = _bound gen next

{-@ inline choose @-}
{-@ choose :: Random a => range:(a, a) -> Gen {v:a | _isWithin range v} @-}
choose :: Random a => (a, a) -> Gen a
choose range = _generating (\drawn -> _isWithin range (_restore drawn))

{-@ inline _isWithin @-}
_isWithin :: Ord a => (a, a) -> a -> Bool
_isWithin (one, other) x = one <= x && x <= other || other <= x && x <= one

{-@ inline chooseInt @-}
{-@ chooseInt :: range:(Int, Int) -> Gen {v:Int | _isWithin range v} @-}
chooseInt :: (Int, Int) -> Gen Int
chooseInt range = choose range

-- It never ends if no value passes the test.
{-@ trusted suchThat @-}
{-@ inline suchThat @-}
{-@ suchThat :: Gen a -> test:(a -> Bool) -> Gen {v:a | test v} @-}
suchThat :: Gen a -> (a -> Bool) -> Gen a
suchThat gen test = _running (\drawn -> _makes gen drawn && passes drawn) (\_ -> _passing passes (_erase (_draw gen)))
  where
    passes drawn = test (_restore drawn)

{-@ partial elements @-}
{-@ reflect elements @-}
{-@ elements :: {choices:[a] | len choices > 0} -> Gen a @-}
elements :: [a] -> Gen a
elements choices = _generating (\drawn -> _isAmong (_restore drawn) choices)

{-@ reflect _isAmong @-}
_isAmong :: a -> [a] -> Bool
_isAmong _ [] = False
_isAmong x (y : ys) = _same x y || _isAmong x ys

{-@ partial oneof @-}
{-@ reflect oneof @-}
{-@ oneof :: {choices:[Gen a] | len choices > 0} -> Gen a @-}
oneof :: [Gen a] -> Gen a
oneof choices = _generating (\drawn -> any (\gen -> _makes gen drawn) choices)

{-@ sized :: (Nat -> Gen a) -> Gen a @-}
sized :: (Int -> Gen a) -> Gen a

{-@ inline _listsOf @-}
_listsOf :: Gen a -> (Int -> Bool) -> [a] -> Bool
_listsOf gen fits xs = fits (length xs) && all (\x -> _makes gen (_erase x)) xs

{-@ inline listOf @-}
listOf :: Gen a -> Gen [a]
listOf gen = _generating (\drawn -> _listsOf gen (\_ -> True) (_restore drawn))

{-@ inline listOf1 @-}
{-@ listOf1 :: Gen a -> Gen {v:[a] | len v > 0} @-}
listOf1 :: Gen a -> Gen [a]
listOf1 gen = _generating (\drawn -> _listsOf gen (\count -> count > 0) (_restore drawn))

{-@ inline vectorOf @-}
{-@ vectorOf :: n:Int -> Gen a -> Gen {v:[a] | len v == (if n < 0 then 0 else n)} @-}
vectorOf :: Int -> Gen a -> Gen [a]
vectorOf n gen = _generating (\drawn -> _listsOf gen (\count -> count == max 0 n) (_restore drawn))

{-@ inline vector @-}
{-@ vector :: Arbitrary a => n:Int -> Gen {v:[a] | len v == (if n < 0 then 0 else n)} @-}
vector :: Arbitrary a => Int -> Gen [a]
vector n = vectorOf n _anything

{-@ reflect orderedList @-}
{-@ orderedList :: (Ord a, Arbitrary a) => Gen {v:[a] | _isOrdered v} @-}
orderedList :: forall a. (Ord a, Arbitrary a) => Gen [a]
orderedList = _generating (\drawn -> _isOrdered (_restore drawn :: [a]))

{-@ optional shrink @-}
class Arbitrary a where
  arbitrary :: Gen a
  shrink :: a -> [a]

instance Arbitrary () where arbitrary = _anything
instance Arbitrary Bool where arbitrary = _anything
instance Arbitrary Ordering where arbitrary = _anything
instance Arbitrary Int where arbitrary = _anything
instance Arbitrary Integer where arbitrary = _anything
instance Arbitrary Word where arbitrary = _anything
instance Arbitrary Char where arbitrary = _anything
instance Arbitrary Double where arbitrary = _anything
instance Arbitrary Float where arbitrary = _anything
instance Arbitrary a => Arbitrary [a] where arbitrary = _anything
instance Arbitrary a => Arbitrary (Maybe a) where arbitrary = _anything
instance (Arbitrary a, Arbitrary b) => Arbitrary (Either a b) where arbitrary = _anything
instance (Arbitrary a, Arbitrary b) => Arbitrary (a, b) where arbitrary = _anything
instance (Arbitrary a, Arbitrary b, Arbitrary c) => Arbitrary (a, b, c) where arbitrary = _anything

-- The first field is the table that QuickCheck shows.
data Fun a b = Fun () (a -> b)

instance Show (Fun a b)

instance Arbitrary b => Arbitrary (Fun a b) where arbitrary = _anything

-- kept for: Fn
pattern Fn :: (a -> b) -> Fun a b
pattern Fn f <- Fun _ f

{-@ reflect applyFun @-}
applyFun :: Fun a b -> a -> b
applyFun (Fun _ f) x = f x

{-@ data Positive a = Positive {getPositive :: {v:a | v > 0}} @-}
newtype Positive a = Positive {getPositive :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (Positive a) where arbitrary = _anything

{-@ data Negative a = Negative {getNegative :: {v:a | v < 0}} @-}
newtype Negative a = Negative {getNegative :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (Negative a) where arbitrary = _anything

{-@ data NonNegative a = NonNegative {getNonNegative :: {v:a | v >= 0}} @-}
newtype NonNegative a = NonNegative {getNonNegative :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonNegative a) where arbitrary = _anything

{-@ data NonPositive a = NonPositive {getNonPositive :: {v:a | v <= 0}} @-}
newtype NonPositive a = NonPositive {getNonPositive :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonPositive a) where arbitrary = _anything

{-@ data NonZero a = NonZero {getNonZero :: {v:a | v /= 0}} @-}
newtype NonZero a = NonZero {getNonZero :: a} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonZero a) where arbitrary = _anything

{-@ data NonEmptyList a = NonEmpty {getNonEmpty :: {v:[a] | len v > 0}} @-}
newtype NonEmptyList a = NonEmpty {getNonEmpty :: [a]} deriving (Eq, Ord, Show)

instance Arbitrary a => Arbitrary (NonEmptyList a) where arbitrary = _anything

{-@ reflect _isOrdered @-}
_isOrdered :: Ord a => [a] -> Bool
_isOrdered (x : y : rest) = x <= y && _isOrdered (y : rest)
_isOrdered _ = True

{-@ data OrderedList a = Ordered {getOrdered :: {v:[a] | _isOrdered v}} @-}
newtype OrderedList a = Ordered {getOrdered :: [a]} deriving (Eq, Ord, Show)

instance (Ord a, Arbitrary a) => Arbitrary (OrderedList a) where arbitrary = _anything
