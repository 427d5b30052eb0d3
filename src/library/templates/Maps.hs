-- The logic knows a map by `_keys` and `lookup`. A rule gives the `lookup` in the result of an operation.
{-@ opaque-reflect _keys @-}
_keys :: Map k a -> Set k
_keys m = Set._of (List.map fst (entriesOf (Open m)))

{-@ predicate _Has M K = Set_mem K (_keys M) @-}

{-@ predicate _At M K = fromJust (lookup K M) @-}

{-@ inline keysSet @-}
keysSet :: Map k a -> Keys
keysSet m = KeysOf (_keys m)

{-@ opaque-reflect lookup @-}
{-@ assume lookup :: key:k -> m:Map k a -> {v:Maybe a | isJust v <=> _Has m key} @-}
lookup :: Ord k => k -> Map k a -> Maybe a
lookup key m = valueAt key (Open m)

infixl 9 !?
{-@ inline (!?) @-}
(!?) :: Ord k => Map k a -> k -> Maybe a
m !? key = lookup key m

infixl 9 !
{-@ partial (!) @-}
{-@ reflect (!) @-}
{-@ (!) :: m:Map k a -> {key:k | member key m} -> a @-}
(!) :: Ord k => Map k a -> k -> a
m ! key = case lookup key m of
  Just x -> x
  Nothing -> error "the key is not in the map"

{-@ inline findWithDefault @-}
findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault z key m = fromMaybe z (lookup key m)

{-@ inline member @-}
member :: Ord k => k -> Map k a -> Bool
member key m = Set.member key (_keys m)

{-@ inline notMember @-}
notMember :: Ord k => k -> Map k a -> Bool
notMember key m = not (member key m)

{-@ inline null @-}
null :: Map k a -> Bool
null m = Set.null (_keys m)

{-@ inline size @-}
size :: Map k a -> Int
size m = Set.size (_keys m)

{-@ opaque-reflect toAscList @-}
{-@ assume toAscList :: m:Map k a -> {v:[{e:(k, a) | lookup (fst e) m == Just (snd e)}] | len v == size m} @-}
toAscList :: Map k a -> [(k, a)]
toAscList m = entriesOf (Open m)

{-@ inline toList, assocs @-}
{-@ toList, assocs :: m:Map k a -> {v:[{e:(k, a) | lookup (fst e) m == Just (snd e)}] | len v == size m} @-}
toList, assocs :: Map k a -> [(k, a)]
toList m = toAscList m
assocs m = toAscList m

{-@ toDescList :: m:Map k a -> {v:[{e:(k, a) | lookup (fst e) m == Just (snd e)}] | len v == size m} @-}
toDescList :: Map k a -> [(k, a)]
toDescList m = reverse (toAscList m)

{-@ opaque-reflect keys @-}
{-@ assume keys :: m:Map k a -> {v:[{key:k | _Has m key}]<{\x y -> x < y}> | listElts v == _keys m && len v == size m} @-}
keys :: Map k a -> [k]
keys m = List.map fst (toAscList m)

{-@ opaque-reflect elems @-}
{-@ elems :: m:Map k a -> {v:[a] | len v == size m} @-}
elems :: Map k a -> [a]
elems m = List.map snd (toAscList m)

_of :: [(k, a)] -> Map k a
_of entries = Close (mapOf entries)

{-@ opaque-reflect empty @-}
{-@ assume empty :: {v:Map k a | Set_emp (_keys v)} @-}
empty :: Map k a
empty = _of []

{-@ opaque-reflect singleton @-}
{-@ assume singleton :: key:k -> x:a -> {v:Map k a | _keys v == Set_sng key && lookup key v == Just x} @-}
singleton :: k -> a -> Map k a
singleton key x = _of [(key, x)]

-- Every change of one key is made by this.
{-@ opaque-reflect _change @-}
{-@ assume _change :: key:k -> new:Maybe a -> m:Map k a
      -> {v:Map k a | _keys v == (if isJust new then Set_cup (Set_sng key) (_keys m) else Set_dif (_keys m) (Set_sng key))
                   && lookup key v == new && (lookup key m == new => v == m)} @-}
_change :: Ord k => k -> Maybe a -> Map k a -> Map k a
_change key new m = Close (changed key new (Open m))

