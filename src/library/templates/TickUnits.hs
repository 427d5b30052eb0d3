{-@ reflect give @-}
{-@ give :: x:a -> {v:Tick a | Ticks v Cost x} @-}
give :: a -> Tick a
give x = Tick Cost x

{-@ reflect lift @-}
{-@ lift :: f:(a -> b) -> t:Tick a -> {v:Tick b | Ticks v (Cost + tcost t) (f (tval t))} @-}
lift :: (a -> b) -> Tick a -> Tick b
lift f (Tick c x) = Tick (Cost + c) (f x)
