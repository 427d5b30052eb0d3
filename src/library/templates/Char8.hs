{-@ inline _open @-}
{-@ _open :: s:ByteString -> {v:[Char] | len v == Size s} @-}
_open :: ByteString -> [Char]
_open s = List.map (\byte -> chr (fromIntegral byte)) (Bytes._open s)

{-@ inline _close @-}
{-@ _close :: text:[Char] -> {v:ByteString | Size v == len text} @-}
_close :: [Char] -> ByteString
_close text = fromString text

#expand Octets: El as Char

#expand Lines: Self as ByteString

putStrLn :: ByteString -> IO ()

hPutStrLn :: Handle -> ByteString -> IO ()

{-@ readInt :: s:ByteString -> Maybe (Int, {v:ByteString | Size v < Size s}) @-}
readInt :: ByteString -> Maybe (Int, ByteString)
