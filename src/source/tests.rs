use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The text of a file, and its errors, beside a few headers.
pub fn prepared(path: &str, text: &str) -> (Text, Vec<String>) {
    let headers = [
        ("a.h", "#pragma once\n#define A 1\nfromA\n"),
        ("loop.h", "#include \"loop.h\"\n#include \"loop.h\""),
        ("bad.h", "\n#else"),
    ];
    let mut read = |path: &std::path::Path| headers.iter().find(|it| path.ends_with(it.0)).map(|it| it.1.to_owned());
    let (file, mut diagnostics) = (SourceFile::new(path.into(), text.into(), Encoding::Utf8), Vec::new());
    let (text, _) = prepare(FileId(0), &file, &GhcFlags::default(), &mut read, &mut diagnostics);
    (text, diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect())
}

pub fn words(text: &Text) -> String {
    text.text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn flags(text: &str) -> GhcFlags {
    GhcFlags::default().with_pragmas(&Text::new(FileId(0), text.into()))
}

#[test]
fn both_literate_styles_keep_only_code() {
    let (text, _) = prepared("a.lhs", "prosé\n\n> a = 1\nmore\n\\begin{code}\nb = 2\n\\end{code}\nc = 3\n");
    assert_eq!(text.text, "\n\n  a = 1\n\n\nb = 2\n\n\n");
    assert_eq!(words(&prepared("a.lhs", "\\begin{code} starts a block\nwhen it stands alone\n").0), "");
}

#[test]
fn a_pragma_in_a_comment_does_not_switch_the_preprocessor_on() {
    let source = "-- {-# LANGUAGE CPP #-}\n-- \\\na = 1\n";
    assert_eq!(prepared("a.hs", source).0.text, source);
}

#[test]
fn only_the_pragmas_before_the_code_count() {
    let text = "-- c\n{- {-# LANGUAGE A #-} -}{-@ LIQUID \"--ple\" @-}{-# HLINT x #-}\n{-#language B,{- X -}NoB -- Y\n ,C#-}\n\
        {-# OPTIONS_GHC -XD \"-XE\" -fno-bang-patterns -cpp #-}\nmodule M where\n{-# LANGUAGE F #-}";
    assert_eq!(flags(text).extensions, ["B", "NoB", "C", "D", "E", "NoBangPatterns", "CPP"]);
    assert!(flags("{-# INLINE f #-}\n{-# LANGUAGE A #-}").extensions.is_empty());
}

#[test]
fn flags_take_their_values_in_every_spelling() {
    let given = flags(
        "{-# OPTIONS_GHC -fplugin LiquidHaskell -fplugin-opt LiquidHaskell:--ple -fplugin-opt=Other:x -DA=\"b c\" -U B \
         -optP -include -optP x.h -optP-DC -with-rtsopts -XNot -main-is M.go #-}",
    );
    let directives: Vec<_> = given.directives.iter().map(|(text, _)| text).collect();
    assert_eq!(directives, ["#define A \"b c\"", "#undef B", "#include \"x.h\"", "#define C 1"]);
    assert!(
        given.liquid && given.liquid_flags.len() == 1 && given.extensions.is_empty() && given.caveats(true).is_empty()
    );
    assert_eq!(given.main.as_deref(), Some("M.go"));
}

#[test]
fn a_flag_that_can_change_the_meaning_unseen_is_a_caveat() {
    let count = |options: &str| flags(&format!("{{-# OPTIONS_GHC {options} #-}}")).caveats(false).len();
    for options in ["-fplugin=P", "-F -pgmF p", "-cpp -pgmP cpphs", "-cpp -optP-std=c99", "-fdefer-type-errors"] {
        assert_eq!(count(options), 1, "{options}");
    }
    for options in [
        "-pgmF p",
        "-F -pgmF bin/lhfluid",
        "-pgmP cpphs",
        "-fplugin=P -fclear-plugins",
        "-O2 -Wall -fplugin-trustworthy",
    ] {
        assert_eq!(count(options), 0, "{options}");
    }
}

#[test]
fn handed_text_has_the_spans_of_its_file() {
    let source = "#include \"x.h\"\n#if A\na = 1\n#else\nb = N + c\n#endif\n";
    let handed =
        "{-# LINE 1 \"A.hs\" #-}\n# 1 \"A.hs\"\n# 1 \"x.h\" 1\nx = 1\ny = 2\n# 2 \"A.hs\" 2\n\n\n\nb = 100 + c\n";
    let text = handed_text(FileId(0), &SourceFile::new("A.hs".into(), source.into(), Encoding::Utf8), handed);
    assert_eq!(words(&text), "x = 1 y = 2 b = 100 + c");
    let behind = |word: &str| text.text.find(word).map(|at| &source[text.span(at..at + word.len()).range()]);
    assert_eq!(["y", "100", "c"].map(behind), ["#include \"x.h\"", "N", "c"].map(Some));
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
        ")",
        "/*",
        "*/",
        "'",
        "\n#define x(A) ",
        "\n#include \"a.h\"",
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
    fn prepared_text_has_spans_in_its_file_and_in_order(body in fragments(), literate: bool) {
        let source = format!("{}{{-# LANGUAGE CPP #-}}\n{body}", if literate { "> " } else { "" });
        let (text, _) = prepared(if literate { "a.lhs" } else { "a.hs" }, &source);
        let spans: Vec<_> = text.text.char_indices().map(|(at, c)| text.span(at..at + c.len_utf8())).collect();
        prop_assert!(spans.iter().all(|span| source.get(span.range()).is_some()));
        prop_assert!(spans.is_sorted_by_key(|span| span.start));
    }
}
