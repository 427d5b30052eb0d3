-- | Functors.
module Data.Functor (module Data.Functor, Functor(..), (<$>)) where

infixl 1 <&>
(<&>) :: Functor f => f a -> (a -> b) -> f b
m <&> f = fmap f m

infixl 4 $>
($>) :: Functor f => f a -> b -> f b
m $> x = x <$ m

void :: Functor f => f a -> f ()
void m = () <$ m
