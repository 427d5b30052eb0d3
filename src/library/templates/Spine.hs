{-@ measure Size :: Self -> Nat
      Size (Model xs) = len xs
  @-}

{-@ inline _open @-}
{-@ _open :: s:Self -> {v:[El] | len v == Size s} @-}
_open :: Self -> [El]
_open (Model xs) = xs

{-@ inline _close @-}
{-@ _close :: xs:[El] -> {v:Self | Size v == len xs} @-}
_close :: [El] -> Self
_close xs = Model xs

{-@ inline empty @-}
{-@ empty :: {v:Self | Size v == 0} @-}
empty :: Fit => Self
empty = Model []

{-@ inline length @-}
{-@ length :: s:Self -> {v:Count | v >= 0 && v == Size s} @-}
length :: Fit => Self -> Count
length s = fromIntegral (List.length (_open s))

{-@ inline null @-}
{-@ null :: s:Self -> {v:Bool | v <=> Size s == 0} @-}
null :: Fit => Self -> Bool
null s = List.null (_open s)

{-@ reflect take @-}
{-@ take :: n:Count -> s:Self -> {v:Self | Size v == (if n < 0 then 0 else if Size s < n then Size s else n)} @-}
take :: Fit => Count -> Self -> Self
take n s = Model (List.take (fromIntegral n) (_open s))

{-@ reflect drop @-}
{-@ drop :: n:Count -> s:Self -> {v:Self | Size v == (if n < 0 then Size s else if Size s < n then 0 else Size s - n)} @-}
drop :: Fit => Count -> Self -> Self
drop n s = Model (List.drop (fromIntegral n) (_open s))

{-@ inline splitAt @-}
splitAt :: Fit => Count -> Self -> (Self, Self)
splitAt n s = (take n s, drop n s)

{-@ reflect reverse @-}
{-@ reverse :: s:Self -> {v:Self | Size v == Size s} @-}
reverse :: Fit => Self -> Self
reverse s = Model (List.reverse (_open s))

{-@ reflect _append @-}
{-@ _append :: s:Self -> t:Self -> {v:Self | Size v == Size s + Size t} @-}
_append :: Self -> Self -> Self
_append s t = Model (_open s List.++ _open t)

instance Fit => Semigroup (Self) where
  {-@ inline <> @-}
  s <> t = _append s t

instance Fit => Monoid (Self) where
  {-@ inline mempty @-}
  mempty = empty
