; What counts as an annotation and as a pragma.
; The lexer takes both out of the text before it is parsed, and a test holds it to this definition.

((comment) @annotation (#match? @annotation "^\\{-@"))
(pragma) @pragma
