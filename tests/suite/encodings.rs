//! Source files as people save them.

use crate::support::{End, Execute, Outcome, Scratch};

const CLEAN: &str = "\
/* Écrit à l'école. */
int main() {
\tint n; // déjà vu
\tn = 6 *\\
\t\t7;
\treturn n;
}
";

fn compile(flags: &[&str], bytes: &[u8]) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("prog.c", bytes);
    scratch.minicc().args(flags).args(["prog.c", "-o", "-"]).outcome()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

fn ways_to_save(text: &str) -> [(&'static str, Vec<u8>); 9] {
    let windows = text.replace('\n', "\r\n");
    [
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf_16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf_16(text, u16::to_be_bytes)),
        ("Latin-1", latin_1(text)),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
        ("form feed", text.replace("\n}", "\n\x0c}").into()),
        ("CRLF", windows.into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_assembly() {
    for dialect in ["-std=mini-c", "-std=c11"] {
        let clean = compile(&[dialect], CLEAN.as_bytes());
        assert!(clean.succeeded(), "{clean}");
        for (way, bytes) in ways_to_save(CLEAN) {
            let outcome = compile(&[dialect], &bytes);
            assert_eq!((outcome.text(), &*outcome.stderr), (clean.text(), ""), "{way}");
        }
    }
}

#[test]
fn every_way_of_saving_gives_the_same_message() {
    let wrong = CLEAN.replace("return n;", "/* où */ return m;");
    let clean = compile(&[], wrong.as_bytes()).stderr;
    assert!(clean.contains("prog.c:6:18: error: "), "{clean}");
    for (way, bytes) in ways_to_save(&wrong) {
        assert_eq!(compile(&[], &bytes).stderr, clean, "{way}");
    }
}

#[test]
fn no_break_spaces_draw_one_warning() {
    let pasted = CLEAN.replace([' ', '\t'], "\u{a0}");
    for bytes in [latin_1(&pasted), pasted.into()] {
        let outcome = compile(&[], &bytes);
        assert!(outcome.succeeded(), "{outcome}");
        assert_eq!(outcome.text(), compile(&[], CLEAN.as_bytes()).text());
        assert_eq!(outcome.stderr.matches("warning: no-break space").count(), 1, "{outcome}");
    }
}

#[test]
fn the_bytes_of_a_string_reach_the_program() {
    let bytes: &[u8] = b"\xe9t\xe9 \xc3\xa9 \xc2\xa0 \x93\xff\x1a\x0c\t;#";
    let scratch = Scratch::new();
    scratch.write(
        "prog.c",
        [b"#include <stdio.h>\nint main() { printf(\"", bytes, b"\"); }"].concat(),
    );
    assert_eq!(scratch.minicc().args(["prog.c", "-o", "prog"]).succeed().stderr, "");
    assert_eq!(scratch.program("prog").succeed().stdout, bytes);
}

#[test]
fn a_file_that_cannot_be_read_as_c_gets_one_message_with_the_cause() {
    let cases: [(&[u8], &str); 9] = [
        ("int main() { return putchar(‘a’); }".as_bytes(), "curly quote"),
        (b"int main() { return putchar(\x91a\x92); }", "curly quote"),
        ("int main() { return 2 − 1; }".as_bytes(), "Unicode minus"),
        ("#include “stdio.h”".as_bytes(), "curly quote"),
        ("#if 2 − 1\n#endif".as_bytes(), "Unicode minus"),
        (b"int main() { return 99999999999999999999; }", "too large"),
        (b"int main() { /* return 0; }", "unclosed comment"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "binary file"),
        (&utf_16(CLEAN, u16::to_le_bytes)[2..], "UTF-16"),
    ];
    for (bytes, cause) in cases {
        let outcome = compile(&[], bytes);
        assert_eq!(outcome.end, End::Status(1), "{cause}: {outcome}");
        assert!(
            outcome.stderr.starts_with("prog.c:1:") && outcome.stderr.contains(cause),
            "{outcome}"
        );
        assert_eq!(outcome.stderr.matches("error:").count(), 1, "{outcome}");
    }
}
