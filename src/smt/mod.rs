//! Terms into Z3 and models back. No other module sees Z3.
