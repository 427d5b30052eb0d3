//! The resolved tree into a typed one.
