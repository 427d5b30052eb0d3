-- | Tracing, which changes no value.
module Debug.Trace where

{-@ inline trace @-}
{-@ trace :: String -> x:a -> {v:a | v == x} @-}
trace :: String -> a -> a
trace _ x = x

{-@ inline traceShow @-}
{-@ traceShow :: Show a => a -> x:b -> {v:b | v == x} @-}
traceShow :: Show a => a -> b -> b
traceShow _ x = x

{-@ inline traceShowId @-}
{-@ traceShowId :: Show a => x:a -> {v:a | v == x} @-}
traceShowId :: Show a => a -> a
traceShowId x = x

traceM :: Applicative f => String -> f ()
traceM _ = pure ()
