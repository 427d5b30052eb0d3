-- | Text as bytes.
module Data.Text.Encoding where

import Data.ByteString (ByteString)
import Data.Text (Text)

{-@ encodeUtf8 :: s:Text -> {v:ByteString | tlen s <= bslen v && bslen v <= 4 * tlen s} @-}
encodeUtf8 :: Text -> ByteString

{-@ trusted decodeUtf8 @-}
decodeUtf8 :: ByteString -> Text

{-@ decodeLatin1 :: s:ByteString -> {v:Text | tlen v == bslen s} @-}
decodeLatin1 :: ByteString -> Text
