; Haskell that parses but is not supported, with its name in messages. One pattern a line: see src/syntax/haskell/query.rs.

((splice) @unsupported (#set! construct "a Template Haskell splice"))
((quasiquote) @unsupported (#set! construct "a quasi-quotation"))
((implicit_variable) @unsupported (#set! construct "an implicit parameter"))
((field_path) @unsupported (#set! construct "an update of a nested field"))
((rec) @unsupported (#set! construct "recursive `do`"))
((transform) @unsupported (#set! construct "a transforming comprehension"))
((group) @unsupported (#set! construct "a transforming comprehension"))
((forall_required) @unsupported (#set! construct "a visible `forall`"))
((explicit_type) @unsupported (#set! construct "a type as an argument"))
((type_binder) @unsupported (#set! construct "a type in a pattern"))
