-- | The program's arguments and environment.
module System.Environment where

getArgs :: IO [String]

getProgName :: IO String

getEnv :: String -> IO String

lookupEnv :: String -> IO (Maybe String)
