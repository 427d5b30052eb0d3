instance Ix T where
  {-@ assume range :: b:(T, T) -> {v:[{i:T | inRange b i}] | len v == rangeSize b} @-}
  range (low, high) = [low .. high]
  {-@ assume index :: b:(T, T) -> i:{T | inRange b i} -> {v:Nat | v < rangeSize b} @-}
  index (low, high) i = if low <= i && i <= high then place i - place low else error "the index is out of range"
  inRange (low, high) i = low <= i && i <= high
  rangeSize (low, high) = if low <= high then max 0 (place high - place low + 1) else 0
