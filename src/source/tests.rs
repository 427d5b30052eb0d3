use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn prepared(path: &str, text: &str) -> (Text, Vec<String>) {
    let mut diagnostics = Vec::new();
    let text =
        prepare(FileId(0), &SourceFile::new(path.into(), text.into(), Encoding::Utf8), &[], &[], &mut diagnostics);
    (text, diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect())
}

fn words(text: &Text) -> String {
    text.text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn both_literate_styles_keep_only_code() {
    let (text, _) = prepared("a.lhs", "prosé\n\n> a = 1\nmore\n\\begin{code}\nb = 2\n\\end{code}\nc = 3\n");
    assert_eq!(text.text, "\n\n  a = 1\n\n\nb = 2\n\n\n");
    assert_eq!(words(&prepared("a.lhs", "\\begin{code} starts a block\nwhen it stands alone\n").0), "");
}

#[test]
fn conditionals_and_macros_are_obeyed() {
    let source = "#!/bin/runghc\n{-# LANGUAGE CPP #-}\n#define N (M + 1)\n#define M 2\n\
        #if defined(X) || M > 2\na\n#if 1\nb\n#endif\n#elif MIN_VERSION_base(4,9,0) && N == 3\nN \"N\"\n#else\nd\n#endif\n";
    let (text, errors) = prepared("a.hs", source);
    assert_eq!((words(&text).as_str(), errors.len()), ("{-# LANGUAGE CPP #-} (2 + 1) \"N\"", 0));
    let at = text.text.find('+').unwrap();
    assert_eq!(&source[text.span(at..at + 1).range()], "N");
}

#[test]
fn quotes_and_comments_are_those_of_the_c_preprocessor() {
    let source = "{-# LANGUAGE CPP #-}\n#define N 5\nx' = N\n'\"' N\n1 /* N */ N/**/N\n\"/*\" 3N N3\n";
    let (text, errors) = prepared("a.hs", source);
    assert_eq!((words(&text).as_str(), errors.len()), ("{-# LANGUAGE CPP #-} x' = N '\"' 5 1 55 \"/*\" 35 N3", 0));
}

#[test]
fn a_pragma_in_a_comment_does_not_switch_the_preprocessor_on() {
    let source = "-- {-# LANGUAGE CPP #-}\n-- \\\na = 1\n";
    assert_eq!(prepared("a.hs", source).0.text, source);
}

#[test]
fn broken_directives_are_reported() {
    let (_, errors) = prepared("a.hs", "{-# LANGUAGE CPP #-}\n#endif\n#include \"x.h\"\n#if (\n");
    assert_eq!(
        errors,
        [
            "`#endif` has no `#if` before it",
            "`#include` is not supported",
            "cannot evaluate this condition",
            "this `#if` has no `#endif`"
        ]
    );
}

#[test]
fn columns_count_characters() {
    let file = SourceFile::new("a.hs".into(), "a\r\né = x\r\n".into(), Encoding::Utf8);
    assert_eq!((file.line_column(8), file.line_end()), ((2, 5), "\r\n"));
}

fn fragments() -> impl Strategy<Value = String> {
    let pieces = [
        "\n",
        "\r\n",
        "> ",
        "\t",
        "é",
        "\"",
        "\\",
        "x",
        "A",
        " ",
        "(",
        "!",
        "\n#if ",
        "\n#else",
        "\n#endif",
        "\n#define A ",
        "\n#ifdef A",
        "\n\\begin{code}\n",
        "\n\\end{code}",
        "#!",
        "1",
        "&&",
        "defined",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..40).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_are_written_back_unchanged(
        mark in prop::sample::select(vec![&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"a\0b\0"]),
        body in prop_oneof![any::<Vec<u8>>(), any::<String>().prop_map(String::into_bytes)],
    ) {
        let bytes = [mark, &body].concat();
        let (text, encoding) = Encoding::decode(&bytes);
        prop_assert_eq!(encoding.encode(&text), Some(bytes));
    }

    #[test]
    fn prepared_text_keeps_its_lines(body in fragments(), literate: bool) {
        let source = format!("{body}\n> {{-# LANGUAGE CPP #-}}");
        let (text, _) = prepared(if literate { "a.lhs" } else { "a.hs" }, &source);
        for (at, c) in text.text.char_indices() {
            let span = text.span(at..at + c.len_utf8());
            prop_assert!(source.get(span.range()).is_some());
            let lines = [&source[..span.start as usize], &text.text[..at]].map(|part| part.matches('\n').count());
            let joins = source.replace('\r', "").matches("\\\n").count();
            prop_assert!((lines[1]..=lines[1] + joins).contains(&lines[0]));
        }
    }
}
