{-@ embed T as int @-}
data T

instance Eq T
instance Ord T
instance Num T
instance Real T
instance Integral T
instance Bounded T
instance Show T
instance Read T

#expand SizedEnum: Self as T
