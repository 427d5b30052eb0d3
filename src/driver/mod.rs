//! Paths into a scheduled run.
