instance (Monoid w, Monad m) => MonadWriter w (Kind.WriterT w m) where
  writer both = Kind.writer both
  tell w = Kind.tell w
  listen m = Kind.listen m
  pass m = Kind.pass m

#expand MtlLifted: Stack as Kind.WriterT w m; Needs as (Monoid w, MonadState s m)

instance (Monoid w, MonadReader r m) => MonadReader r (Kind.WriterT w m) where
  ask = lift ask
  local f m = Kind.mapWriterT (local f) m

instance (Monoid w, MonadError e m) => MonadError e (Kind.WriterT w m) where
  throwError e = lift (throwError e)
  catchError m handler = Kind.WriterT (catchError (Kind.runWriterT m) (\e -> Kind.runWriterT (handler e)))
