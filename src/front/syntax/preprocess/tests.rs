//! The preprocessor from the outside: text in; text, tokens and messages out.

use insta::assert_snapshot;

use super::options::{MacroOption, Options};
use super::text::{Listing, text};
use super::tokens::Tokens;
use crate::base::source::{Diagnostics, Dialect, Input, Names, Sources};
use crate::front::Language;
use crate::front::syntax::token::TokenKind;

fn input(source: impl AsRef<[u8]>) -> Input {
    Input { path: "test.c".into(), bytes: source.as_ref().into() }
}

/// The text of `-E` and the messages.
fn preprocess(source: &str, options: &Options, listing: Listing) -> (String, String) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let output = text(input(source), options, listing, &mut sources, &mut diagnostics);
    (String::from_utf8(output).unwrap(), diagnostics.render(&sources, false))
}

/// The output on one line, for a source that must draw no message.
#[track_caller]
fn expand(source: &str) -> String {
    let (output, messages) = preprocess(source, &Options::default(), Listing::Bare);
    assert_eq!(messages, "");
    output.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The parser's tokens, in words, and the messages.
fn lex(source: impl AsRef<[u8]>, dialect: Dialect) -> (String, String) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let language = Language { dialect, ..Language::default() };
    let (options, mut names) = (Options { language, ..Options::default() }, Names::default());
    let tokens: Vec<_> =
        Tokens::new(input(source), &options, &mut sources, &mut names, &mut diagnostics).collect();
    let words = tokens.into_iter().map(|token| match token.kind {
        TokenKind::Identifier(name) => names.spelling(name).to_owned(),
        TokenKind::Keyword(keyword) => format!("{keyword:?}"),
        TokenKind::Punctuator(punctuator) => punctuator.to_string(),
        TokenKind::Integer(literal) => { literal.value }.to_string(),
        TokenKind::Character(value, _) => value.to_string(),
        TokenKind::String(literal, _) => format!("\"{}\"", names.string(literal).escape_ascii()),
        other => format!("{other:?}"),
    });
    (words.collect::<Vec<_>>().join(" "), diagnostics.render(&sources, false))
}

fn messages(source: impl AsRef<[u8]>) -> String {
    lex(source, Dialect::Extended).1
}

#[test]
fn a_macro_never_expands_inside_itself() {
    assert_eq!(expand("#define a b + a\n#define b a * b\na; b"), "a * b + a; b + a * b");
    assert_eq!(expand("#define id(x) x\n#define n (n + 1)\nid(id(n))"), "(n + 1)");
    assert_eq!(expand("#define id(x) x\nid(id)(1)"), "id(1)");
}

#[test]
fn a_call_may_end_outside_the_macro_that_starts_it() {
    assert_eq!(expand("#define f(x) x * g\n#define g(x) f(x)\nf(2)(9)"), "2 * 9 * g");
    assert_eq!(
        expand("#define f(x) [x]\n#define open f(1 +\nopen\n2) f; f\n(3)"),
        "[1 + 2] f; [3]"
    );
}

