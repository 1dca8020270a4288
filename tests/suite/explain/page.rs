//! Uses the page as a reader would, and compares what it shows with the dumps of `--emit`.

use std::collections::HashSet;
use std::fs;

use serde_json::json;

use super::browser::Browser;
use super::chromium::Chromium;
use super::firefox::Firefox;
use crate::support::{End, Execute, Scratch, project_path};

const SPILL: &str = include_str!("../../../examples/spill.c");

/// What must hold in every browser. They share one, since starting it takes longest.
const SCENARIOS: [fn(&mut Browser); 7] = [
    stages_are_those_of_the_compilation,
    two_stages_stand_side_by_side,
    pointing_lights_both_ways,
    control_flow_is_drawn_without_overlaps,
    live_ranges_agree_with_liveness,
    warnings_light_their_lines,
    a_pass_shows_only_what_it_changed,
];

#[test]
fn in_chromium() {
    let Some(page) = &mut Chromium::start().map(Browser) else { return };
    SCENARIOS.iter().for_each(|scenario| scenario(page));
    the_keyboard_reaches_everything(page);
    the_colouring_replays_forward_and_back(page);
    source_text_stays_text(page);
    a_file_of_rtl_starts_at_rtl(page);
    early_spills_are_counted(page);
    fits_a_phone(page);
    follows_the_system_into_the_dark(page);
}

#[test]
fn in_firefox() {
    let Some(page) = &mut Firefox::start().map(Browser) else { return };
    SCENARIOS.iter().for_each(|scenario| scenario(page));
}

