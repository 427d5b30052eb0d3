instance Eq Self
instance Ord Self
instance Show Self
instance Read Self

#expand Spine: Fit => as

#expand Ends: Fit => as

{-@ inline append @-}
append :: Self -> Self -> Self
append s t = _append s t

intercalate :: Self -> [Self] -> Self
intercalate gap all = concat (List.intersperse gap all)

{-@ inline isPrefixOf, isSuffixOf @-}
isPrefixOf, isSuffixOf :: Self -> Self -> Bool
isPrefixOf s t = List.isPrefixOf (_open s) (_open t)
isSuffixOf s t = List.isSuffixOf (_open s) (_open t)

{-@ stripPrefix, stripSuffix :: s:Self -> t:Self -> Maybe {v:Self | Size v == Size t - Size s} @-}
stripPrefix, stripSuffix :: Self -> Self -> Maybe Self
stripPrefix s t = if isPrefixOf s t then Just (Model (List.drop (List.length (_open s)) (_open t))) else Nothing
stripSuffix s t = fmap reverse (stripPrefix (reverse s) (reverse t))

{-@ group :: Self -> [{v:Self | Size v > 0}] @-}
group :: Self -> [Self]
group s = List.map _close (List.group (_open s))

{-@ inits, tails :: s:Self -> {v:[Self] | len v == Size s + 1} @-}
inits, tails :: Self -> [Self]
inits s = List.map _close (List.inits (_open s))
tails s = List.map _close (List.tails (_open s))
