-- | What every module imports unless it says otherwise.
{-# LANGUAGE ExplicitForAll, NoImplicitPrelude #-}
module Prelude
  ( module Prelude, module Builtin.List, module Builtin.Numbers, module Builtin.Monoid, module Builtin.Foldable,
    module Builtin.Text, Bool(..), Ordering(..), Int, Integer, Word, Char, Double, Float, Rational, String, IO,
    Maybe(..), Either(..), Eq(..), Ord(..), Num(..), Fractional(..), Enum(..), Functor(..), Applicative(..), Monad(..),
    MonadFail(..), fst, snd, not, (&&), (||), otherwise, error, errorWithoutStackTrace, undefined
  ) where

import Builtin
import Builtin.Foldable
  ( Foldable(foldMap, foldr, foldl, foldr1, foldl1, null, length, elem, maximum, minimum, sum, product),
    Traversable(..), and, or, any, all, concat, concatMap, notElem, mapM_, sequence_ )
import Builtin.List
import Builtin.Monoid (Semigroup((<>)), Monoid(..))
import Builtin.Numbers hiding (log1p, expm1, log1pexp, log1mexp, _floor)
import qualified Builtin.Text as Text
import Builtin.Text hiding (ReadPrec, IOException, readPrec, readListPrec, _shownAt)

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
($) :: forall r a b. (a -> b) -> a -> b
f $ x = f x

infixr 0 $!
{-@ reflect ($!) @-}
{-@ ($!) :: forall <p :: a -> b -> Bool>. (x:a -> b<p x>) -> x:a -> b<p x> @-}
($!) :: forall r a b. (a -> b) -> a -> b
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
  Nothing *> _ = Nothing
  Just _ *> m = m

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

instance Monoid a => Applicative ((,) a) where
  pure x = (mempty, x)
  (u, f) <*> (v, x) = (u <> v, f x)

instance Monoid a => Monad ((,) a) where
  (u, x) >>= f = case f x of (v, y) -> (u <> v, y)

instance Functor ((,,) a b) where
  fmap f (x, y, z) = (x, y, f z)

instance Functor NonEmpty where
  {-@ reflect fmap @-}
  fmap f ~(x :| xs) = f x :| map f xs

instance Applicative NonEmpty where
  pure x = x :| []
  ~(f :| fs) <*> ~(x :| xs) = f x :| (map f xs ++ (fs <*> (x : xs)))

instance Monad NonEmpty where
  ~(x :| xs) >>= f = let y :| ys = f x in y :| (ys ++ concatMap (\z -> case f z of ~(w :| ws) -> w : ws) xs)

instance Functor ((->) r) where
  fmap f g = \x -> f (g x)

instance Applicative ((->) r) where
  pure x = \_ -> x
  f <*> g = \x -> f x (g x)

instance Monad ((->) r) where
  m >>= f = \x -> f (m x) x

type FilePath = String

type IOError = Text.IOException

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
