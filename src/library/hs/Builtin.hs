-- | What Haskell's syntax and every annotation may refer to, whatever a module imports.
-- Lists, unit and tuples belong to this module too.
{-# LANGUAGE ExplicitForAll, NoImplicitPrelude #-}
module Builtin where

-- kept for: always
{-@ embed Bool as bool @-}
data Bool = False | True
data Ordering = LT | EQ | GT
{-@ embed Int as int @-}
data Int
{-@ embed Integer as int @-}
data Integer
{-@ embed Char as int @-}
data Char
{-@ embed Double as real @-}
data Double
type String = [Char]

-- kept for: always
-- What stands for the code that we cannot see: see `types/gradual.rs`.
data UnknownType
class UnknownClass a where
  _unknown :: Int -> a
_coerce :: (UnknownClass a, UnknownClass b) => a -> b
_unmatched :: a
-- The number or the text that the type `t` is, where a refinement names a type variable. The class gives `t` a tag.
{-@ opaque-reflect _literal @-}
_literal :: UnknownClass t => a

{-@ embed Word as int @-}
data Word

{-@ embed Float as real @-}
data Float

{-@ embed Ratio as real @-}
data Ratio a

type Rational = Ratio Integer

-- kept for: main
{-@ data variance IO covariant @-}
data IO a

{-@ data variance Set covariant @-}
{-@ embed Set as Set_Set @-}
data Set a

{-@ data variance Bag covariant @-}
{-@ embed Bag as Bag_t @-}
data Bag a

{-@ data variance Map covariant covariant @-}
{-@ embed Map as Map_t @-}
data Map k v

data Maybe a = Nothing | Just a

data Either a b = Left a | Right b

infixr 5 :|
data NonEmpty a = a :| [a]

{-@ type Nat = {v:Int | v >= 0} @-}

{-@ type Even = {v:Int | v mod 2 == 0} @-}

{-@ type Odd = {v:Int | v mod 2 == 1} @-}

{-@ type TT = {v:Bool | v} @-}

{-@ type FF = {v:Bool | not v} @-}

{-@ type GeInt N = {v:Int | v >= N} @-}

{-@ type LeInt N = {v:Int | v <= N} @-}

{-@ type BNat N = {v:Nat | v <= N} @-}

{-@ predicate Max V X Y = if X > Y then V == X else V == Y @-}

{-@ predicate Min V X Y = if X < Y then V == X else V == Y @-}

-- kept for: always
{-@ measure len :: [a] -> {v:Int | v >= 0}
      len [] = 0
      len (x : xs) = 1 + len xs
  @-}

{-@ measure listElts :: [a] -> Set a
      listElts [] = Set_empty 0
      listElts (x : xs) = Set_cup (Set_sng x) (listElts xs)
  @-}

{-@ measure fst @-}
fst :: (a, b) -> a
fst (x, _) = x

{-@ measure snd @-}
snd :: (a, b) -> b
snd (_, y) = y

{-@ measure head @-}
{-@ head :: {xs:[a] | len xs > 0} -> a @-}
head :: [a] -> a
head (x : _) = x

{-@ measure tail @-}
{-@ tail :: xs:{[a] | len xs > 0} -> {v:[a] | len v == len xs - 1} @-}
tail :: [a] -> [a]
tail (_ : xs) = xs

{-@ measure isJust @-}
isJust :: Maybe a -> Bool
isJust Nothing = False
isJust (Just _) = True

{-@ measure fromJust @-}
{-@ fromJust :: {m:Maybe a | isJust m} -> a @-}
fromJust :: Maybe a -> a
fromJust (Just x) = x

{-@ measure isLeft @-}
isLeft :: Either a b -> Bool
isLeft (Left _) = True
isLeft (Right _) = False

{-@ measure Set_empty :: Int -> Set a @-}
{-@ primitive Set_empty SetEmpty @-}

{-@ measure Set_sng :: a -> Set a @-}
{-@ primitive Set_sng SetSingleton @-}

{-@ measure Set_cup :: Set a -> Set a -> Set a @-}
{-@ primitive Set_cup SetUnion @-}

{-@ measure Set_cap :: Set a -> Set a -> Set a @-}
{-@ primitive Set_cap SetIntersection @-}

{-@ measure Set_dif :: Set a -> Set a -> Set a @-}
{-@ primitive Set_dif SetDifference @-}

{-@ measure Set_mem :: a -> Set a -> Bool @-}
{-@ primitive Set_mem SetMember @-}

{-@ measure Set_sub :: Set a -> Set a -> Bool @-}
{-@ primitive Set_sub SetSubset @-}

{-@ predicate Set_emp S = S == Set_empty 0 @-}

{-@ measure Map_default :: v -> Map k v @-}
{-@ primitive Map_default MapConstant @-}

{-@ measure Map_select :: Map k v -> k -> v @-}
{-@ primitive Map_select MapSelect @-}

{-@ measure Map_store :: Map k v -> k -> v -> Map k v @-}
{-@ primitive Map_store MapStore @-}

{-@ measure Bag_empty :: Int -> Bag a @-}
{-@ primitive Bag_empty BagEmpty @-}

{-@ measure Bag_sng :: a -> Int -> Bag a @-}
{-@ primitive Bag_sng BagSingleton @-}

{-@ measure Bag_count :: Bag a -> a -> Int @-}
{-@ primitive Bag_count BagCount @-}

{-@ measure Bag_union :: Bag a -> Bag a -> Bag a @-}
{-@ primitive Bag_union BagUnion @-}

{-@ measure Bag_union_max :: Bag a -> Bag a -> Bag a @-}
{-@ primitive Bag_union_max BagUnionMax @-}

{-@ measure Bag_inter_min :: Bag a -> Bag a -> Bag a @-}
{-@ primitive Bag_inter_min BagInterMin @-}

{-@ measure Bag_sub :: Bag a -> Bag a -> Bool @-}
{-@ primitive Bag_sub BagSubset @-}

-- kept for: always
{-@ primitive not Not @-}
not :: Bool -> Bool

infixr 3 &&
{-@ primitive (&&) And @-}
(&&) :: Bool -> Bool -> Bool

-- kept for: always
infixr 2 ||
{-@ primitive (||) Or @-}
(||) :: Bool -> Bool -> Bool

{-@ inline otherwise @-}
{-@ otherwise :: {v:Bool | v} @-}
otherwise :: Bool
otherwise = True

-- A variable such as `r` stands for the kind that base binds first, which a type application has to pass.
{-@ primitive error Error @-}
{-@ error :: {v:String | false} -> a @-}
error :: forall r a. String -> a

{-@ primitive errorWithoutStackTrace Error @-}
{-@ errorWithoutStackTrace :: {v:String | false} -> a @-}
errorWithoutStackTrace :: forall r a. String -> a

{-@ primitive undefined Undefined @-}
undefined :: forall r a. a

-- kept for: always
infix 4 ==, /=
{-@ primitive (==) Eq @-}
{-@ primitive (/=) Ne @-}
class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

-- kept for: always
infix 4 <, <=, >, >=
{-@ primitive compare Compare @-}
{-@ primitive (<) Lt @-}
{-@ primitive (<=) Le @-}
{-@ primitive (>) Gt @-}
{-@ primitive (>=) Ge @-}
{-@ primitive max Max @-}
{-@ primitive min Min @-}
class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = compare x y == LT
  x <= y = compare x y /= GT
  x > y = compare x y == GT
  x >= y = compare x y /= LT
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

instance Eq Bool
instance Eq Ordering
instance Eq Int
instance Eq Integer
instance Eq Word
instance Eq Char
instance Eq Double
instance Eq Float
instance Eq a => Eq (Ratio a)
instance Eq ()
instance Eq a => Eq [a]
instance Eq a => Eq (Maybe a)
instance (Eq a, Eq b) => Eq (Either a b)
instance Eq a => Eq (Set a)
instance (Eq a, Eq b) => Eq (a, b)
instance (Eq a, Eq b, Eq c) => Eq (a, b, c)
instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d)
instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e)
instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f)
instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g)
instance Eq a => Eq (NonEmpty a)
instance Ord Bool
instance Ord Ordering
instance Ord Int
instance Ord Integer
instance Ord Word
instance Ord Char
instance Ord Double
instance Ord Float
instance Ord a => Ord (Ratio a)
instance Ord ()
instance Ord a => Ord [a]
instance Ord a => Ord (Maybe a)
instance (Ord a, Ord b) => Ord (Either a b)
instance Ord a => Ord (Set a)
instance (Ord a, Ord b) => Ord (a, b)
instance (Ord a, Ord b, Ord c) => Ord (a, b, c)
instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d)
instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e)
instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f)
instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g)
instance Ord a => Ord (NonEmpty a)
instance Eq a => Eq (Bag a)
instance (Eq k, Eq v) => Eq (Map k v)
instance (Ord k, Ord v) => Ord (Map k v)

