-- | Equational proofs in which every step is checked.
module Language.Haskell.Liquid.Equational where

type Proof = ()

data QED = QED

infixl 2 ***
(***) :: a -> QED -> Proof
_ *** _ = ()

-- | A step that must be an equality.
infixl 3 ==.
{-@ (==.) :: x:a -> y:{a | x == y} -> {v:a | x == v && v == y} @-}
(==.) :: a -> a -> a
_ ==. y = y

infixl 3 `eq`
{-@ eq :: x:a -> y:{a | x == y} -> {v:a | x == v && v == y} @-}
eq :: a -> a -> a
eq _ y = y

infixl 3 ?
{-@ inline (?) @-}
{-@ (?) :: x:a -> b -> {v:a | v == x} @-}
(?) :: a -> b -> a
x ? _ = x

{-@ inline withTheorem @-}
{-@ withTheorem :: x:a -> b -> {v:a | v == x} @-}
withTheorem :: a -> b -> a
withTheorem x _ = x
