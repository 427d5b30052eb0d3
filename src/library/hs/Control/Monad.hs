-- | Monads.
module Control.Monad
  ( module Control.Monad, Functor(..), Monad(..), MonadFail(..), (<$>), (=<<), mapM, mapM_, sequence, sequence_, void
  ) where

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

msum :: MonadPlus m => [m a] -> m a
msum ms = foldr mplus mzero ms

{-@ guard :: Alternative f => test:Bool -> f {v:() | test} @-}
guard :: Alternative f => Bool -> f ()
guard test = if test then pure () else empty

when :: Applicative f => Bool -> f () -> f ()
when test m = if test then m else pure ()

unless :: Applicative f => Bool -> f () -> f ()
unless test m = if test then pure () else m

{-@ forM :: Monad m => xs:[a] -> (a -> m b) -> m {v:[b] | len v == len xs} @-}
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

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

foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ z [] = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ [] = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = void (zipWithM f xs ys)

{-@ replicateM :: Applicative f => n:Int -> f a -> f {v:[a] | len v == max 0 n} / [n] @-}
replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n m = if n <= 0 then pure [] else liftA2 (\x xs -> x : xs) m (replicateM (n - 1) m)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n m = void (replicateM n m)
