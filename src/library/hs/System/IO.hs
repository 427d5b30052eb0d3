-- | Handles.
module System.IO
  ( module System.IO, IO, FilePath, putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact,
    readFile, writeFile, appendFile, readIO, readLn
  ) where

data Handle

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)

stdin, stdout, stderr :: Handle

openFile :: FilePath -> IOMode -> IO Handle

withFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r

hClose, hFlush :: Handle -> IO ()

hSetBuffering :: Handle -> BufferMode -> IO ()

hPutStr, hPutStrLn :: Handle -> String -> IO ()

hPrint :: Show a => Handle -> a -> IO ()

hGetLine, hGetContents :: Handle -> IO String

hIsEOF :: Handle -> IO Bool

isEOF :: IO Bool
