-- | Values in memory. As in Liquid Haskell, an access must only start before the end of its block.
module Foreign.Storable where

import Data.Int
import Data.Word
import Foreign.C.Types
import Foreign.Ptr

{-@ optional peekElemOff, pokeElemOff, peekByteOff, pokeByteOff, peek, poke @-}
{-@ peekElemOff :: p:Ptr a -> {i:Int | i < plen p} -> IO a @-}
{-@ pokeElemOff :: p:Ptr a -> {i:Int | i < plen p} -> a -> IO () @-}
{-@ peekByteOff :: p:Ptr b -> {i:Int | i < plen p} -> IO a @-}
{-@ pokeByteOff :: p:Ptr b -> {i:Int | i < plen p} -> a -> IO () @-}
{-@ peek :: {p:Ptr a | plen p > 0} -> IO a @-}
{-@ poke :: {p:Ptr a | plen p > 0} -> a -> IO () @-}
class Storable a where
  {-# MINIMAL (peek | peekElemOff | peekByteOff), (poke | pokeElemOff | pokeByteOff) #-}
  sizeOf, alignment :: a -> Int
  peekElemOff :: Ptr a -> Int -> IO a
  pokeElemOff :: Ptr a -> Int -> a -> IO ()
  peekByteOff :: Ptr b -> Int -> IO a
  pokeByteOff :: Ptr b -> Int -> a -> IO ()
  peek :: Ptr a -> IO a
  poke :: Ptr a -> a -> IO ()

instance Storable Bool
instance Storable Char
instance Storable Double
instance Storable Int
instance Storable Int32
instance Storable Int64
instance Storable Word
instance Storable Word8
instance Storable Word16
instance Storable Word32
instance Storable Word64
instance Storable CInt
instance Storable (Ptr a)
