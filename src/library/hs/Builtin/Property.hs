-- | What QuickCheck's properties and generators mean. Nothing here is exported with its parts.
{-# LANGUAGE ScopedTypeVariables #-}
module Builtin.Property where

-- A value of any type that a generator has made.
data Drawn

{-@ primitive _erase Cast @-}
_erase :: a -> Drawn

{-@ primitive _restore Cast @-}
_restore :: Drawn -> a

-- The logic's own equality, which needs no instance.
{-@ primitive _same Iff @-}
_same :: a -> a -> Bool

{-@ primitive _discarded Discarded @-}
_discarded :: Bool

-- Whether every test passes and, under `forAll`, the property at each value.
data Property = Passing Bool | Ranging Bool (Drawn -> Property)

{-@ measure propertyHolds @-}
propertyHolds :: Property -> Bool
propertyHolds (Passing holds) = holds
propertyHolds (Ranging holds _) = holds

-- A theorem takes the value of an outermost `forAll` as an argument, so that it can be searched for and recursed on.
{-@ reflect propertyAt @-}
propertyAt :: Property -> a -> Property
propertyAt (Ranging _ at) x = at (_erase x)
propertyAt (Passing holds) _ = Passing holds

{-@ inline _ranging @-}
_ranging :: Gen a -> (a -> Property) -> Property
_ranging gen claim = Ranging (propertyHolds (if _isRun then claim (_draw gen) else at (_hardest at))) at
  where
    at drawn = if _makes gen drawn then claim (_restore drawn) else Passing _discarded

-- Nothing is known of it, so what is proved also holds where it gives a value at which the property fails.
_hardest :: (Drawn -> Property) -> Drawn

{-@ data variance Supply covariant @-}
data Supply a

-- It has every refinement, so the one in a generator's signature is trusted. It repeats the generator's test.
_supply :: Supply a

-- The test that exactly those values pass which the generator can make, and where they come from.
data Gen a = Generating (Drawn -> Bool) (Supply a)

-- False in the logic. The interpreter runs a generator instead of guessing what it gives, and keeps that run in the supply.
{-@ primitive _isRun Running @-}
_isRun :: Bool

{-@ inline _running @-}
_running :: (Drawn -> Bool) -> (() -> Drawn) -> Gen a
_running test run = Generating test (if _isRun then _restore (_erase run) else _supply)

-- One of the generator's values, and another at each call.
_draw :: Gen a -> a
_draw (Generating _ supply) = _restore (_restore (_erase supply) ())

-- A new input of the search for a counterexample.
_guess :: Supply a -> a

-- The value, if it passes the test. Otherwise the run shows nothing.
_passing :: (Drawn -> Bool) -> Drawn -> Drawn
_passing test drawn = if test drawn then drawn else _noValue

_noValue :: Drawn

{-@ inline _generating @-}
_generating :: forall a. (Drawn -> Bool) -> Gen a
_generating test = _running test (\_ -> _passing test (_erase (_guess (_supply :: Supply a))))

{-@ inline _anything @-}
_anything :: Gen a
_anything = _generating (\_ -> True)

{-@ reflect _makes @-}
_makes :: Gen a -> Drawn -> Bool
_makes (Generating test _) drawn = test drawn

{-@ inline _only @-}
_only :: a -> Gen a
_only x = _running (\drawn -> _same (_restore drawn) x) (\_ -> _erase x)

{-@ inline _bound @-}
_bound :: Gen a -> (a -> Gen b) -> Gen b
_bound gen next = _running test (\_ -> _erase (_draw (next (_draw gen))))
  where
    test drawn
      | _isRun = _makes (next (_draw gen)) drawn
      | otherwise = _exists (\first -> _makes gen first && _makes (next (_restore first)) drawn)

-- It stands only in premises, where what is proved of any witness holds of a true one.
{-@ inline _exists @-}
_exists :: (Drawn -> Bool) -> Bool
_exists test = test (_witness test)

_witness :: (Drawn -> Bool) -> Drawn

{-@ reflect generatorHolds @-}
generatorHolds :: Gen Bool -> Bool
generatorHolds gen = not (_makes gen (_erase False))

-- The types whose `choose` stays within its range. The class makes values, so `choose (-1, 1)` is no `Gen {v:Int | v /= 0}`.
class Ord a => Random a where
  _between :: a -> a -> a

instance Random Int
instance Random Integer
instance Random Word
instance Random Char
instance Random Bool
