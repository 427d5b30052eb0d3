readFile :: FilePath -> IO Self

writeFile, appendFile :: FilePath -> Self -> IO ()

getContents :: IO Self

hGetContents :: Handle -> IO Self

putStr :: Self -> IO ()

hPutStr :: Handle -> Self -> IO ()
