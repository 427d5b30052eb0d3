-- | Combinators.
module Data.Function (module Data.Function, id, const, (.), flip, ($)) where

infixl 0 `on`
{-@ reflect on @-}
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine f x y = combine (f x) (f y)

infixl 1 &
{-@ reflect (&) @-}
{-@ (&) :: forall <p :: a -> b -> Bool>. x:a -> (y:a -> b<p y>) -> b<p x> @-}
(&) :: a -> (a -> b) -> b
x & f = f x

{-@ lazy fix @-}
fix :: (a -> a) -> a
fix f = f (fix f)

{-@ inline applyWhen @-}
applyWhen :: Bool -> (a -> a) -> a -> a
applyWhen test f x = if test then f x else x
