-- | Input and output of strict text.
module Data.Text.IO where

import Data.Text (Text)
import Prelude (FilePath, IO)
import System.IO (Handle)

#expand Files: Self as Text

getLine :: IO Text

hGetLine :: Handle -> IO Text

putStrLn :: Text -> IO ()

hPutStrLn :: Handle -> Text -> IO ()
