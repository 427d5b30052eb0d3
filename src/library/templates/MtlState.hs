instance Monad m => MonadState s (Kind.StateT s m) where
  get = Kind.get
  put s = Kind.put s
  state f = Kind.state f

instance MonadReader r m => MonadReader r (Kind.StateT s m) where
  ask = lift ask
  local f m = Kind.mapStateT (local f) m

instance MonadWriter w m => MonadWriter w (Kind.StateT s m) where
  tell w = lift (tell w)
  listen m = Kind.mapStateT (\n -> listen n >>= \ ~((x, s), w) -> return ((x, w), s)) m
  pass m = Kind.mapStateT (\n -> pass (n >>= \ ~((x, f), s) -> return ((x, s), f))) m

instance MonadError e m => MonadError e (Kind.StateT s m) where
  throwError e = lift (throwError e)
  catchError m handler = Kind.StateT (\s -> catchError (Kind.runStateT m s) (\e -> Kind.runStateT (handler e) s))
