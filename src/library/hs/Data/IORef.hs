-- | Mutable references.
module Data.IORef where

{-@ data variance IORef invariant @-}
data IORef a

instance Eq (IORef a)

newIORef :: a -> IO (IORef a)

readIORef :: IORef a -> IO a

writeIORef :: IORef a -> a -> IO ()

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