/// Shows the page of a program.
fn explain(page: &mut Browser, source: &str, flags: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch.minicc_with(flags).args(["--explain", "prog.c"]).succeed();
    page.open(&scratch.path("prog.html"));
    scratch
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

fn stages_are_those_of_the_compilation(page: &mut Browser) {
    let scratch = explain(page, SPILL, "--registers=6");
    // The page opens at the first stage, so that the right arrow leads through them all.
    for stage in ["ast", "typed", "select", "rtl --after=rtl", "rtl", "ertl", "ltl"] {
        let dump = first_dump(&scratch, &format!("--registers=6 --emit={stage}"));
        assert_eq!(page.texts("#listing .text"), dump, "{stage}");
        page.press("ArrowRight");
    }
    let assembly = scratch.minicc_with("--registers=6 prog.c -o -").succeed().text();
    let shown = page.texts("#listing .text").join("\n");
    assert!(shown.contains("mix:") && assembly.contains(&shown), "{shown}");
}

fn two_stages_stand_side_by_side(page: &mut Browser) {
    let _scratch = explain(page, SPILL, "-O0");
    page.press("ArrowRight b");
    assert_eq!(page.texts(".pane-title"), ["Syntax tree", "Typed tree"]);
    page.click("#stage-ertl", "");
    assert_eq!(page.texts(".pane-title"), ["RTL", "ERTL"]);
    let [left, right] = page.each::<[f64; 2]>(".pair .rows", "[it.offsetLeft, it.offsetWidth]")[..]
    else {
        panic!("there are not two listings")
    };
    assert!(left[0] + left[1] <= right[0] && left[1] > 300.0, "{left:?} {right:?}");

    let colours = |page: &mut Browser, line: u32| -> HashSet<String> {
        let selector = format!("#source [data-index='{}'], [data-source='{line}']", line - 1);
        let colours = page.each(&selector, "getComputedStyle(it).backgroundColor");
        assert_eq!(colours.len(), 3);
        colours.into_iter().collect()
    };
    let [first, second] = [11, 12].map(|line| colours(page, line));
    assert!(first.len() == 1 && second.len() == 1 && first != second, "{first:?} {second:?}");
    page.hover("#beside .row", "b ^ c");
    assert_eq!(page.text("#listing .lit .text").trim(), "xorq    c, b");
}

fn warnings_light_their_lines(page: &mut Browser) {
    let source = "int f(int a) {\n int b;\n if (a = 1) b = 2;\n int c;\n return b + c;\n}";
    let _scratch = explain(page, source, "-Wno-maybe-uninitialized");
    page.click("#view-warnings", "Warnings (2)");
    assert_eq!(page.texts(".warning .flag"), ["-Wparentheses", "-Wuninitialized"]);
    assert_eq!(page.texts("#source .warned .gutter"), ["3", "5"]);
    page.hover(".warning", "is read before");
    assert_eq!(page.text("#source .lit .text").trim(), "return b + c;");
}

fn a_file_of_rtl_starts_at_rtl(page: &mut Browser) {
    let _scratch = explain(page, "function f(a)\n b = a * 8\n return b", "-x rtl");
    assert_eq!(page.texts(".stage button"), ["RTL", "Optimized RTL", "ERTL", "LTL", "Assembly"]);
    page.hover("#listing .row", "a * 8");
    assert_eq!(page.text("#source .lit .text").trim(), "b = a * 8");
}

fn early_spills_are_counted(page: &mut Browser) {
    let each = |line: fn(usize) -> String| (0..100).map(line).collect::<String>();
    let (loads, stores) = (each(|n| format!("#{n} = M[p]\n")), each(|n| format!("M[p] = #{n}\n")));
    let source = format!("function f(p)\n{loads}{stores}#1000 = 0\nreturn #1000");
    let scratch = explain(page, &source, "-x rtl -O0");
    let dump = scratch.minicc_with("-x rtl -O0 --emit=coloring prog.c").succeed().text();
    let early = dump
        .lines()
        .nth(1)
        .and_then(|line| line.trim().strip_prefix("spill ")?.split_once(" early"));
    let early: usize = early.expect(&dump).0.parse().unwrap();
    let spills = early + dump.matches("→ spilled").count();
    assert!(spills >= 100 - 15, "{spills}");
    assert_eq!(page.text("#function :checked"), format!("f ({spills} spills)"));
    page.press("5");
    assert!(page.text(".narration p").contains(&format!("{early} values went to the frame")));
}

fn pointing_lights_both_ways(page: &mut Browser) {
    let _scratch = explain(page, SPILL, "-O0");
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

fn the_keyboard_reaches_everything(page: &mut Browser) {
    let scratch = explain(page, SPILL, "-O0");
    page.press("ArrowRight ArrowRight ArrowRight ArrowRight ArrowDown ArrowDown");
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

fn control_flow_is_drawn_without_overlaps(page: &mut Browser) {
    let _scratch = explain(page, SPILL, "-O0");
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

    // Optimized, the graph has to be scaled down. Each arrow must still end on its edge and a block.
    let _scratch = explain(page, SPILL, "");
    page.press("2 0");
    assert!(page.evaluate::<f64>("Number(document.querySelector('.canvas').style.zoom)") < 0.9);
    let [blocks, lines, heads] =
        [".block", ".edge > path", ".edge > polygon"].map(|all| page.each::<[f64; 4]>(all, sides));
    assert!(heads.len() > 4);
    for ([left, right, _, tip], line) in heads.into_iter().zip(lines) {
        let spans =
            |[from, to, ..]: [f64; 4]| (from - 1.0..to + 1.0).contains(&left.midpoint(right));
        let is_met = |&block: &[f64; 4]| spans(block) && (block[2] - tip).abs() < 2.0;
        assert!(spans(line) && blocks.iter().any(is_met), "{left} {tip}: {line:?} {blocks:?}");
    }
}

fn live_ranges_agree_with_liveness(page: &mut Browser) {
    let scratch = explain(page, SPILL, "-O0 --registers=6");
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

    let most = liveness.iter().filter_map(|line| line.split_once("out {")).map(|(_, out)| {
        out.split([',', ' ', '}']).filter(|word| names.iter().any(|name| name == word)).count()
    });
    let overview = format!("9 values for 6 registers; at most {} live", most.max().unwrap());
    assert!(page.text(".footer .caption").starts_with(&overview), "{overview}");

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

fn the_colouring_replays_forward_and_back(page: &mut Browser) {
    let scratch = explain(page, SPILL, "--registers=6");
    page.press("5");
    assert!(page.count("line.conflict") > 0 && page.count("line.move") > 0);
    let dump = first_dump(&scratch, "--registers=6 --emit=coloring");
    let steps = dump[1..].iter().take_while(|line| line.trim() != "result");
    // A second move between two merged values is not shown as another coalescing.
    assert!(steps.clone().any(|step| step.trim().starts_with("drop move")));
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

fn follows_the_system_into_the_dark(page: &mut Browser<Chromium>) {
    let _scratch = explain(page, SPILL, "");
    let is_white = "getComputedStyle(document.body).backgroundColor == 'rgb(255, 255, 255)'";
    for (scheme, is_light) in [("light", true), ("dark", false)] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        page.0.call("Emulation.setEmulatedMedia", features);
        assert_eq!(page.evaluate::<bool>(is_white), is_light);
    }
    page.press("t");
    assert!(page.evaluate::<bool>(is_white));
}

fn fits_a_phone(page: &mut Browser) {
    let _scratch = explain(page, SPILL, "-O0");
    page.0.resize(390, 800);
    let is_in_sight = "(box => box.left >= 0 && box.right <= 390.5)(it.getBoundingClientRect())";
    for keys in ["1 b", &["ArrowRight"; 6].join(" "), "3", "4", "5", "6", "2"] {
        page.press(keys);
        assert_eq!(page.evaluate::<u32>("document.documentElement.scrollWidth"), 390, "{keys}");
        let pressed = page.each::<bool>(".choices > [aria-pressed=true]", is_in_sight);
        assert!(!pressed.is_empty() && !pressed.contains(&false), "{keys}");
    }

    // A graph that is wider than its pane scrolls from the keyboard.
    page.press("+ + +");
    let across = "document.querySelector('#flow').scrollLeft";
    page.press(&["Shift+ArrowLeft"; 8].join(" "));
    assert_eq!(page.evaluate::<f64>(across), 0.0);
    page.press("Shift+ArrowRight");
    assert!(page.evaluate::<f64>(across) > 0.0);
    assert_eq!(page.text(".stage [aria-pressed=true]"), "LTL");
}

fn source_text_stays_text(page: &mut Browser) {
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
    page.click("#stage-assembly", "");
    page.hover("#listing .row", "call");
    assert_eq!(page.text("#source .lit .gutter"), "6");
    page.press("2 3 4 5 6 1");
    assert_eq!(page.count("b, i"), 0);

    scratch.write("empty.c", "");
    scratch.minicc_with("--explain empty.c").succeed();
    page.open(&scratch.path("empty.html"));
    page.press("2 ] ArrowDown");
    assert_eq!(page.text(".notice"), "This file defines no function.");
}

#[test]
fn a_large_function_is_summarized() {
    let Some(page) = &mut Chromium::start().map(Browser) else { return };
    let scratch = explain(page, &large_program(), "");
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

fn a_pass_shows_only_what_it_changed(page: &mut Browser) {
    let source = "static int twice(int x) { return x + x; }
        static int unused(void) { return 1; }
        int sum(int *p, int n, int k) {
            int total = 0;
            if (twice(1) != 2) return p[9];
            for (int i = 0; i < n; i++)
                total += p[i] ^ twice(k * k + 1);
            return total;
        }";
    let _scratch = explain(page, source, "-w");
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
