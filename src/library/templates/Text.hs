newtype Text = Model [Char]
{-@ data Text [Size] @-}

#expand Strings: (Self) as Text; Self as Text; El as Char

#expand Letters: Self as Text; El as Char

#expand Lines: Self as Text

instance IsString Text where
  {-@ inline fromString @-}
  fromString text = pack text

{-@ isInfixOf :: s:Text -> t:Text -> Bool @-}
isInfixOf :: Text -> Text -> Bool
isInfixOf s t = List.isInfixOf (_open s) (_open t)

{-@ assume replicate :: n:Count -> s:Text -> {v:Text | Size v == (if n < 0 then 0 else n * Size s)} @-}
replicate :: Count -> Text -> Text
replicate n s = concat (List.replicate (fromIntegral n) s)

{-@ takeEnd :: n:Count -> s:Text -> {v:Text | Size v == (if n < 0 then 0 else if Size s < n then Size s else n)} @-}
takeEnd :: Count -> Text -> Text
takeEnd n s = reverse (take n (reverse s))

{-@ dropEnd :: n:Count -> s:Text -> {v:Text | Size v == (if n < 0 then Size s else if Size s < n then 0 else Size s - n)} @-}
dropEnd :: Count -> Text -> Text
dropEnd n s = reverse (drop n (reverse s))

{-@ dropWhileEnd, takeWhileEnd, dropAround :: (Char -> Bool) -> s:Text -> {v:Text | Size v <= Size s} @-}
dropWhileEnd, takeWhileEnd, dropAround :: (Char -> Bool) -> Text -> Text
dropWhileEnd p s = reverse (dropWhile p (reverse s))
takeWhileEnd p s = reverse (takeWhile p (reverse s))
dropAround p s = dropWhile p (dropWhileEnd p s)

{-@ strip, stripStart, stripEnd :: s:Text -> {v:Text | Size v <= Size s} @-}
strip, stripStart, stripEnd :: Text -> Text
strip s = dropAround Char.isSpace s
stripStart s = dropWhile Char.isSpace s
stripEnd s = dropWhileEnd Char.isSpace s

-- Beyond ASCII one character may become several.
{-@ assume toLower, toUpper :: s:Text -> {v:Text | Size v >= Size s && (Size s == 0 => Size v == 0)} @-}
toLower, toUpper :: Text -> Text
toLower s = map Char.toLower s
toUpper s = map Char.toUpper s

{-@ justifyLeft, justifyRight :: n:Count -> Char -> s:Text -> {v:Text | Size v == (if Size s < n then n else Size s)} @-}
justifyLeft, justifyRight :: Count -> Char -> Text -> Text
justifyLeft n c s = append s (pack (List.replicate (fromIntegral n - List.length (_open s)) c))
justifyRight n c s = reverse (justifyLeft n c (reverse s))

{-@ split :: (Char -> Bool) -> Text -> {v:[Text] | len v > 0} @-}
split :: (Char -> Bool) -> Text -> [Text]
split p s = List.map _close (_pieces p (_open s))

{-@ breakOn :: {gap:Text | Size gap > 0} -> s:Text -> {v:(Text, Text) | Size (fst v) + Size (snd v) == Size s} @-}
breakOn :: Text -> Text -> (Text, Text)
breakOn gap s
  | null gap = error "an empty separator"
  | otherwise = splitAt (fromIntegral (List.length (List.takeWhile (not . isPrefixOf gap) (tails s)))) s

{-@ assume splitOn :: {gap:Text | Size gap > 0} -> Text -> {v:[Text] | len v > 0} @-}
splitOn :: Text -> Text -> [Text]
splitOn gap s = let (piece, rest) = breakOn gap s in piece : if null rest then [] else splitOn gap (drop (length gap) rest)

{-@ replace :: {old:Text | Size old > 0} -> Text -> Text -> Text @-}
replace :: Text -> Text -> Text -> Text
replace old new s = intercalate new (splitOn old s)

{-@ assume count :: {part:Text | Size part > 0} -> s:Text -> {v:Count | 0 <= v && v <= Size s} @-}
count :: Text -> Text -> Count
count part s = fromIntegral (List.length (splitOn part s) - 1)

{-@ assume chunksOf :: n:Count -> Text -> [{v:Text | 0 < Size v && Size v <= n}] @-}
chunksOf :: Count -> Text -> [Text]
chunksOf n s = if n <= 0 || null s then [] else take n s : chunksOf n (drop n s)
