-- | The classes of mtl, with their instances.
{-# LANGUAGE FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}
module Builtin.Mtl where

import Control.Monad.Trans.Class
import Control.Monad.Trans.Except
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.Reader as Reader
import qualified Control.Monad.Trans.State.Lazy as LazyState
import qualified Control.Monad.Trans.State.Strict as StrictState
import qualified Control.Monad.Trans.Writer.Lazy as LazyWriter
import qualified Control.Monad.Trans.Writer.Strict as StrictWriter

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state f = get >>= \s -> let (x, t) = f s in put t >> return x

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put (f s)

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = ask >>= \r -> return (f r)

asks :: MonadReader r m => (r -> a) -> m a
asks f = reader f

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer ~(x, w) = tell w >> return x
  tell w = writer ((), w)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor f m = pass (m >>= \x -> return (x, f))

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

liftEither :: MonadError e m => Either e a -> m a
liftEither result = either throwError return result

#expand MtlState: Kind as LazyState

#expand MtlState: Kind as StrictState; ~ as

#expand MtlWriter: Kind as LazyWriter

#expand MtlWriter: Kind as StrictWriter

#expand MtlLifted: Stack as Reader.ReaderT r m; Needs as MonadState s m

#expand MtlLifted: Stack as ExceptT e m; Needs as MonadState s m

#expand MtlLifted: Stack as MaybeT m; Needs as MonadState s m

instance MonadReader r ((->) r) where
  ask = id
  local f m = m . f

instance Monad m => MonadReader r (Reader.ReaderT r m) where
  ask = Reader.ask
  local f m = Reader.local f m

instance MonadReader r m => MonadReader r (ExceptT e m) where
  ask = lift ask
  local f m = mapExceptT (local f) m

instance MonadReader r m => MonadReader r (MaybeT m) where
  ask = lift ask
  local f m = mapMaybeT (local f) m

instance MonadWriter w m => MonadWriter w (Reader.ReaderT r m) where
  tell w = lift (tell w)
  listen m = Reader.mapReaderT listen m
  pass m = Reader.mapReaderT pass m

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell w = lift (tell w)
  listen m = mapExceptT (\n -> listen n >>= \(result, w) -> return (fmap (\x -> (x, w)) result)) m
  pass m = mapExceptT (\n -> pass (n >>= \result -> return (fmap fst result, either (const id) snd result))) m

instance MonadWriter w m => MonadWriter w (MaybeT m) where
  tell w = lift (tell w)
  listen m = mapMaybeT (\n -> listen n >>= \(result, w) -> return (fmap (\x -> (x, w)) result)) m
  pass m = mapMaybeT (\n -> pass (n >>= \result -> return (fmap fst result, maybe id snd result))) m

instance MonadError e (Either e) where
  throwError e = Left e
  catchError m handler = either handler Right m

instance MonadError () Maybe where
  throwError _ = Nothing
  catchError m handler = maybe (handler ()) Just m

instance MonadError IOError IO

instance Monad m => MonadError e (ExceptT e m) where
  throwError e = throwE e
  catchError m handler = catchE m handler

instance MonadError e m => MonadError e (Reader.ReaderT r m) where
  throwError e = lift (throwError e)
  catchError m handler = Reader.ReaderT (\r -> catchError (Reader.runReaderT m r) (\e -> Reader.runReaderT (handler e) r))

instance MonadError e m => MonadError e (MaybeT m) where
  throwError e = lift (throwError e)
  catchError m handler = MaybeT (catchError (runMaybeT m) (\e -> runMaybeT (handler e)))