-- kept for: _change
{-@ rewrite _lookupChange @-}
{-@ assume _lookupChange :: j:k -> key:k -> new:Maybe a -> m:Map k a
      -> {lookup j (_change key new m) == (if j == key then new else lookup j m)} @-}
_lookupChange :: Ord k => k -> k -> Maybe a -> Map k a -> ()
_lookupChange _ _ _ _ = ()

{-@ inline insert @-}
insert :: Ord k => k -> a -> Map k a -> Map k a
insert key x m = _change key (Just x) m

{-@ inline insertWith @-}
insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f key x m = _change key (Just (maybe x (f x) (lookup key m))) m

{-@ inline insertWithKey @-}
insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f key x m = insertWith (f key) key x m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key x m = (lookup key m, insertWithKey f key x m)

{-@ inline delete @-}
delete :: Ord k => k -> Map k a -> Map k a
delete key m = _change key Nothing m

{-@ inline adjust @-}
adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key m = _change key (fmap f (lookup key m)) m

{-@ inline adjustWithKey @-}
adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key m = adjust (f key) key m

{-@ inline update @-}
update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = _change key (lookup key m >>= f) m

{-@ inline updateWithKey @-}
updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f key m = update (f key) key m

{-@ inline alter @-}
alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f key m = _change key (f (lookup key m)) m

{-@ reflect fromList @-}
{-@ assume fromList :: entries:[(k, a)] -> {v:Map k a | size v <= len entries && (null v <=> len entries == 0)} @-}
fromList :: Ord k => [(k, a)] -> Map k a
fromList [] = empty
fromList ((key, x) : later) = let m = fromList later in insert key (findWithDefault x key m) m

{-@ assume fromListWith :: (a -> a -> a) -> entries:[(k, a)]
      -> {v:Map k a | size v <= len entries && (null v <=> len entries == 0)} @-}
fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f entries = List.foldl (\m (key, x) -> insertWith f key x m) empty entries

-- The keys must be in order, or else the map is broken.
{-@ partial fromAscList @-}
{-@ assume fromAscList :: entries:[(k, a)]<{\x y -> fst x <= fst y}> -> {v:Map k a | size v <= len entries} @-}
fromAscList :: Eq k => [(k, a)] -> Map k a
fromAscList entries = _of entries

{-@ partial fromDistinctAscList @-}
{-@ assume fromDistinctAscList :: entries:[(k, a)]<{\x y -> fst x < fst y}> -> {v:Map k a | size v == len entries} @-}
fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList entries = _of entries

{-@ assume fromSet :: (k -> a) -> s:Keys -> {v:Map k a | keysSet v == s} @-}
fromSet :: (k -> a) -> Keys -> Map k a
fromSet f s = _of (List.map (\key -> (key, f key)) (Set.toList (SetOf s)))

{-@ opaque-reflect unionWith @-}
{-@ assume unionWith :: (a -> a -> a) -> m:Map k a -> n:Map k a -> {v:Map k a | _keys v == Set_cup (_keys m) (_keys n)} @-}
unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = List.foldr (\(key, x) -> insertWith f key x) n (toAscList m)

-- kept for: unionWith
{-@ rewrite _lookupUnion @-}
{-@ assume _lookupUnion :: j:k -> f:(a -> a -> a) -> m:Map k a -> n:Map k a
      -> {lookup j (unionWith f m n)
            == (if not (_Has m j) then lookup j n else if _Has n j then Just (f (_At m j) (_At n j)) else lookup j m)} @-}
_lookupUnion :: Ord k => k -> (a -> a -> a) -> Map k a -> Map k a -> ()
_lookupUnion _ _ _ _ = ()

{-@ inline union @-}
union :: Ord k => Map k a -> Map k a -> Map k a
union m n = unionWith (\x _ -> x) m n

{-@ assume unionWithKey :: (k -> a -> a -> a) -> m:Map k a -> n:Map k a
      -> {v:Map k a | _keys v == Set_cup (_keys m) (_keys n)} @-}
unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f m n = List.foldr (\(key, x) -> insertWithKey f key x) n (toAscList m)

unions :: (Foldable t, Ord k) => t (Map k a) -> Map k a
unions ms = List.foldl union empty ms

