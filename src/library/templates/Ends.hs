{-@ reflect tail, init @-}
{-@ tail, init :: s:{Self | Size s > 0} -> {v:Self | Size v == Size s - 1} @-}
tail, init :: Fit => Self -> Self
tail s = Model (List.tail (_open s))
init s = Model (List.init (_open s))

concat :: Fit => [Self] -> Self
concat all = Model (List.concatMap _open all)
