; The parts of a module's header and of its imports. One pattern a line: see src/syntax/haskell/query.rs.

(header module: (_) @module)
(header exports: (_) @names)

(import module: (_) @module)
(import package: (_) @package)
(import "qualified" @qualified)
(import alias: (_) @alias)
(import "hiding" @hiding)
(import names: (_) @names)