unionsWith :: (Foldable t, Ord k) => (a -> a -> a) -> t (Map k a) -> Map k a
unionsWith f ms = List.foldl (unionWith f) empty ms

{-@ opaque-reflect _only @-}
{-@ assume _only :: s:Set k -> m:Map k a -> {v:Map k a | _keys v == Set_cap s (_keys m)} @-}
_only :: Ord k => Set k -> Map k a -> Map k a
_only s m = _of (List.filter (\(key, _) -> Set.member key s) (toAscList m))

-- kept for: _only
{-@ rewrite _lookupOnly @-}
{-@ assume _lookupOnly :: j:k -> s:Set k -> m:Map k a
      -> {lookup j (_only s m) == (if Set_mem j s then lookup j m else Nothing)} @-}
_lookupOnly :: Ord k => k -> Set k -> Map k a -> ()
_lookupOnly _ _ _ = ()

{-@ inline restrictKeys, withoutKeys @-}
restrictKeys, withoutKeys :: Ord k => Map k a -> Keys -> Map k a
restrictKeys m s = _only (SetOf s) m
withoutKeys m s = _only (Set.difference (_keys m) (SetOf s)) m

infixl 9 \\
{-@ inline difference, (\\), intersection @-}
difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference m n = _only (Set.difference (_keys m) (_keys n)) m
m \\ n = difference m n
intersection m n = _only (_keys n) m

{-@ assume intersectionWith :: (a -> b -> c) -> m:Map k a -> n:Map k b
      -> {v:Map k c | _keys v == Set_cap (_keys m) (_keys n)} @-}
intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f m n = mapMaybeWithKey (\key x -> fmap (f x) (lookup key n)) m

{-@ inline disjoint @-}
disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint m n = Set.disjoint (_keys m) (_keys n)

{-@ assume isSubmapOf :: m:Map k a -> n:Map k a -> {v:Bool | v => Set_sub (_keys m) (_keys n)} @-}
isSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf m n = all (\(key, x) -> lookup key n == Just x) (toAscList m)

{-@ opaque-reflect mapWithKey @-}
{-@ assume mapWithKey :: (k -> a -> b) -> m:Map k a -> {v:Map k b | _keys v == _keys m} @-}
mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f m = _of (List.map (\(key, x) -> (key, f key x)) (toAscList m))

-- kept for: mapWithKey
{-@ rewrite _lookupMap @-}
{-@ assume _lookupMap :: j:k -> f:(k -> a -> b) -> m:Map k a
      -> {lookup j (mapWithKey f m) == (if _Has m j then Just (f j (_At m j)) else Nothing)} @-}
_lookupMap :: Ord k => k -> (k -> a -> b) -> Map k a -> ()
_lookupMap _ _ _ = ()

{-@ inline map @-}
map :: (a -> b) -> Map k a -> Map k b
map f m = mapWithKey (\_ x -> f x) m

{-@ assume traverseWithKey :: (k -> a -> t b) -> m:Map k a -> t {v:Map k b | _keys v == _keys m} @-}
traverseWithKey :: Applicative t => (k -> a -> t b) -> Map k a -> t (Map k b)
traverseWithKey f m = fmap _of (traverse (\(key, x) -> fmap ((,) key) (f key x)) (toAscList m))

{-@ assume mapMaybeWithKey :: (k -> a -> Maybe b) -> m:Map k a -> {v:Map k b | Set_sub (_keys v) (_keys m)} @-}
mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f m = _of [(key, y) | (key, x) <- toAscList m, Just y <- [f key x]]

{-@ mapMaybe :: (a -> Maybe b) -> m:Map k a -> {v:Map k b | Set_sub (_keys v) (_keys m)} @-}
mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

{-@ opaque-reflect filterWithKey @-}
{-@ assume filterWithKey :: (k -> a -> Bool) -> m:Map k a -> {v:Map k a | Set_sub (_keys v) (_keys m)} @-}
filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey p m = _of (List.filter (\(key, x) -> p key x) (toAscList m))

-- kept for: filterWithKey
{-@ rewrite _lookupFilter @-}
{-@ assume _lookupFilter :: j:k -> p:(k -> a -> Bool) -> m:Map k a
      -> {lookup j (filterWithKey p m) == (if _Has m j && p j (_At m j) then lookup j m else Nothing)} @-}
