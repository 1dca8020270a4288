//! Uses the page as a reader would, and compares what it shows with the dumps of `--emit`.

use std::fs;

use serde_json::json;

use super::browser::Browser;
use crate::support::{End, Execute, Scratch, project_path};

const SPILL: &str = include_str!("../../../examples/spill.c");

/// A program, and a browser that shows its page.
fn explain(source: &str, flags: &str) -> Option<(Scratch, Browser)> {
    let mut browser = Browser::start()?;
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch.minicc_with(flags).args(["--explain", "prog.c"]).succeed();
    browser.open(&scratch.path("prog.html"));
    Some((scratch, browser))
}

/// The lines of a dump of `mix`, up to the empty line that ends its first round.
fn first_dump(scratch: &Scratch, flags: &str) -> Vec<String> {
    let text = scratch.minicc_with(flags).args(["--function=mix", "prog.c"]).succeed().text();
    text.lines().take_while(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// One function of 2,000 lines, after many small ones.
fn large_program() -> String {
    let small = (0..50).map(|n| format!("int small{n}(int x) {{ return x * {n} + 1; }}\n"));
    let steps = (0..500).map(|n| {
        let [a, b, c] = [n % 20, (n + 7) % 20, (n + 13) % 20];
        format!("    if (v{a} > p[{n}]) {{\n        v{b} += v{c} ^ {n};\n        p[{n}] = v{b};\n    }}\n")
    });
    let start = (0..20).map(|n| format!("    int v{n} = p[{n}];\n")).collect::<String>();
    let (small, steps) = (small.collect::<String>(), steps.collect::<String>());
    format!("{small}int large(int *p) {{\n{start}{steps}    return v0 + 4242;\n}}\n")
}

#[test]
fn stages_are_those_of_the_compilation() {
    let Some((scratch, mut page)) = explain(SPILL, "--registers=6") else { return };
    let assembly = scratch.minicc_with("--registers=6 prog.c -o -").succeed().text();
    let shown = page.texts("#listing .text").join("\n");
    assert!(shown.contains("mix:") && assembly.contains(&shown), "{shown}");
    page.click("#stage-select", "");
    for stage in ["select", "rtl --after=rtl", "rtl", "ertl", "ltl"] {
        let dump = first_dump(&scratch, &format!("--registers=6 --emit={stage}"));
        assert_eq!(page.texts("#listing .text"), dump, "{stage}");
        page.press("ArrowRight");
    }
}

#[test]
fn pointing_lights_both_ways() {
    let Some((_scratch, mut page)) = explain(SPILL, "-O0") else { return };
    page.click("#stage-rtl", "");
    page.hover("#source .row", "b ^= c");
    assert_eq!(page.text("#listing .lit .text").trim(), "b ← b ^ c");
    page.hover("#listing .row", "d + step");
    assert_eq!(page.text("#source .lit .text").trim(), "d += step;");
    page.hover("h1", "");
    assert_eq!(page.count(".lit"), 0);

    // A click holds the line through stages and views.
    page.click("#source .row", "b ^= c");
    page.click("#stage-ertl", "");
    assert_eq!(page.text("#listing .lit .text").trim(), "xorq    c, b");
    page.click("#view-flow", "");
    assert_eq!(page.text("#flow .lit").trim(), "xorq    c, b");
    page.hover("#flow .line", "step, d");
    assert_eq!(page.text("#source .lit .text").trim(), "d += step;");
    page.click("#view-colouring", "");
    assert_eq!(page.texts(".node.lit .name"), ["b", "c"]);
    page.click("#source .row", "printf");
    assert_eq!(page.text("#function :checked"), "main");
}

#[test]
fn the_keyboard_reaches_everything() {
    let Some((scratch, mut page)) = explain(SPILL, "-O0") else { return };
    page.press("ArrowLeft ArrowLeft ArrowDown ArrowDown");
    assert_eq!(page.text("#source .lit .text").trim(), "int sum = 0;");
    assert_eq!(page.text("#listing .lit .text").trim(), "movq    $0, sum");
    page.press("Escape");
    assert_eq!(page.count(".lit"), 0);

    page.press("Tab Tab Tab Enter");
    assert_eq!(page.text("#views [aria-pressed=true]:focus"), "Control flow");
    page.press("] 3");
    assert_eq!(page.text(".notice"), "The optimizer does not run at -O0.");
    page.press("?");
    assert_eq!(page.count("#help:popover-open"), 1);
    page.press("Escape s");
    assert_eq!(page.count("#help:popover-open, #source:not([hidden])"), 0);

    page.wait_until("location.hash == '#function=main&view=passes&stage=ertl'");
    page.open(&scratch.path("prog.html#view=ranges"));
    page.wait_until("!!document.querySelector('.bars')");
    assert_eq!(page.text("#function :checked"), "mix");
}

#[test]
fn control_flow_is_drawn_without_overlaps() {
    let Some((_scratch, mut page)) = explain(SPILL, "-O0") else { return };
    page.press("2");
    assert_eq!(page.texts(".block .title"), ["L0", "L1", "L2", "L3"]);
    assert_eq!((page.count(".edge"), page.count(".edge.back")), (4, 1));
    let sides = "(({ left, right, top, bottom }) => [left, right, top, bottom])(it.getBoundingClientRect())";
    let boxes: Vec<[f64; 4]> = page.each(".block", sides);
    assert!(boxes[0][3] < boxes[1][2] && boxes[1][3] < boxes[2][2], "{boxes:?}");
    assert!(boxes[2][1] < boxes[3][0] || boxes[3][1] < boxes[2][0], "{boxes:?}");
    page.press("+");
    let zoomed: Vec<[f64; 4]> = page.each(".block", sides);
    assert!(zoomed[0][1] - zoomed[0][0] > 1.2 * (boxes[0][1] - boxes[0][0]));

    // A graph that is wider than its pane scrolls from the keyboard.
    page.resize(390, 800);
    page.press("+ + +");
    let across = "document.querySelector('#flow').scrollLeft";
    page.press("Shift+ArrowLeft Shift+ArrowLeft Shift+ArrowLeft Shift+ArrowLeft");
    assert_eq!(page.evaluate::<f64>(across), 0.0);
    page.press("Shift+ArrowRight");
    assert!(page.evaluate::<f64>(across) > 0.0);
    assert_eq!(page.text(".stage [aria-pressed=true]"), "RTL");
}

#[test]
fn live_ranges_agree_with_liveness() {
    let Some((scratch, mut page)) = explain(SPILL, "-O0 --registers=6") else { return };
    page.press("4");
    let names = page.texts(".lane-name");
    let spans = "[...it.querySelectorAll('line')].map(line => [line.y1, line.y2].map(y => y.baseVal.value))";
    let bars: Vec<Vec<[f64; 2]>> = page.each(".bar", spans);
    assert_eq!((names.len(), bars.len()), (9, 9));
    let liveness = first_dump(&scratch, "-O0 --registers=6 --emit=liveness");
    assert!(liveness.iter().any(|line| line.contains("out {")));
    for (number, line) in liveness.iter().enumerate() {
        let Some((_, out)) = line.split_once("out {") else { continue };
        let y = 20.0 * number as f64 + 15.0;
        for (name, spans) in names.iter().zip(&bars) {
            let is_live = out.split([',', ' ', '}']).any(|word| word == name);
            assert_eq!(
                spans.iter().any(|&[from, to]| from < y && y < to),
                is_live,
                "{name}: {line}"
            );
        }
    }

    // A bar has the colour of its register's chip in the key.
    page.hover(".bar:nth-child(2) .write", "");
    let about = page.text(".footer .caption");
    let register = about.strip_prefix("a gets ").and_then(|it| it.split('.').next()).expect(&about);
    let chips: Vec<[String; 2]> =
        page.each(".key .chip", "[it.textContent, getComputedStyle(it).borderColor]");
    let stroke: Vec<String> = page.each(".bar:not(.faded)", "getComputedStyle(it).stroke");
    assert!(chips.contains(&[register.to_owned(), stroke.concat()]), "{chips:?} {stroke:?}");

    assert!(page.count(".bar.paint-spill") > 0);
    page.press("r");
    assert!(page.count(".bar.paint-spill") == 0 && page.count("#listing .added") > 0);
    page.press("l");
    assert_eq!(page.texts(".lane-name"), ["%rax", "%rdx", "%rcx", "%rsi", "%rdi", "%rbx"]);
}

#[test]
fn the_colouring_replays_forward_and_back() {
    let Some((scratch, mut page)) = explain(SPILL, "--registers=6") else { return };
    page.press("5");
    assert!(page.count("line.conflict") > 0 && page.count("line.move") > 0);
    let dump = first_dump(&scratch, "--registers=6 --emit=coloring");
    let steps = dump[1..].iter().take_while(|line| line.trim() != "result");
    let mut pictures = Vec::new();
    for step in steps {
        pictures.push(page.each::<String>("#interference", "it.innerHTML"));
        page.press("ArrowRight");
        let (kind, reason) = (page.text(".headline .kind"), page.text(".narration p"));
        assert!(step.trim().starts_with(&kind) && step.ends_with(&reason), "{step}: {reason}");
        // The page counts degrees for itself, and must get what the allocator did.
        if kind == "simplify" || kind == "potential spill" {
            let degree = page.text(".node.subject .degree");
            assert!(reason.contains(&format!(" {degree},")), "{step}: {degree}");
        }
    }
    page.click("#forward", "");
    assert!(page.text(".narration p").starts_with("No register is left for"));
    assert!(page.count(".node.paint-spill") > 0 && page.count(".node:not(.coloured)") == 0);
    page.click("#back", "");
    for picture in pictures.iter().rev() {
        page.press("ArrowLeft");
        assert_eq!(&page.each::<String>("#interference", "it.innerHTML"), picture);
    }

    page.press("n");
    assert_eq!(page.text(".headline .kind"), "potential spill");
    page.click("#steps .row", "select");
    assert_eq!(page.text(".headline .kind"), "select");
    page.press("Home Space");
    page.wait_until("document.querySelector('#step').valueAsNumber >= 2");
    page.click(".round > :last-child", "");
    page.press("End");
    assert!(page.text(".narration p").starts_with("Every value has a register"));
}

#[test]
fn follows_the_system_into_the_dark_and_fits_a_phone() {
    let Some((_scratch, mut page)) = explain(SPILL, "") else { return };
    let is_white = "getComputedStyle(document.body).backgroundColor == 'rgb(255, 255, 255)'";
    for (scheme, is_light) in [("light", true), ("dark", false)] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        page.call("Emulation.setEmulatedMedia", features);
        assert_eq!(page.evaluate::<bool>(is_white), is_light);
    }
    page.press("t");
    assert!(page.evaluate::<bool>(is_white));

    page.resize(390, 800);
    for view in ["1", "2", "3", "4", "5"] {
        page.press(view);
        assert_eq!(page.evaluate::<u32>("document.documentElement.scrollWidth"), 390, "{view}");
    }
}

#[test]
fn source_text_stays_text() {
    let Some(mut page) = Browser::start() else { return };
    let lines = [
        "/* </script><script>document.title = 'lost'</script> <!-- <script> &amp; café",
        "<!-- scripts --> */ #include \"twice.h\"",
        "#define LABEL \\",
        "\t\"</style><b>bold</b>\"",
        "#line 500 \"<i>.c\"",
        "char *L1(int L0) { return LABEL + twice(L0); }",
    ];
    let header = "static int twice(int x) { return x * 2; }";
    let (scratch, name) = (Scratch::new(), "<b>\"a\" & 'b'.c");
    scratch.write(name, lines.join("\r\n"));
    scratch.write("twice.h", header);
    scratch.minicc_with("-O0 -fverbose-asm --explain -o page.html").arg(name).succeed();
    page.open(&scratch.path("page.html"));
    assert_eq!(page.texts("#source .text"), [&lines[..], &[header]].concat());
    assert_eq!(page.evaluate::<String>("document.title"), format!("{name} · minicc"));
    page.hover("#listing .row", "call");
    assert_eq!(page.text("#source .lit .gutter"), "6");
    page.press("2 3 4 5 1");
    assert_eq!(page.count("b, i"), 0);

    scratch.write("empty.c", "");
    scratch.minicc_with("--explain empty.c").succeed();
    page.open(&scratch.path("empty.html"));
    page.press("2 ] ArrowDown");
    assert_eq!(page.text(".notice"), "This file defines no function.");
}

#[test]
fn a_large_function_is_summarized() {
    let Some((scratch, mut page)) = explain(&large_program(), "") else { return };
    assert!(fs::metadata(scratch.path("prog.html")).unwrap().len() < 4 << 20);
    assert!(page.text("#function :checked").starts_with("large"));
    for view in ["1", "2", "3", "4", "5"] {
        page.press(view);
        assert!(page.count("*") < 8000, "view {view} has {} elements", page.count("*"));
    }
    page.press("n");
    assert!(page.text("#interference + .caption").starts_with("Too large to read whole"));
    assert_eq!(page.count(".node.subject"), 1);
    page.press("Home");
    let fits = "it.firstChild.getBBox().width >= it.lastChild.getBBox().width";
    assert!(page.texts(".degree").iter().any(|degree| degree.len() > 2));
    assert!(!page.each::<bool>(".degree", fits).contains(&false));

    page.press("2");
    assert!(page.text(".footer .caption").contains("Too large to read whole"));
    let near_entry = page.texts(".block .title");
    page.click(".links button", "");
    assert_ne!(page.texts(".block .title"), near_entry);
    page.hover("#source .chunk:last-child", "");
    page.wait_until("!!document.querySelector('#source .chunk:last-child .row')");
    page.click("#source .row", "4242");
    assert!(page.texts("#flow .lit").concat().contains("4242"));
    page.press("1");
    assert!(page.texts("#listing .lit").concat().contains("4242"));
}

#[test]
fn the_page_is_the_same_on_every_run() {
    let scratch = Scratch::new();
    scratch.write("prog.c", large_program());
    let page =
        |flags| scratch.minicc_with(flags).args(["--explain", "prog.c", "-o", "-"]).succeed();
    assert!(page("--threads=1").stdout == page("--threads=4").stdout);
}

#[test]
fn a_refused_program_leaves_the_old_page() {
    let scratch = Scratch::new();
    scratch.minicc_with("--explain -o prog.html").arg(project_path("examples/tree.c")).succeed();
    let before = scratch.read("prog.html");
    scratch.write("prog.c", "int main() { return x; }");
    assert_eq!(scratch.minicc_with("--explain prog.c").outcome().end, End::Status(1));
    assert!(before.starts_with("<!doctype html>") && scratch.read("prog.html") == before);
}

#[test]
fn a_pass_shows_only_what_it_changed() {
    let source = "static int twice(int x) { return x + x; }
        static int unused(void) { return 1; }
        int sum(int *p, int n, int k) {
            int total = 0;
            if (twice(1) != 2) return p[9];
            for (int i = 0; i < n; i++)
                total += p[i] ^ twice(k * k + 1);
            return total;
        }";
    let Some((_scratch, mut page)) = explain(source, "-w") else { return };
    page.press("3");
    let changed = page.texts(".passes button:not(.idle) .name");
    assert_eq!(changed[..2], ["ssa", "inline"]);
    // Pseudo-registers are renumbered just before this pass, which has nothing to do here.
    assert!(page.texts(".passes .idle .name").contains(&"inline-recursion".to_owned()));
    page.press("ArrowRight");
    assert_eq!(page.texts("#listing .removed").concat().matches("call twice").count(), 2);
    page.click(".passes button:not(.idle)", "licm");
    let moved = page.texts("#listing .added .text");
    assert_eq!(moved, page.texts("#listing .removed .text"));
    assert!(moved.concat().contains("k * k"), "{moved:?}");
    page.press("g");
    assert_eq!(page.count("#flow .line.added"), moved.len());

    page.click("#source .row", "unused");
    assert!(page.text(".passes .caption").starts_with("No call of unused is left"));
    page.press("[ 5");
    assert!(page.text(".notice").starts_with("twice was inlined into sum,"));
}
