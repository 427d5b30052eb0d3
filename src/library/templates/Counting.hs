instance Num a => Num (T a) where
  T x + T y = T (x + y)
  T x - T y = T (x - y)
  T x * T y = T (x * y)
  negate (T x) = T (negate x)
  abs (T x) = T (abs x)
  signum (T x) = T (signum x)
  fromInteger n = T (fromInteger n)
