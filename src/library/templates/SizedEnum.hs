instance Enum Self where
  {-@ partial succ @-}
  {-@ succ :: x:{Self | x < maxBound} -> {v:Self | v == x + 1} @-}
  succ x = if x == maxBound then error "there is no next number" else x + 1
  {-@ partial pred @-}
  {-@ pred :: x:{Self | x > minBound} -> {v:Self | v == x - 1} @-}
  pred x = if x == minBound then error "there is no earlier number" else x - 1
  {-@ partial toEnum @-}
  {-@ toEnum :: n:{Int | (minBound :: Self) <= n && n <= (maxBound :: Self)} -> {v:Self | v == n} @-}
  toEnum n = let x = fromIntegral n in if toInteger x == toInteger n then x else error "the number is out of range"
  {-@ partial fromEnum @-}
  {-@ fromEnum :: x:{Self | x <= 9223372036854775807} -> {v:Int | v == x} @-}
  fromEnum x = if toInteger x > 9223372036854775807 then error "the number is out of range" else fromIntegral x
  {-@ enumFrom :: lo:Self -> {v:[{i:Self | lo <= i}] | len v > 0} @-}
  enumFrom lo = enumFromTo lo maxBound
  {-@ assume enumFromTo :: lo:Self -> hi:Self
        -> {v:[{i:Self | lo <= i && i <= hi}] | len v == (if lo <= hi then hi - lo + 1 else 0)} @-}
  enumFromTo lo hi = if lo < hi then lo : enumFromTo (lo + 1) hi else if lo == hi then [lo] else []
