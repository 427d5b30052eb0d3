-- | What every module imports unless it says otherwise.
{-# LANGUAGE NoImplicitPrelude #-}
module Prelude
  ( module Prelude, module GHC.List, module Builtin.Numbers, module Builtin.Monoid, Bool(..), Ordering(..), Int,
    Integer, Word, Char, Double, Float, Rational, String, IO, Maybe(..), Either(..), Eq(..), Ord(..), Num(..),
    Fractional(..), Enum(..), Functor(..), Applicative(..), Monad(..), MonadFail(..), Foldable(..), Traversable(..),
    fst, snd, not, (&&), (||), otherwise, error, errorWithoutStackTrace, undefined
  ) where

import Builtin
import Builtin.Foldable (Foldable(foldMap), Traversable(..))
import Builtin.Monoid
import Builtin.Numbers
import GHC.List

{-@ reflect id @-}
{-@ id :: x:a -> {v:a | v == x} @-}
id :: a -> a
id x = x

{-@ reflect const @-}
{-@ const :: x:a -> b -> {v:a | v == x} @-}
const :: a -> b -> a
const x _ = x

infixr 9 .
{-@ reflect . @-}
{-@ (.) :: forall <after :: b -> c -> Bool, before :: a -> b -> Bool, both :: a -> c -> Bool>.
      {x :: a, y :: b<before x> |- c<after y> <: c<both x>}
      (y:b -> c<after y>) -> (x:a -> b<before x>) -> x:a -> c<both x> @-}
(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

{-@ reflect flip @-}
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

infixr 0 $
{-@ reflect ($) @-}
($) :: (a -> b) -> a -> b
f $ x = f x

infixr 0 $!
{-@ reflect ($!) @-}
{-@ ($!) :: forall <p :: a -> b -> Bool>. (x:a -> b<p x>) -> x:a -> b<p x> @-}
($!) :: (a -> b) -> a -> b
f $! x = f x

infixr 0 `seq`
{-@ inline seq @-}
{-@ seq :: a -> y:b -> {v:b | v == y} @-}
seq :: a -> b -> b
seq _ y = y

{-@ inline asTypeOf @-}
{-@ asTypeOf :: x:a -> a -> {v:a | v == x} @-}
asTypeOf :: a -> a -> a
asTypeOf x _ = x

{-@ lazy until @-}
until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x = if p x then x else until p f (f x)

{-@ reflect curry @-}
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

{-@ reflect uncurry @-}
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f ~(x, y) = f x y

{-@ reflect maybe @-}
maybe :: b -> (a -> b) -> Maybe a -> b
maybe z _ Nothing = z
maybe _ f (Just x) = f x

{-@ reflect either @-}
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

infixl 4 <$>
{-@ inline (<$>) @-}
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

infixr 1 =<<
(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

{-@ mapM :: Monad m => (a -> m b) -> xs:[a] -> m {v:[b] | len v == len xs} @-}
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ [] = return []
mapM f (x : xs) = f x >>= \y -> mapM f xs >>= \ys -> return (y : ys)

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ [] = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

{-@ sequence :: Monad m => ms:[m a] -> m {v:[a] | len v == len ms} @-}
sequence :: Monad m => [m a] -> m [a]
sequence ms = mapM id ms

sequence_ :: Monad m => [m a] -> m ()
sequence_ ms = mapM_ id ms

instance Functor [] where
  {-@ reflect fmap @-}
  {-@ fmap :: (a -> b) -> xs:[a] -> {v:[b] | len v == len xs} @-}
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = concatMap (\f -> map f xs) fs

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  {-@ reflect fmap @-}
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  {-@ reflect pure @-}
  pure x = Just x
  {-@ reflect <*> @-}
  Nothing <*> _ = Nothing
  Just f <*> m = fmap f m

instance Monad Maybe where
  {-@ reflect return @-}
  return x = Just x
  {-@ reflect >>= @-}
  Nothing >>= _ = Nothing
  Just x >>= f = f x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x

instance Functor ((,) a) where
  fmap f (x, y) = (x, f y)

instance Functor ((->) r) where
  fmap f g = \x -> f (g x)

instance Applicative ((->) r) where
  pure x = \_ -> x
  f <*> g = \x -> f x (g x)

instance Monad ((->) r) where
  m >>= f = \x -> f (m x) x

lines, words :: String -> [String]

unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

unwords :: [String] -> String
unwords [] = []
unwords (word : rest) = word ++ concatMap (\next -> ' ' : next) rest

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec level x = _shownAt level (show x)
  show x = showsPrec 0 x ""
  showList xs = _shownAt 0 xs

-- Nothing is known of the text that stands for a value.
_shownAt :: Show a => Int -> a -> ShowS

shows :: Show a => a -> ShowS

showChar :: Char -> ShowS

showString :: String -> ShowS

showParen :: Bool -> ShowS -> ShowS

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a

instance Show Bool
instance Show Ordering
instance Show Int
instance Show Integer
instance Show Word
instance Show Char
instance Show Double
instance Show Float
instance Show Rational
instance Show ()
instance Show a => Show [a]
instance Show a => Show (Maybe a)
instance (Show a, Show b) => Show (Either a b)
instance Show a => Show (Set a)
instance (Show k, Show v) => Show (Map k v)
instance (Show a, Show b) => Show (a, b)
instance (Show a, Show b, Show c) => Show (a, b, c)
instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d)
instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e)
instance Read Bool
instance Read Ordering
instance Read Int
instance Read Integer
instance Read Word
instance Read Char
instance Read Double
instance Read Float
instance Read Rational
instance Read ()
instance Read a => Read [a]
instance Read a => Read (Maybe a)
instance (Read a, Read b) => Read (Either a b)
instance Read a => Read (Set a)
instance (Read k, Read v) => Read (Map k v)
instance (Read a, Read b) => Read (a, b)
instance (Read a, Read b, Read c) => Read (a, b, c)
instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d)
instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e)

{-@ trusted read @-}
read :: Read a => String -> a

reads :: Read a => ReadS a

readParen :: Bool -> ReadS a -> ReadS a

lex :: ReadS String

type FilePath = String

data IOError

instance Eq IOError
instance Show IOError

userError :: String -> IOError

ioError :: IOError -> IO a

putChar :: Char -> IO ()

putStr, putStrLn :: String -> IO ()

print :: Show a => a -> IO ()

getChar :: IO Char

getLine, getContents :: IO String

interact :: (String -> String) -> IO ()

readFile :: FilePath -> IO String

writeFile, appendFile :: FilePath -> String -> IO ()

readIO :: Read a => String -> IO a

readLn :: Read a => IO a
