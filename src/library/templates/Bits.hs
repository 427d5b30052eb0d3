  {-@ inline .&. @-}
  x .&. y = fromInteger (_both (toInteger x) (toInteger y))
  {-@ inline .|. @-}
  x .|. y = fromInteger (toInteger x + toInteger y - _both (toInteger x) (toInteger y))
  {-@ inline xor @-}
  xor x y = fromInteger (toInteger x + toInteger y - 2 * _both (toInteger x) (toInteger y))
  {-@ inline shift @-}
  shift x n = if n >= 0 then shiftL x n else shiftR x (negate n)
  {-@ inline shiftL @-}
  shiftL x n = fromInteger (toInteger x * _power n)
  {-@ inline shiftR @-}
  shiftR x n = fromInteger (toInteger x `div` _power n)
  {-@ inline zeroBits @-}
  zeroBits = 0
  {-@ inline bit @-}
  bit n = shiftL 1 n
  {-@ inline testBit @-}
  testBit x n = odd (toInteger x `div` _power n) && Within
