-- | Steps for proofs about values and their costs. One that ends in a dot is checked, and one with a question mark is assumed.
module Language.Haskell.Liquid.RTick.Combinators where

import Language.Haskell.Liquid.RTick (Tick(..))

type Proof = ()

{-@ trusted ASS @-}
data QED = QED | ASS

{-@ measure isAss @-}
isAss :: QED -> Bool
isAss QED = False
isAss ASS = True

-- | Ends a chain. With 'ASS' it proves anything.
infixl 1 ***
{-@ assume (***) :: a -> q:QED -> {v:Proof | not (isAss q)} @-}
(***) :: a -> QED -> Proof
_ *** _ = ()

{-@ inline trivial @-}
trivial :: Proof
trivial = ()

toProof :: a -> Proof
toProof _ = ()

{-@ assert :: test:{Bool | test} -> {v:Proof | test} @-}
assert :: Bool -> Proof
assert _ = ()

infixl 3 &&&
(&&&) :: Proof -> Proof -> Proof
_ &&& _ = ()

infixl 3 ?
{-@ inline (?) @-}
{-@ (?) :: x:a -> Proof -> {v:a | v == x} @-}
(?) :: a -> Proof -> a
x ? _ = x

{-@ inline withTheorem @-}
{-@ withTheorem :: x:a -> Proof -> {v:a | v == x} @-}
withTheorem :: a -> Proof -> a
withTheorem x _ = x

{-@ eq :: x:a -> y:{a | x == y} -> {v:a | v == x && v == y} @-}
eq :: a -> a -> a
eq _ y = y

-- | A step that is not checked, and only mentions its sides.
{-@ (==!) :: a -> y:a -> {v:a | v == y} @-}
(==!) :: a -> a -> a
_ ==! y = y

#expand Step: Checked as ==.; Assumed as ==?; Side as a; Holds as x == y

#expand Step: Checked as <.; Assumed as <?; Side as a; Holds as x < y

#expand Step: Checked as <=.; Assumed as <=?; Side as a; Holds as x <= y

#expand Step: Checked as >.; Assumed as >?; Side as a; Holds as x > y

#expand Step: Checked as >=.; Assumed as >=?; Side as a; Holds as x >= y

{-@ predicate COSTEQ S T = tval S == tval T && tcost S == tcost T @-}

#expand Step: Checked as <=>.; Assumed as <=>?; Side as Tick a; Holds as COSTEQ x y

{-@ predicate IMP S T = tval S == tval T && tcost S >= tcost T @-}

#expand Step: Checked as >~>.; Assumed as >~>?; Side as Tick a; Holds as IMP x y

{-@ predicate DIM S T = IMP T S @-}

#expand Step: Checked as <~<.; Assumed as <~<?; Side as Tick a; Holds as DIM x y

{-@ predicate QIMP S N T = tval S == tval T && tcost S == tcost T + N @-}

#expand CountedStep: Checked as .>==; Assumed as ?>==; Then as ==>; Count as Int; Holds as QIMP x n y

{-@ predicate QDIM S N T = QIMP T N S @-}

#expand CountedStep: Checked as .<==; Assumed as ?<==; Then as ==<; Count as Nat; Holds as QDIM x n y
