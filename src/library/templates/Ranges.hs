  {-@ lazy enumFrom @-}
  {-@ enumFrom :: lo:Self -> [{i:Self | lo <= i}] @-}
  enumFrom lo = lo : enumFrom (lo + 1)
  {-@ lazy enumFromThenTo @-}
  {-@ enumFromThenTo :: x:Self -> y:Self -> z:Self -> [{i:Self | if x <= y then x <= i && i <= z else z <= i && i <= x}] @-}
  enumFromThenTo x y z = if (if x <= y then x <= z else z <= x) then x : enumFromThenTo y (y + y - x) z else []
