-- | Ending the program.
module System.Exit where

data ExitCode = ExitSuccess | ExitFailure Int

instance Eq ExitCode
instance Show ExitCode

exitWith :: ExitCode -> IO a

exitSuccess, exitFailure :: IO a

die :: String -> IO a
