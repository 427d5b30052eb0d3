-- | Parsing that may fail.
module Text.Read (Read(..), read, reads, readMaybe) where

readMaybe :: Read a => String -> Maybe a
