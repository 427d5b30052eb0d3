//! Text into an abstract syntax tree.
