pub fn elaborate(_: &crate::syntax::Loaded) -> (crate::core::Program, Vec<crate::source::Diagnostic>) {
    todo!()
}
