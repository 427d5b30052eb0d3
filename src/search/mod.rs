//! Failed obligations into counterexamples or proofs. It only proposes.
