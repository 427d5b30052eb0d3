-- | Parsers, by their types. Those that repeat another crash or loop if it takes no input, and so are trusted.
{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}
module Text.Parsec.Prim (module Text.Parsec.Prim) where

import qualified Control.Applicative as Applicative
import Control.Monad (MonadPlus)
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import qualified Data.ByteString as Bytes
import qualified Data.ByteString.Lazy as LazyBytes
import Data.Functor.Identity
import qualified Data.Text as Text
import qualified Data.Text.Lazy as LazyText
import Text.Parsec.Error
import Text.Parsec.Pos

{-@ data variance ParsecT invariant invariant invariant covariant @-}
data ParsecT s u m a

type Parsec s u = ParsecT s u Identity

instance Functor (ParsecT s u m)
instance Applicative (ParsecT s u m)
instance Monad (ParsecT s u m)
instance MonadFail (ParsecT s u m)
instance Applicative.Alternative (ParsecT s u m)
instance MonadPlus (ParsecT s u m)
instance MonadTrans (ParsecT s u)
instance MonadIO m => MonadIO (ParsecT s u m)
instance Semigroup a => Semigroup (ParsecT s u m a)
instance Monoid a => Monoid (ParsecT s u m a)

class Monad m => Stream s m t | s -> t where
  uncons :: s -> m (Maybe (t, s))

instance Monad m => Stream [t] m t
instance Monad m => Stream Text.Text m Char
instance Monad m => Stream LazyText.Text m Char
instance Monad m => Stream Bytes.ByteString m Char
instance Monad m => Stream LazyBytes.ByteString m Char

infixr 1 <|>
(<|>) :: ParsecT s u m a -> ParsecT s u m a -> ParsecT s u m a

infix 0 <?>
(<?>) :: ParsecT s u m a -> String -> ParsecT s u m a

label :: ParsecT s u m a -> String -> ParsecT s u m a

try :: ParsecT s u m a -> ParsecT s u m a

lookAhead :: Stream s m t => ParsecT s u m a -> ParsecT s u m a

{-@ trusted many @-}
many :: ParsecT s u m a -> ParsecT s u m [a]

{-@ trusted skipMany @-}
skipMany :: ParsecT s u m a -> ParsecT s u m ()

parserZero :: ParsecT s u m a

parserFail :: String -> ParsecT s u m a

unexpected :: Stream s m t => String -> ParsecT s u m a

token :: Stream s Identity t => (t -> String) -> (t -> SourcePos) -> (t -> Maybe a) -> Parsec s u a

tokenPrim :: Stream s m t => (t -> String) -> (SourcePos -> t -> s -> SourcePos) -> (t -> Maybe a) -> ParsecT s u m a

getInput :: Monad m => ParsecT s u m s

setInput :: Monad m => s -> ParsecT s u m ()

getPosition :: Monad m => ParsecT s u m SourcePos

setPosition :: Monad m => SourcePos -> ParsecT s u m ()

getState :: Monad m => ParsecT s u m u

putState, setState :: Monad m => u -> ParsecT s u m ()

modifyState, updateState :: Monad m => (u -> u) -> ParsecT s u m ()

parse :: Stream s Identity t => Parsec s () a -> SourceName -> s -> Either ParseError a

parseTest :: (Stream s Identity t, Show a) => Parsec s () a -> s -> IO ()

runParser, runP :: Stream s Identity t => Parsec s u a -> u -> SourceName -> s -> Either ParseError a

runParserT, runPT :: Stream s m t => ParsecT s u m a -> u -> SourceName -> s -> m (Either ParseError a)
