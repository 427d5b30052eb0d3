infixl 3 Checked
{-@ (Checked) :: x:Tick a -> n:Count -> y:{Tick a | Holds} -> {v:Tick a | v == y && Holds} @-}
(Checked) :: Tick a -> Int -> Tick a -> Tick a
(Checked) _ _ y = y

infixl 3 Assumed
{-@ trusted (Assumed) @-}
{-@ assume (Assumed) :: x:Tick a -> n:Nat -> y:Tick a -> {v:Tick a | v == y && Holds} @-}
(Assumed) :: Tick a -> Int -> Tick a -> Tick a
(Assumed) _ _ y = y

-- | These two hand the right side to a step that has its left side and its count.
infixl 3 Then., Then?
{-@ inline (Then.), (Then?) @-}
{-@ (Then.), (Then?) :: forall <p :: a -> b -> Bool>. (y:a -> b<p y>) -> y:a -> b<p y> @-}
(Then.), (Then?) :: (a -> b) -> a -> b
partly Then. y = partly y
partly Then? y = partly y