#[test]
fn stringizing_keeps_the_spelling_and_squeezes_the_spaces() {
    let quote = "#define s(...) #__VA_ARGS__\n#define xs(...) s(__VA_ARGS__)\n#define none\n";
    let check = |usage: &str| expand(&format!("{quote}{usage}"));
    assert_eq!(check("s(  a  +/**/b\n,0x1F<: )"), r#""a + b ,0x1F<:""#);
    assert_eq!(check(r#"s("a\n" '"' \n) s()"#), r#""\"a\\n\" '\"' \n" """#);
    assert_eq!(check("s(__LINE__) xs(__LINE__) xs(a none+b)"), r#""__LINE__" "4" "a +b""#);
}

#[test]
fn the_space_before_an_empty_expansion_passes_on() {
    let macros = "#define s(...) #__VA_ARGS__\n#define xs(...) s(__VA_ARGS__)\n#define none\n\
                  #define id(x) x\n#define two(x, y) x y\n#define call(x) s([ x]x)\n\
                  #define list(x, ...) x, ## __VA_ARGS__\n";
    for (usage, text) in [
        ("xs([id( a )])", "[a]"),
        ("xs([id(none a)])", "[ a]"),
        ("xs([id(a none)])", "[a ]"),
        ("xs([two(a,)])", "[a ]"),
        ("xs([two(,a)])", "[ a]"),
        ("xs([id(two(,))])", "[ ]"),
        ("call(a none)", "[ a ]a"),
        ("xs(list(a,b) list(a, b))", "a,b a, b"),
    ] {
        assert_eq!(expand(&format!("{macros}{usage}")), format!("\"{text}\""), "{usage}");
    }
}

#[test]
fn pasting_takes_empty_operands() {
    let source = "#define j(a, b, c) [a ## b ## c]\n#define one 1\n#define xy 7\n\
                  j(1,2,3) j(,2,3) j(1,,3) j(,,) j(one,,one) j(x,y,) j(a b,c d,e) j(<,<,=)";
    assert_eq!(expand(source), "[123] [23] [13] [] [oneone] [7] [a bc de] [<<=]");
}

#[test]
fn variadic_macros_in_every_form() {
    let gnu = "#define p(f, ...) g(f, ## __VA_ARGS__)\np(1) p(1, 2, 3)";
    assert_eq!(expand(gnu), "g(1) g(1, 2, 3)");
    assert_eq!(expand("#define p(rest...) g(0, ##rest)\np() p(1)"), "g(0) g(0,1)");
    let optional =
        "#define none\n#define p(f, ...) g(f __VA_OPT__(,) __VA_ARGS__)\np(1, none) p(1, 2)";
    assert_eq!(expand(optional), "g(1 ) g(1 , 2)");
}

#[test]
fn an_argument_is_expanded_once_and_only_if_needed() {
    assert_eq!(expand("#define twice(x) x x\ntwice(__COUNTER__) __COUNTER__"), "0 0 1");
    assert_eq!(expand("#define two(a, b)\n#define s(x) #x\ns(two(1))"), r#""two(1)""#);
}

#[test]
fn conditions() {
    let holds = |condition: &str| {
        expand(&format!("#define D defined D\n#if {condition}\nyes\n#endif")) == "yes"
    };
    for condition in [
        "1 + 2 * 3 == 7 && 7 - 2 - 1 == 4",
        "-1 > 0u && (1 ? -1 : 0u) > 0 && (0u < 1) - 2 < 0",
        "0xffffffff > -1 && 0x8000000000000000 > 0",
        "-16 >> 2u == -4 && 1 << 64 == 0 && -7 / 2 == -3",
        "1 || 1 / 0",
        "0 ? 1 % 0 : 0 ? 0 : 'a' == 97",
        "D && defined(__LINE__) && !defined unknown && !unknown",
        "__has_include(<stdio.h>) && !__has_include(\"nowhere.h\")",
        "__GNUC__ == 4 && !defined linux",
    ] {
        assert!(holds(condition), "{condition}");
        assert!(!holds(&format!("!({condition})")), "{condition}");
    }
}

#[test]
fn a_group_left_out_may_hold_anything() {
    let source = "#if 0\ndon't @ 1.5x\n#bogus\n#if 1/0\n#else\na\n#endif\n/*\n#endif */\n#\n\
                  #elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif";
    assert_eq!(expand(source), "b");
}

#[test]
fn the_command_line_acts_in_order() {
    let define = |text: &str| MacroOption::Define(text.into());
    let macros = vec![
        define("A"),
        define("B=x=y"),
        MacroOption::Undefine("A".into()),
        define("F(x)=-x"),
        define("C"),
    ];
    let options = Options { macros, ..Options::default() };
    assert_eq!(
        preprocess("A B C F(2)", &options, Listing::Bare),
        ("A x=y 1 -2\n".into(), String::new())
    );
}

#[test]
fn text_keeps_lines_and_keeps_tokens_apart() {
    let source = "#define neg(x) -x\n#define id(x) x\nint a =\n  neg(-1) id(a)b id(1)id(.) id(/)*;\n\n\
                  #pragma omp for\nx _Pragma(\"say \\\"hi\\\"\") y\n#line 90 \"other.c\"\n__FILE__ __LINE__\n";
    assert_snapshot!(preprocess(source, &Options::default(), Listing::Marked).0);
}

#[test]
fn tokens_are_ready_for_the_parser() {
    let source = "__extension__ lo\\\nng x<:0x10:> = \
                  \"a\\x41\" /**/ u8\"1\" + 'a'; asm(1); asm(\"nop\")";
    let expected = r#"Long x [ 16 ] = "aA1" + 97 ; asm ( 1 ) ; Asm ( "nop" )"#;
    assert_eq!(lex(source, Dialect::C11), (expected.into(), String::new()));
}

#[test]
fn mini_c_reserves_only_its_own_words() {
    let (tokens, messages) = lex("int for long __LINE__ _Pragma __STDC__ while", Dialect::MiniC);
    assert_eq!((&*tokens, &*messages), ("Int for long __LINE__ _Pragma __STDC__ While", ""));
}

#[test]
fn mini_c_refuses_extensions_by_name() {
    assert_snapshot!(lex("#include <stdio.h>\n0b1 'ab' <% été\n", Dialect::MiniC).1);
}

#[test]
fn bad_literals() {
    assert_snapshot!(messages(
        "1.5 09 1st 99999999999999999999\n'' 'hello' 'ab' L'a'\n\
         L\"wide\"; \"\\x100\"; \"\\q??!\";\n\"open\nx /* open\n"
    ));
}

#[test]
fn pasted_text() {
    assert_snapshot!(messages("\tputs(“hi there”);\n/* été 漢 */\tx =\u{a0}a − b\u{a0}@ \x1b;\n"));
}

#[test]
fn windows_1252_is_read_as_what_it_shows() {
    assert_eq!(messages(b"/* \xe9t\xe9 */ \x93a\x94\xa0\x96"), messages("/* été */ “a”\u{a0}–"));
}

#[test]
fn bad_definitions() {
    assert_snapshot!(messages(
        "#define\n#define f(a, a)\n#define f(a\n#define f(a) #b\n#define f a ##\n\
         #define f __VA_ARGS__\n#define N 1\n#define N  1\n#define N 2\n#defin X\n"
    ));
}

#[test]
fn bad_uses() {
    assert_snapshot!(messages(
        "#define join(a, b) a ## b\n#define HALF 0.5x\njoin(1) join(+, -) HALF\njoin(1,\n"
    ));
}

#[test]
fn only_a_string_renames_a_file() {
    for line in ["#line 2 )", "#line 2 name.c", "#line 2 'a'", "#line 2 L\"a.c\"", "# 64-bit int"] {
        let messages = messages(format!("{line}\n"));
        assert!(messages.contains("expected a file name in double quotes"), "{line}: {messages}");
    }
}

#[test]
fn bad_conditionals() {
    assert_snapshot!(messages(
        "#endif\n#if 1 +\n#elif 2 / 0\n#elif f(1)\n#else\n#else\n#endif X\n\
         #warning it's late\n#line 70 \"gen.y\"\n#error stop  here\n#ifdef A\n"
    ));
}

#[test]
fn missing_headers() {
    let all = ["<stido.h>", "<smmintrin.h>", "<nowhere.h>", "\"nowhere.h\"", "stdio.h"];
    assert_snapshot!(all.map(|name| messages(format!("#include {name}\n@"))).concat());
}

#[test]
fn errors_stop_at_the_cap() {
    let messages = messages("@\n".repeat(1000));
    assert_eq!(messages.matches("error: stray").count(), 20);
    assert!(messages.ends_with("minicc: note: stopping at the limit of 20 errors\n"));
}

#[test]
fn a_long_line_is_shown_around_the_caret() {
    let messages = messages(format!("{0}@{0}", "é ".repeat(5000)));
    let [heading, line, caret] = messages.lines().collect::<Vec<_>>()[..] else { panic!() };
    assert!(heading.starts_with("test.c:1:10001: "));
    assert!(line.len() < 250);
    assert_eq!(line.chars().position(|character| character == '@'), caret.find('^'));
}
