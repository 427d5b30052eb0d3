infixl 4 Apply
{-@ reflect Apply @-}
{-@ (Apply) :: s:Tick (a -> b) -> t:Tick a -> {v:Tick b | Ticks v (Cost + tcost s + tcost t) ((tval s) (tval t))} @-}
(Apply) :: Tick (a -> b) -> Tick a -> Tick b
Tick c f Apply Tick d x = Tick (Cost + c + d) (f x)

infixl 4 Bind
{-@ reflect Bind @-}
{-@ (Bind) :: t:Tick a -> k:(a -> Tick b) -> {v:Tick b | Follows v (Cost + tcost t) (k (tval t))} @-}
(Bind) :: Tick a -> (a -> Tick b) -> Tick b
Tick c x Bind k = case k x of ~(Tick d y) -> Tick (Cost + c + d) y

infixl 4 Dnib
{-@ reflect Dnib @-}
{-@ (Dnib) :: k:(a -> Tick b) -> t:Tick a -> {v:Tick b | Follows v (Cost + tcost t) (k (tval t))} @-}
(Dnib) :: (a -> Tick b) -> Tick a -> Tick b
k Dnib Tick c x = case k x of ~(Tick d y) -> Tick (Cost + c + d) y
