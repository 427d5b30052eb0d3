-- | Values with the cost of computing them. The monad's operations are plain functions, so that the logic sees them.
module Language.Haskell.Liquid.RTick where

import Prelude (Int, Num(..))
import qualified Prelude as Class

data Tick a = Tick {tcost :: Int, tval :: a}

{-@ predicate Ticks T C X = tcost T == C && tval T == X @-}

{-@ predicate Follows T C NEXT = tcost T == C + tcost NEXT && tval T == tval NEXT @-}

instance Class.Functor Tick where
  fmap f t = fmap f t

instance Class.Applicative Tick where
  pure x = pure x
  s <*> t = s <*> t

instance Class.Monad Tick where
  t >>= k = t >>= k

#expand TickUnits: give as pure; lift as fmap; Cost + as; Cost as 0

#expand TickUnits: give as return; lift as liftM; Cost + as; Cost as 0

#expand TickUnits: give as wait; lift as wmap; Cost as 1

#expand TickUnits: give as go; lift as gmap; Cost as (-1)

#expand TickSteps: Apply as <*>; Bind as >>=; Dnib as =<<; Cost + as

#expand TickSteps: Apply as </>; Bind as >/=; Dnib as =/<; Cost as 1

#expand TickSteps: Apply as <//>; Bind as >//=; Dnib as =//<; Cost as 2

#expand TickSteps: Apply as <\>; Bind as >\=; Dnib as =\<; Cost as (-1)

#expand TickSteps: Apply as <\\>; Bind as >\\=; Dnib as =\\<; Cost as (-2)

#expand TickBound: bind as eqBind; Within as ==

#expand TickBound: bind as leqBind; Within as <=

#expand TickBound: bind as geqBind; Within as >=

{-@ reflect ap @-}
{-@ ap :: s:Tick (a -> b) -> t:Tick a -> {v:Tick b | Ticks v (tcost s + tcost t) ((tval s) (tval t))} @-}
ap :: Tick (a -> b) -> Tick a -> Tick b
ap (Tick c f) (Tick d x) = Tick (c + d) (f x)

{-@ reflect liftA2 @-}
{-@ liftA2 :: f:(a -> b -> c) -> s:Tick a -> t:Tick b -> {v:Tick c | Ticks v (tcost s + tcost t) (f (tval s) (tval t))} @-}
liftA2 :: (a -> b -> c) -> Tick a -> Tick b -> Tick c
liftA2 f (Tick c x) (Tick d y) = Tick (c + d) (f x y)

{-@ reflect liftM2 @-}
{-@ liftM2 :: f:(a -> b -> c) -> s:Tick a -> t:Tick b -> {v:Tick c | Ticks v (tcost s + tcost t) (f (tval s) (tval t))} @-}
liftM2 :: (a -> b -> c) -> Tick a -> Tick b -> Tick c
liftM2 f (Tick c x) (Tick d y) = Tick (c + d) (f x y)

{-@ reflect zipWithM @-}
{-@ zipWithM :: k:(a -> b -> Tick c) -> s:Tick a -> t:Tick b
      -> {v:Tick c | Follows v (tcost s + tcost t) (k (tval s) (tval t))} @-}
zipWithM :: (a -> b -> Tick c) -> Tick a -> Tick b -> Tick c
zipWithM k (Tick c x) (Tick d y) = case k x y of ~(Tick e z) -> Tick (c + d + e) z

{-@ reflect step @-}
{-@ step :: n:Int -> t:Tick a -> {v:Tick a | Ticks v (n + tcost t) (tval t)} @-}
step :: Int -> Tick a -> Tick a
step n (Tick c x) = Tick (n + c) x

{-@ reflect waitN @-}
{-@ waitN :: n:Nat -> x:a -> {v:Tick a | Ticks v n x} @-}
waitN :: Int -> a -> Tick a
waitN n x = Tick n x

{-@ reflect goN @-}
{-@ goN :: n:{Int | n > 0} -> x:a -> {v:Tick a | Ticks v (0 - n) x} @-}
goN :: Int -> a -> Tick a
goN n x = Tick (0 - n) x

{-@ reflect wmapN @-}
{-@ wmapN :: n:{Int | n > 0} -> f:(a -> b) -> t:Tick a -> {v:Tick b | Ticks v (n + tcost t) (f (tval t))} @-}
wmapN :: Int -> (a -> b) -> Tick a -> Tick b
wmapN n f (Tick c x) = Tick (n + c) (f x)

{-@ reflect gmapN @-}
{-@ gmapN :: n:{Int | n > 0} -> f:(a -> b) -> t:Tick a -> {v:Tick b | Ticks v (tcost t - n) (f (tval t))} @-}
gmapN :: Int -> (a -> b) -> Tick a -> Tick b
gmapN n f (Tick c x) = Tick (c - n) (f x)

-- | Pays a part of the cost now, and leaves the rest inside.
{-@ reflect pay @-}
{-@ pay :: n:Int -> t:{Tick a | n <= tcost t} -> {v:Tick {r:Tick a | tcost r == tcost t - n} | tcost v == n} @-}
pay :: Int -> Tick a -> Tick (Tick a)
pay n (Tick c x) = Tick n (Tick (c - n) x)
