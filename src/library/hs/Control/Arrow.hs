-- | Arrows.
module Control.Arrow (module Control.Arrow, (>>>), (<<<)) where

import Control.Category (Category, (<<<), (>>>))
import qualified Control.Category as Category

infixr 3 ***, &&&
class Category a => Arrow a where
  arr :: (b -> c) -> a b c
  first :: a b c -> a (b, d) (c, d)
  second :: a b c -> a (d, b) (d, c)
  (***) :: a b c -> a x y -> a (b, x) (c, y)
  (&&&) :: a b c -> a b y -> a b (c, y)
  first f = f *** Category.id
  second f = Category.id *** f
  f *** g = first f >>> arr _swap >>> first g >>> arr _swap
  f &&& g = arr (\x -> (x, x)) >>> f *** g

_swap :: (a, b) -> (b, a)
_swap ~(x, y) = (y, x)

instance Arrow (->) where
  {-@ inline arr @-}
  arr f = f
  {-@ inline first @-}
  first f ~(x, y) = (f x, y)
  {-@ inline second @-}
  second g ~(x, y) = (x, g y)
  {-@ inline *** @-}
  (***) f g ~(x, y) = (f x, g y)
  {-@ inline &&& @-}
  (&&&) f g x = (f x, g x)

infixr 2 +++, |||
{-@ optional left, right, (+++), (|||) @-}
class Arrow a => ArrowChoice a where
  {-# MINIMAL (left | (+++)) #-}
  left :: a b c -> a (Either b d) (Either c d)
  right :: a b c -> a (Either d b) (Either d c)
  (+++) :: a b c -> a x y -> a (Either b x) (Either c y)
  (|||) :: a b d -> a c d -> a (Either b c) d

instance ArrowChoice (->) where
  left f = either (Left . f) Right
  right g = either Left (Right . g)
  f +++ g = either (Left . f) (Right . g)
  f ||| g = either f g

returnA :: Arrow a => a b b
returnA = Category.id

infixr 1 ^>>
(^>>) :: Arrow a => (b -> c) -> a c d -> a b d
f ^>> g = arr f >>> g

infixr 1 >>^
(>>^) :: Arrow a => a b c -> (c -> d) -> a b d
f >>^ g = f >>> arr g

newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Monad m => Category (Kleisli m) where
  id = Kleisli return
  Kleisli f . Kleisli g = Kleisli (\x -> g x >>= f)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (\x -> return (f x))
  first (Kleisli f) = Kleisli (\ ~(x, y) -> f x >>= \z -> return (z, y))
  second (Kleisli g) = Kleisli (\ ~(x, y) -> g y >>= \z -> return (x, z))
