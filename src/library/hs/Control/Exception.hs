-- | Exceptions in IO, and assertions.
module Control.Exception (module Control.Exception) where

{-@ assert :: {test:Bool | test} -> x:a -> {v:a | v == x} @-}
assert :: Bool -> a -> a
assert test x = if test then x else error "assert"

class Show e => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  toException e = _wrapped e
  fromException e = _unwrapped e

_wrapped :: Exception e => e -> SomeException
_unwrapped :: Exception e => SomeException -> Maybe e

data SomeException

type IOException = IOError

instance Show SomeException
instance Exception SomeException
instance Exception IOError

{-@ trusted throw @-}
throw :: Exception e => e -> a

throwIO :: Exception e => e -> IO a

evaluate :: a -> IO a

catch :: Exception e => IO a -> (e -> IO a) -> IO a

handle :: Exception e => (e -> IO a) -> IO a -> IO a

try :: Exception e => IO a -> IO (Either e a)

finally :: IO a -> IO b -> IO a

bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
