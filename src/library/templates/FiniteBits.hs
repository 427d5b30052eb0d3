instance Bits T where
#expand Bits: Within as n < Width
  {-@ inline complement @-}
  complement x = fromInteger (negate (toInteger x) - 1)
  {-@ inline unsafeShiftL @-}
  unsafeShiftL x n = if n < Width then shiftL x n else _unspecified x n
  {-@ inline unsafeShiftR @-}
  unsafeShiftR x n = if n < Width then shiftR x n else _unspecified x (negate n)
  {-@ assume popCount :: x:T -> {v:Nat | v <= Width} @-}
  popCount x = _ones (toInteger x `mod` 2 ^ Width)
  bitSizeMaybe _ = Just Width
  isSigned _ = Signed

instance FiniteBits T where
  finiteBitSize _ = Width
