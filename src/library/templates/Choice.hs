newtype T a = T {unwrap :: Maybe a}

#expand Derived: Self as T

instance Applicative T where
  pure x = T (Just x)
  T m <*> T n = T (m <*> n)

instance Monad T where
  T m >>= f = T (m >>= \x -> unwrap (f x))

instance Monoid (T a) where
  mempty = T Nothing