-- kept for: always
infixl 6 +, -
infixl 7 *
{-@ primitive (+) Add @-}
{-@ primitive (-) Sub @-}
{-@ primitive (*) Mul @-}
{-@ primitive negate Negate @-}
{-@ primitive abs Abs @-}
{-@ primitive signum Signum @-}
{-@ primitive fromInteger Convert @-}
class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = fromInteger 0 - x

instance Num Int
instance Num Integer
instance Num Word
instance Num Double
instance Num Float

infixl 7 /
{-@ primitive (/) Divide @-}
{-@ primitive fromRational Convert @-}
{-@ (/) :: Fractional a => a -> {y:a | y /= 0} -> a @-}
{-@ recip :: Fractional a => {x:a | x /= 0} -> a @-}
class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  x / y = x * recip y
  recip x = 1 / x

instance Fractional Double
instance Fractional Float

-- kept for: ..
-- Unless an instance has code for them, these may crash or never end.
{-@ trusted succ, pred, toEnum, enumFrom, enumFromThen, enumFromThenTo @-}
{-@ optional succ, pred, enumFrom, enumFromThen, enumFromTo, enumFromThenTo @-}
class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]

instance Enum Bool
instance Enum Ordering
instance Enum Char
instance Enum Double
instance Enum Float
instance Enum ()

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  {-@ enumFromTo :: lo:Int -> hi:Int
        -> {v:[{i:Int | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} @-}
  enumFromTo lo hi = intsBetween lo hi
#expand Ranges: Self as Int

{-@ reflect intsBetween @-}
{-@ intsBetween :: lo:Int -> hi:Int
      -> {v:[{i:Int | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} / [hi - lo + 1] @-}
intsBetween :: Int -> Int -> [Int]
intsBetween lo hi = if lo <= hi then lo : intsBetween (lo + 1) hi else []

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum n = widen n
  fromEnum n = fromInteger n
  {-@ enumFromTo :: lo:Integer -> hi:Integer
        -> {v:[{i:Integer | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} @-}
  enumFromTo lo hi = integersBetween lo hi
#expand Ranges: Self as Integer

{-@ reflect integersBetween @-}
{-@ integersBetween :: lo:Integer -> hi:Integer
      -> {v:[{i:Integer | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} / [hi - lo + 1] @-}
integersBetween :: Integer -> Integer -> [Integer]
integersBetween lo hi = if lo <= hi then lo : integersBetween (lo + 1) hi else []

{-@ primitive widen Convert @-}
widen :: Int -> Integer

-- kept for: OverloadedStrings
class IsString a where
  fromString :: String -> a

instance a ~ Char => IsString [a] where
  {-@ inline fromString @-}
  fromString text = text

class Functor f where
  fmap :: (a -> b) -> f a -> f b

  infixl 4 <$
  (<$) :: a -> f b -> f a
  x <$ m = fmap (\_ -> x) m

infixl 4 <*>
class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  m <*> n = liftA2 (\f x -> f x) m n
  liftA2 f m n = fmap f m <*> n

  infixl 4 *>
  (*>) :: f a -> f b -> f b
  m *> n = ((\y -> y) <$ m) <*> n

  infixl 4 <*
  (<*) :: f a -> f b -> f a
  m <* n = liftA2 (\x _ -> x) m n

-- kept for: do
infixl 1 >>=, >>
class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return x = pure x

-- kept for: do
class Monad m => MonadFail m where
  fail :: String -> m a

instance Functor IO
instance Applicative IO
instance Monad IO
instance MonadFail IO
