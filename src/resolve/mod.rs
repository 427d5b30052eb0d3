//! Names into unique ids.
