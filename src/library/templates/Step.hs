infixl 3 Checked
{-@ (Checked) :: x:Side -> y:{Side | Holds} -> {v:Side | v == y && Holds} @-}
(Checked) :: Side -> Side -> Side
_ Checked y = y

infixl 3 Assumed
{-@ trusted (Assumed) @-}
{-@ assume (Assumed) :: x:Side -> y:Side -> {v:Side | v == y && Holds} @-}
(Assumed) :: Side -> Side -> Side
_ Assumed y = y
