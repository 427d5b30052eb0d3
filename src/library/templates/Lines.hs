lines :: Self -> [Self]
lines s = List.map _close (List.lines (_open s))

{-@ words :: Self -> [{v:Self | Size v > 0}] @-}
words :: Self -> [Self]
words s = List.map _close (List.words (_open s))

unlines, unwords :: [Self] -> Self
unlines all = _close (List.unlines (List.map _open all))
unwords all = _close (List.unwords (List.map _open all))
