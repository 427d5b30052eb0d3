use crate::source::tests::{prepared, words};

const PRAGMA: &str = "{-# LANGUAGE CPP #-}";

fn output(source: &str) -> String {
    let (text, errors) = prepared("a.hs", &format!("{PRAGMA}\n{source}"));
    assert_eq!(errors, [""; 0], "{source}");
    words(&text)[PRAGMA.len()..].trim().into()
}

fn errors(source: &str) -> Vec<String> {
    prepared("a.hs", &format!("{PRAGMA}\n{source}")).1
}

#[test]
fn an_expansion_has_the_span_of_its_call() {
    let source = "#!/bin/runghc\n{-# LANGUAGE CPP #-}\n#define F(x) (x + M)\n#define M 2\na = F(1\n ) * b\n";
    let (text, _) = prepared("a.hs", source);
    let behind = |word: char| text.text.find(word).map(|at| &source[text.span(at..at + 1).range()]);
    assert_eq!(['+', 'b'].map(behind), [Some("F(1\n )"), Some("b")]);
}

#[test]
fn quotes_and_comments_are_those_of_the_c_preprocessor() {
    let source = "#define N 5\nx' = N\n'\"' N\n1 /* N\n#error */ N/**/N\n\"/*\" 3N N3 -- N\n #define M\n#-} N";
    assert_eq!(output(source), "x' = N '\"' 5 1 55 \"/*\" 35 N3 -- 5 #define M #-} 5");
}

#[test]
fn arguments_are_pasted_and_quoted_as_before_ansi() {
    let source =
        "#define P(a,b) a/**/b\n#define AB 7\n#define S(x) \"x\"\n#define G S\nP(A,B) S(\"q\") G\n(y) S __LINE__";
    assert_eq!(output(source), r#"7 "\"q\"" "y" S 7"#);
}

#[test]
fn conditions_are_those_of_c() {
    let holds = "1 + 2 * 3 == 7,0x10 >> 2 == 010 / 2,-1 > 0u,1 || 1 / 0,0 ? 0 : 'a' == 97,!defined X && defined(D),\
        (~0 & 5 ^ 1 | 2) == 6,UNKNOWN == 0,D(4) % 3 == 2";
    for condition in holds.split(',') {
        assert_eq!(
            output(&format!("#define D(x) (x*2)\n#if {condition}\nyes\n#elif 1\nno\n#endif")),
            "yes",
            "{condition}"
        );
    }
}

#[test]
fn headers_are_included_and_ghc_brings_its_own() {
    let source = "#define H \"a.h\"\n#include H\n#include \"a.h\"\n#include <MachDeps.h>\nA SIZEOF_INT32";
    assert_eq!(output(source), "fromA 1 4");
}

#[test]
fn broken_directives_are_reported() {
    let cases = [
        ("#endif", "`#endif` has no `#if` before it"),
        ("#if 1\n#else\n#elif 1\n#endif", "`#elif` comes after `#else`"),
        ("#if 1", "this `#if` has no `#endif`"),
        ("#if 1 / 0\n#endif", "cannot evaluate this condition"),
        ("#include \"x.h\"", "cannot find the header `x.h`"),
        ("#include \"bad.h\"", "bad.h:2: `#else` has no `#if` before it"),
        ("#include \"loop.h\"", "includes are nested more than 200 deep"),
        ("#define A B\n#define B A\nA", "the macro `A` expands to itself"),
        ("#define F(x) x\nF(1,2)", "the macro `F` takes 1 arguments, and is given 2"),
        ("#define F(x) x\nF(f' x)", "the arguments of the macro `F` are never closed"),
        ("#define F(x) F(x x)\nF(1)", "the macros and includes of this module expand to more than 32 MB"),
        ("a /* b", "this C comment is never closed"),
    ];
    cases.into_iter().for_each(|(source, message)| assert_eq!(errors(source), [message]));
}