_lookupFilter :: Ord k => k -> (k -> a -> Bool) -> Map k a -> ()
_lookupFilter _ _ _ = ()

{-@ inline filter @-}
{-@ assume filter :: p:(a -> Bool) -> Map k a -> Map k {x:a | p x} @-}
filter :: (a -> Bool) -> Map k a -> Map k a
filter p m = filterWithKey (\_ x -> p x) m

{-@ inline partition @-}
{-@ assume partition :: p:(a -> Bool) -> Map k a -> (Map k {x:a | p x}, Map k {x:a | not (p x)}) @-}
partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition p m = (filter p m, filter (\x -> not (p x)) m)

{-@ inline partitionWithKey @-}
partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey p m = (filterWithKey p m, filterWithKey (\key x -> not (p key x)) m)

{-@ inline split @-}
split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split at m = (filterWithKey (\key _ -> key < at) m, filterWithKey (\key _ -> key > at) m)

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr f z m = List.foldr f z (elems m)
foldr' f z m = foldr f z m

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f z m = List.foldl f z (elems m)
foldl' f z m = foldl f z m

foldrWithKey, foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey f z m = List.foldr (\(key, x) -> f key x) z (toAscList m)
foldrWithKey' f z m = foldrWithKey f z m

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey f z m = List.foldl (\before (key, x) -> f before key x) z (toAscList m)
foldlWithKey' f z m = foldlWithKey f z m

foldMapWithKey :: Monoid w => (k -> a -> w) -> Map k a -> w
foldMapWithKey f m = foldMap (\(key, x) -> f key x) (toAscList m)

{-@ lookupMin, lookupMax :: m:Map k a -> {v:Maybe {e:(k, a) | lookup (fst e) m == Just (snd e)} | isJust v <=> not (null m)} @-}
lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin m = listToMaybe (toAscList m)
lookupMax m = listToMaybe (toDescList m)

{-@ partial findMin, findMax @-}
{-@ findMin, findMax :: m:{Map k a | not (null m)} -> {e:(k, a) | lookup (fst e) m == Just (snd e)} @-}
findMin, findMax :: Map k a -> (k, a)
findMin m = fromJust (lookupMin m)
findMax m = fromJust (lookupMax m)

{-@ assume minViewWithKey, maxViewWithKey :: m:Map k a
      -> {v:Maybe ((k, a), {n:Map k a | Set_sub (_keys n) (_keys m) && size n == size m - 1}) | isJust v <=> not (null m)} @-}
minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey m = fmap (fmap _of) (uncons (toAscList m))
maxViewWithKey m = fmap (fmap _of) (uncons (toDescList m))

{-@ assume minView, maxView :: m:Map k a
      -> {v:Maybe (a, {n:Map k a | Set_sub (_keys n) (_keys m) && size n == size m - 1}) | isJust v <=> not (null m)} @-}
minView, maxView :: Map k a -> Maybe (a, Map k a)
minView m = fmap (\((_, x), rest) -> (x, rest)) (minViewWithKey m)
maxView m = fmap (\((_, x), rest) -> (x, rest)) (maxViewWithKey m)

{-@ assume deleteMin, deleteMax :: m:Map k a
      -> {v:Map k a | Set_sub (_keys v) (_keys m) && size v == max 0 (size m - 1)} @-}
deleteMin, deleteMax :: Map k a -> Map k a
deleteMin m = maybe m snd (minViewWithKey m)
deleteMax m = maybe m snd (maxViewWithKey m)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT at m = find (\(key, _) -> key < at) (toDescList m)
lookupLE at m = find (\(key, _) -> key <= at) (toDescList m)
lookupGT at m = find (\(key, _) -> key > at) (toAscList m)
lookupGE at m = find (\(key, _) -> key >= at) (toAscList m)

instance Functor (Map k) where
  {-@ inline fmap @-}
  fmap f m = map f m

instance Foldable (Map k) where
  foldr f z m = List.foldr f z (elems m)
  toList m = elems m

instance Traversable (Map k) where
  traverse f m = traverseWithKey (\_ x -> f x) m

instance Ord k => Semigroup (Map k a) where
  {-@ inline <> @-}
  m <> n = union m n

instance Ord k => Monoid (Map k a) where
  {-@ inline mempty @-}
  mempty = empty
