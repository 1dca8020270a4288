//! Expressions over the elements of the arrays. Each knows how many bits its value may need, and is
//! computed in an unsigned type where a signed one could overflow.

use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Type {
    pub name: &'static str,
    pub bits: u32,
    pub is_real: bool,
}

pub const TYPES: [Type; 12] = {
    const fn integer(name: &'static str, bits: u32) -> Type {
        Type { name, bits, is_real: false }
    }
    [
        integer("unsigned char", 8),
        integer("unsigned char", 8),
        integer("signed char", 8),
        integer("short", 16),
        integer("short", 16),
        integer("unsigned short", 16),
        integer("int", 32),
        integer("unsigned", 32),
        integer("long", 64),
        integer("unsigned long", 64),
        Type { name: "float", bits: 32, is_real: true },
        Type { name: "double", bits: 64, is_real: true },
    ]
};

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

pub struct Integer {
    pub text: String,
    bits: u32,
}

pub struct Expressions<'a> {
    pub random: &'a mut Rng,
    pub arrays: [Type; 3],
    pub index: &'static str,
    /// Whether the element after the current one may be read.
    pub has_extra: bool,
}

impl Expressions<'_> {
    pub fn of_type(&mut self, type_: Type, depth: u8) -> String {
        if type_.is_real { self.real(depth) } else { self.integer(depth).text }
    }

    fn element(&mut self) -> (String, Type) {
        let (array, next) = (self.random.usize(..3), self.has_extra && self.random.bool());
        (
            format!("{}[{}{}]", ["a", "b", "c"][array], self.index, if next { " + 1" } else { "" }),
            self.arrays[array],
        )
    }

    fn leaf(&mut self) -> (String, Type) {
        match self.random.u8(..10) {
            0 => ("s".to_owned(), self.arrays[2]),
            1 => ("(int)i".to_owned(), TYPES[0]),
            2 => (pick(self.random, &[0, 1, 3, 100, 128, 255]).to_string(), TYPES[0]),
            _ => self.element(),
        }
    }

    pub fn test(&mut self, depth: u8) -> String {
        let type_ = pick(self.random, &self.arrays);
        let [left, right] = [depth, 0].map(|depth| self.of_type(type_, depth));
        format!("{left} {} {right}", pick(self.random, &["<", ">", "<=", ">=", "==", "!="]))
    }

    pub fn integer(&mut self, depth: u8) -> Integer {
        let Some(below) = depth.checked_sub(1) else {
            return match self.leaf() {
                (text, type_) if type_.is_real => {
                    Integer { text: format!("(int){}", clamped(&text, -999, 999)), bits: 10 }
                }
                (text, type_) => Integer { text, bits: type_.bits },
            };
        };
        let (Integer { text: left, bits: first }, Integer { text: right, bits: second }) =
            (self.integer(below), self.integer(0));
        let (widest, count) = (first.max(second), self.random.u32(1..12));
        let growing = |operator: &str, right: &str, bits: u32| match (bits, widest) {
            (..31, _) => (format!("({left} {operator} {right})"), bits),
            (_, ..=32) => (format!("((unsigned){left} {operator} {right})"), 32),
            _ => (format!("((unsigned long){left} {operator} {right})"), 64),
        };
        let (text, bits) = match self.random.u8(..14) {
            0 => growing("+", &right, widest + 1),
            1 => growing("-", &right, widest + 1),
            2 | 3 => growing("*", &right, first + second),
            4 => growing("*", &(1 << count).to_string(), first + count),
            5 => (format!("({left} >> {count})"), first),
            6 => (format!("({left} {} {right})", pick(self.random, &["&", "|", "^"])), widest),
            7 => (
                format!(
                    "({left} {} {right} ? {left} : {right})",
                    pick(self.random, &["<", ">", "<="])
                ),
                widest,
            ),
            8 => (format!("({} ? {left} : {right})", self.test(below)), widest),
            9 => {
                let (least, greatest) = pick(
                    self.random,
                    &[(0, 255), (-128, 127), (-32768, 32767), (0, 65535), (16, 235)],
                );
                let (sum, bits) = growing(pick(self.random, &["+", "-"]), &right, widest + 1);
                (clamped(&sum, least, greatest), bits)
            }
            10 if widest < 30 && count < 6 => {
                (format!("({left} > {right} ? {left} - {right} : {right} - {left})"), widest + 1)
            }
            10 if widest < 30 => (format!("__builtin_abs({left} - {right})"), widest + 1),
            11 if widest < 29 => (format!("(({left} + {right} + 1) >> 1)"), widest + 1),
            12 => (format!("({})", self.test(below)), 1),
            _ => {
                let Type { name, bits, .. } = pick(self.random, &TYPES[..10]);
                (format!("({name}){left}"), bits)
            }
        };
        Integer { text, bits }
    }

    fn real(&mut self, depth: u8) -> String {
        let Some(below) = depth.checked_sub(1) else {
            let (text, type_) = self.leaf();
            return if type_.is_real {
                text
            } else {
                format!("({}){text}", pick(self.random, &["float", "double"]))
            };
        };
        let (left, right) = (self.real(below), self.real(0));
        match self.random.u8(..8) {
            0 => format!(
                "({left} {} {right} ? {left} : {right})",
                pick(self.random, &["<", ">", ">="])
            ),
            1 => format!("({} ? {left} : {right})", self.test(below)),
            2 => format!("({}({left}))", pick(self.random, &["-", "__builtin_fabs", "(float)"])),
            _ => format!("({left} {} {right})", pick(self.random, &["+", "-", "*", "*", "/"])),
        }
    }
}

fn clamped(value: &str, least: i32, greatest: i32) -> String {
    format!("({value} < {least} ? {least} : {value} > {greatest} ? {greatest} : {value})")
}
