-- | One functor inside another.
module Data.Functor.Compose where

infixr 9 `Compose`
newtype Compose f g a = Compose {getCompose :: f (g a)}

deriving instance (Functor f, Functor g) => Functor (Compose f g)
deriving instance (Foldable f, Foldable g) => Foldable (Compose f g)
deriving instance (Traversable f, Traversable g) => Traversable (Compose f g)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose m <*> Compose n = Compose (liftA2 (<*>) m n)
