instance Needs => MonadState s (Stack) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)
