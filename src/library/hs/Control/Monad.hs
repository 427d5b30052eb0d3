-- | Monads.
module Control.Monad
  ( module Control.Monad, Functor(..), Monad(..), MonadFail(..), (<$>), (=<<), mapM, mapM_, forM, forM_,
    sequence, sequence_, void
  ) where

import Builtin.Foldable (forM, forM_)
import Control.Applicative (Alternative(..))
import Data.Functor (void)

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus m n = m <|> n

instance MonadPlus []
instance MonadPlus Maybe
instance MonadPlus IO

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum t = foldr (<|>) empty t

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter p m = m >>= \x -> if p x then return x else mzero

{-@ guard :: Alternative f => test:Bool -> f {v:() | test} @-}
guard :: Alternative f => Bool -> f ()
guard test = if test then pure () else empty

when :: Applicative f => Bool -> f () -> f ()
when test m = if test then m else pure ()

unless :: Applicative f => Bool -> f () -> f ()
unless test m = if test then pure () else m

infixr 1 >=>
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g

infixr 1 <=<
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) g f x = f x >>= g

join :: Monad m => m (m a) -> m a
join m = m >>= id

{-@ lazy forever @-}
forever :: Applicative f => f a -> f b
forever m = m *> forever m

liftM :: Monad m => (a -> b) -> m a -> m b
liftM f m = m >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> n >>= \x -> return (f x)

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f l m n = l >>= \x -> liftM2 (f x) m n

liftM4 :: Monad m => (a -> b -> c -> d -> e) -> m a -> m b -> m c -> m d -> m e
liftM4 f k l m n = k >>= \x -> liftM3 (f x) l m n

liftM5 :: Monad m => (a -> b -> c -> d -> e -> f) -> m a -> m b -> m c -> m d -> m e -> m f
liftM5 f j k l m n = j >>= \x -> liftM4 (f x) k l m n

infixl 4 <$!>
(<$!>) :: Monad m => (a -> b) -> m a -> m b
f <$!> m = liftM f m

foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM f z t = foldr (\x rest now -> f now x >>= rest) return t z

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f z t = foldM f z t >> return ()

mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = fmap unzip (traverse f xs)

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ [] = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

{-@ zipWithM :: Applicative f => (a -> b -> f c) -> xs:[a] -> ys:[b] -> f {v:[c] | Min (len v) (len xs) (len ys)} @-}
zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = foldr (*>) (pure ()) (zipWith f xs ys)

{-@ replicateM :: Applicative f => n:Int -> f a -> f {v:[a] | len v == max 0 n} / [n] @-}
replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n m = if n <= 0 then pure [] else liftA2 (\x xs -> x : xs) m (replicateM (n - 1) m)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n m = foldr (*>) (pure ()) (replicate n m)
