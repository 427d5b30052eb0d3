-- | Exceptions in IO, and assertions.
{-# LANGUAGE ExplicitForAll #-}
module Control.Exception (module Control.Exception, IOException, ioError) where

import Builtin.Text (IOException)

{-@ assert :: {test:Bool | test} -> x:a -> {v:a | v == x} @-}
assert :: Bool -> a -> a
assert test x = if test then x else error "assert"

{-@ optional toException, fromException, displayException @-}
class Show e => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String

data SomeException

instance Show SomeException
instance Exception SomeException
instance Exception IOException

{-@ trusted throw @-}
throw :: forall r a e. Exception e => e -> a

throwIO :: Exception e => e -> IO a

evaluate :: a -> IO a

catch :: Exception e => IO a -> (e -> IO a) -> IO a

handle :: Exception e => (e -> IO a) -> IO a -> IO a

try :: Exception e => IO a -> IO (Either e a)

finally :: IO a -> IO b -> IO a

bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c

bracket_ :: IO a -> IO b -> IO c -> IO c

bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c

onException :: IO a -> IO b -> IO a

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)

mask_ :: IO a -> IO a
