-- | Applicative functors.
module Control.Applicative (module Control.Applicative, Functor(..), Applicative(..), (<$>)) where

infixl 3 <|>
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> n = n
  m <|> _ = m

instance Alternative IO

{-@ trusted some @-}
{-@ trusted many @-}
some, many :: Alternative f => f a -> f [a]

optional :: Alternative f => f a -> f (Maybe a)
optional m = fmap Just m <|> pure Nothing

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f l m n = liftA2 f l m <*> n

newtype Const a b = Const {getConst :: a}

instance Functor (Const a) where
  fmap _ (Const x) = Const x
