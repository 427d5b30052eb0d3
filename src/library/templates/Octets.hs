#expand Letters: Self as ByteString; -- The fixity of snoc as infixl 5 `snoc`

{-@ replicate :: n:Count -> El -> {v:ByteString | Size v == (if n < 0 then 0 else n)} @-}
replicate :: Count -> El -> ByteString
replicate n x = _close (List.replicate (fromIntegral n) x)

{-@ assume findIndex :: (El -> Bool) -> s:ByteString -> Maybe {i:Count | 0 <= i && i < Size s} @-}
findIndex :: (El -> Bool) -> ByteString -> Maybe Count
findIndex p s = fmap fromIntegral (List.findIndex p (_open s))

{-@ elemIndex :: El -> s:ByteString -> Maybe {i:Count | 0 <= i && i < Size s} @-}
elemIndex :: El -> ByteString -> Maybe Count
elemIndex x s = findIndex (== _cut x) s

{-@ count :: El -> s:ByteString -> {v:Count | 0 <= v && v <= Size s} @-}
count :: El -> ByteString -> Count
count x s = length (filter (== _cut x) s)

{-@ split :: El -> s:ByteString -> {v:[ByteString] | len v > 0 <=> Size s > 0} @-}
split :: El -> ByteString -> [ByteString]
split x s = if null s then [] else List.map _close (_pieces (== _cut x) (_open s))

{-@ zipWith :: (El -> El -> r) -> s:ByteString -> t:ByteString -> {v:[r] | Min (len v) (Size s) (Size t)} @-}
zipWith :: (El -> El -> r) -> ByteString -> ByteString -> [r]
zipWith f s t = List.zipWith f (_open s) (_open t)

-- What is left of an element once it is stored.
_cut :: El -> El
_cut x = head (singleton x)
