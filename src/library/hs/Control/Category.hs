-- | Things that compose.
module Control.Category where

import Prelude ()

infixr 9 .
class Category c where
  id :: c a a
  (.) :: c y z -> c x y -> c x z

instance Category (->) where
  {-@ inline id @-}
  id x = x
  {-@ inline . @-}
  (.) f g x = f (g x)

infixr 1 >>>
{-@ inline (>>>) @-}
(>>>) :: Category c => c x y -> c y z -> c x z
f >>> g = g . f

infixr 1 <<<
{-@ inline (<<<) @-}
(<<<) :: Category c => c y z -> c x y -> c x z
f <<< g = f . g
