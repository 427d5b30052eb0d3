-- | Applicative functors.
module Control.Applicative (module Control.Applicative, Applicative(..), Const(..), (<$>), (<$)) where

import Data.Functor.Const

infixl 3 <|>
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a

  -- These end only if the action fails at last.
  {-@ optional some, many @-}
  {-@ trusted some, many @-}
  {-@ some :: Alternative f => f a -> f {v:[a] | len v > 0} @-}
  some, many :: f a -> f [a]

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Alternative Maybe where
  {-@ reflect empty @-}
  empty = Nothing
  {-@ reflect <|> @-}
  Nothing <|> n = n
  m <|> _ = m

instance Alternative IO

optional :: Alternative f => f a -> f (Maybe a)
optional m = fmap Just m <|> pure Nothing

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum t = foldr (<|>) empty t

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f l m n = liftA2 f l m <*> n

infixl 4 <**>
(<**>) :: Applicative f => f a -> f (a -> b) -> f b
m <**> n = liftA2 (\x f -> f x) m n

newtype ZipList a = ZipList {getZipList :: [a]}

#expand Derived: Self as ZipList

-- `pure` is a list without end.
instance Applicative ZipList where
  {-@ trusted pure @-}
  pure x = ZipList (repeat x)
  ZipList fs <*> ZipList xs = ZipList (zipWith id fs xs)

newtype WrappedMonad m a = WrapMonad {unwrapMonad :: m a}

instance Monad m => Functor (WrappedMonad m) where
  fmap f (WrapMonad m) = WrapMonad (m >>= \x -> return (f x))

instance Monad m => Applicative (WrappedMonad m) where
  pure x = WrapMonad (pure x)
  WrapMonad m <*> WrapMonad n = WrapMonad (m >>= \f -> n >>= \x -> return (f x))

instance Monad m => Monad (WrappedMonad m) where
  WrapMonad m >>= f = WrapMonad (m >>= \x -> unwrapMonad (f x))
