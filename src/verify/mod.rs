//! Core into definitions and obligations, and obligations into verdicts.
