-- | Proofs as programs: chains of steps, with lemmas as hints.
module Language.Haskell.Liquid.ProofCombinators
  ( Proof, QED(..), trivial, unreachable, toProof, (***), (===), (=<=), (=>=), (==.), (==!), (?), withProof, (&&&),
    impossible, pleUnfold
  ) where

type Proof = ()

{-@ inline trivial @-}
trivial :: Proof
trivial = ()

-- | For a branch whose conditions contradict each other.
unreachable :: Proof
unreachable = ()

toProof :: a -> Proof
toProof _ = ()

{-@ trusted Admit @-}
data QED = Admit | QED

{-@ measure isAdmit @-}
isAdmit :: QED -> Bool
isAdmit Admit = True
isAdmit QED = False

-- | Ends a chain. With 'Admit' it proves anything.
infixl 3 ***
{-@ assume (***) :: a -> q:QED -> {v:Proof | not (isAdmit q)} @-}
(***) :: a -> QED -> Proof
_ *** _ = ()

-- | A step that must be an equality.
infixl 3 ===
{-@ (===) :: x:a -> y:{a | x == y} -> {v:a | x == v && v == y} @-}
(===) :: a -> a -> a
_ === y = y

-- | A step that must not go down.
infixl 3 =<=
{-@ (=<=) :: x:a -> y:{a | x <= y} -> {v:a | v == y && x <= v} @-}
(=<=) :: a -> a -> a
_ =<= y = y

-- | A step that must not go up.
infixl 3 =>=
{-@ (=>=) :: x:a -> y:{a | x >= y} -> {v:a | v == y && x >= v} @-}
(=>=) :: a -> a -> a
_ =>= y = y

-- | A step that is not checked, and only mentions its sides.
infixl 3 ==.
{-@ (==.) :: a -> y:a -> {v:a | v == y} @-}
(==.) :: a -> a -> a
_ ==. y = y

-- | A step that is assumed.
infixl 3 ==!
{-@ trusted (==!) @-}
{-@ assume (==!) :: x:a -> y:a -> {v:a | v == x && v == y} @-}
(==!) :: a -> a -> a
_ ==! y = y

-- | The value on the left, with the facts on the right in scope.
infixl 3 ?
{-@ inline (?) @-}
{-@ (?) :: x:a -> b -> {v:a | v == x} @-}
(?) :: a -> b -> a
x ? _ = x

{-@ inline withProof @-}
{-@ withProof :: x:a -> b -> {v:a | v == x} @-}
withProof :: a -> b -> a
withProof x _ = x

(&&&) :: Proof -> Proof -> Proof
_ &&& _ = ()

{-@ impossible :: {v:a | false} -> b @-}
impossible :: a -> b
impossible _ = error "impossible"

{-@ primitive pleUnfold PleUnfold @-}
pleUnfold :: a -> a
pleUnfold x = x

{-@ measure prop :: a -> b @-}

{-@ type Prop E = {v:_ | prop v == E} @-}
