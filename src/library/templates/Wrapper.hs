newtype T a = T {unwrap :: a}

#expand Derived: Self as T
instance Bounded a => Bounded (T a)

instance Applicative T where
  pure x = T x
  T f <*> T x = T (f x)

instance Monad T where
  T x >>= f = f x
