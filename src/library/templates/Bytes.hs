newtype ByteString = Model [Word8]
{-@ data ByteString [Size] @-}

#expand Strings: (Self) as ByteString; Self as ByteString; El as Word8

#expand Files: Self as ByteString

instance IsString ByteString where
  {-@ reflect fromString @-}
  {-@ fromString :: text:[Char] -> {v:ByteString | Size v == len text} @-}
  fromString text = Model (List.map (\c -> fromIntegral (ord c)) text)
