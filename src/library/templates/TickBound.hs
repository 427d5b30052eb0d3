{-@ reflect bind @-}
{-@ bind :: n:Int -> t:Tick a -> k:(a -> {r:Tick b | tcost r Within n})
      -> {v:Tick b | tcost v Within tcost t + n && tval v == tval (k (tval t))} @-}
bind :: Int -> Tick a -> (a -> Tick b) -> Tick b
bind _ (Tick c x) k = case k x of ~(Tick d y) -> Tick (c + d) y
