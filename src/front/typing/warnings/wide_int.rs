//! One warning for a C program that counts on a 32-bit `int`, in the dialect where it has 64 bits.
//!
//! Each sign of that needs something that mini-C lacks, so no mini-C program shows one.

use rustc_hash::FxHashSet;

use super::text::is_written_literal;
use crate::base::ir::Symbol;
use crate::base::source::{Author, Dialect, Span, Warning};
use crate::front::typing::state::Context;
use crate::front::typing::tree::BinaryOperator::{self, *};
use crate::front::typing::tree::{
    Call, ExpressionId, ExpressionKind, Function, Local, PlaceId, PlaceKind, StatementId,
    StatementKind,
};
use crate::front::typing::types::{Type, Types};

/// Smaller factors gather digits. Hashes start at Java's 31.
const SMALLEST_HASH_FACTOR: i64 = 31;

/// Other shifts gather digits or bytes.
const HASH_SHIFT: i64 = 5;

/// The factor that sums the four bytes of a word, at the end of a count of bits.
const BYTE_SUM: i64 = 0x0101_0101;

/// How deep into a sum, or into nested structs, a sign is sought.
const DEPTH: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Wrapping,
    Rotation,
    Negative,
    Complement,
    FourBytes,
    FloatBits,
    BinaryInput,
}

impl Sign {
    fn message(&self) -> &'static str {
        match self {
            Sign::Wrapping => "this computation counts on wrapping at 32 bits",
            Sign::Rotation => "these shifts count on 32 bits",
            Sign::Negative => "this counts on a negative number wrapping at 32 bits",
            Sign::Complement => "this counts on `~` flipping 32 bits",
            Sign::FourBytes => "this counts on 4 bytes for an `int`",
            Sign::FloatBits => "this counts on an `int` as large as a `float`",
            Sign::BinaryInput => "other programs write 4 bytes for each `int` that this reads",
        }
    }
}

/// Reports the first sign in the finished functions of the file.
pub fn check(cx: &mut Context, functions: &[Function]) {
    if cx.dialect != Dialect::Extended || cx.error_count > 0 {
        return;
    }
    let own = functions.iter().filter(|one| cx.sources.author(one.span.start) == Author::Program);
    let searches: Vec<_> = own.map(|function| Search::new(cx, function)).collect();
    let mut signs: Vec<_> = searches.iter().flat_map(Search::signs).collect();
    if !signs.is_empty() && searches.iter().any(Search::shows_awareness) {
        signs.retain(|&(sign, _)| matches!(sign, Sign::FourBytes | Sign::FloatBits));
    }
    if let Some(&(sign, span)) = signs.first() {
        let message = format!("{}, but here `int` has 64 bits", sign.message());
        let help = "compile with `-std=c11` for the usual 32-bit `int`, or use `uint32_t` and \
                    `int32_t` of <stdint.h>";
        cx.advise(Warning::WideInt, span, message, help);
    }
}

struct Search<'a> {
    cx: &'a Context<'a>,
    function: &'a Function,
    /// The variables that start out negative, or as an `unsigned` with its top bits set.
    negatives: FxHashSet<Local>,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context<'a>, function: &'a Function) -> Search<'a> {
        let mut search = Search { cx, function, negatives: FxHashSet::default() };
        for statement in &function.statements {
            if let StatementKind::Initialize(initializer) = &statement.kind
                && matches!(&initializer.parts[..], [only] if search.is_negative(only.value))
            {
                search.negatives.insert(initializer.local);
            }
        }
        search
    }

    fn signs(&self) -> Vec<(Sign, Span)> {
        let mut found: Vec<(Sign, ExpressionId)> = Vec::new();
        for (id, expression) in self.function.expressions.iter_enumerated() {
            // A mask drops the bits in which the two widths differ.
            if let ExpressionKind::Binary(BitAnd, left, right) = expression.kind {
                found.pop_if(|&mut (_, last)| last == left || last == right);
            }
            found.extend(self.sign(id).map(|sign| (sign, id)));
        }
        let mut reduced = FxHashSet::default();
        for statement in &self.function.statements {
            match statement.kind {
                StatementKind::Return(Some(value)) if self.flips(value) => {
                    found.push((Sign::Complement, value))
                }
                StatementKind::Block(ref items) => reduced
                    .extend(items.windows(2).filter_map(|pair| self.reduced(pair[0], pair[1]))),
                _ => {}
            }
        }
        found.retain(|(_, id)| !reduced.contains(id));
        found.into_iter().map(|(sign, id)| (sign, self.function.expressions[id].span)).collect()
    }

    /// The first of `h = h * 31 + c; h %= n;`, which never grows large.
    fn reduced(&self, first: StatementId, second: StatementId) -> Option<ExpressionId> {
        let evaluated = |id: StatementId| match self.function.statements[id].kind {
            StatementKind::Evaluate(value) => Some(value),
            _ => None,
        };
        let is_reduction = match *self.kind(evaluated(second)?) {
            ExpressionKind::Update(ref update) => update.operator == Remainder,
            ExpressionKind::Assign(place, value) => {
                self.operands(value, Remainder).is_some_and(|(left, _)| self.reads(left, place))
            }
            _ => false,
        };
        evaluated(first).filter(|_| is_reduction)
    }

    /// Whether the function masks an `int` to 32 bits, or writes one that needs more.
    fn shows_awareness(&self) -> bool {
        let mut wide = self.function.expressions.iter().filter(|one| is_wide(one.type_));
        wide.any(|expression| match expression.kind {
            ExpressionKind::Integer(value) => {
                value > u32::MAX.into() && is_written_literal(self.cx, expression.span.start)
            }
            ExpressionKind::Binary(BitAnd, _, mask) => self.number(mask) == Some(u32::MAX.into()),
            ExpressionKind::Update(ref update) => {
                update.operator == BitAnd && self.number(update.operand) == Some(u32::MAX.into())
            }
            _ => false,
        })
    }

    fn sign(&self, id: ExpressionId) -> Option<Sign> {
        let is_unsigned = self.type_of(id) == Type::UNSIGNED;
        match *self.kind(id) {
            ExpressionKind::Assign(place, value) if is_unsigned => {
                self.mixes(place, value).then_some(Sign::Wrapping)
            }
            // Mini-C has signed hashes too, but none of characters.
            ExpressionKind::Assign(place, value) if self.type_of(id) == Type::INT => {
                (self.mixes(place, value) && self.adds_character(value)).then_some(Sign::Wrapping)
            }
            ExpressionKind::Update(ref update) if update.operator == ShiftRight => {
                (is_unsigned && self.is_negative_variable(update.place)).then_some(Sign::Negative)
            }
            ExpressionKind::Binary(ShiftRight, value, _)
                if is_unsigned && self.is_negative(value) && self.is_read(value) =>
            {
                Some(Sign::Negative)
            }
            ExpressionKind::Update(ref update) if is_unsigned => match update.operator {
                Multiply => self.is_hash_factor(update.operand),
                Add | BitXor => self.has_term(update.operand, DEPTH, &|term| {
                    self.operands(term, ShiftLeft).is_some_and(|(x, _)| self.reads(x, update.place))
                }),
                _ => false,
            }
            .then_some(Sign::Wrapping),
            ExpressionKind::Binary(ShiftRight, product, count) if is_wide(self.type_of(id)) => {
                let takes_top = self.number(count).is_none_or(|count| count < 32);
                (takes_top && self.overflows(product)).then_some(Sign::Wrapping)
            }
            ExpressionKind::Binary(Remainder, product, _) if is_unsigned => {
                self.overflows(product).then_some(Sign::Wrapping)
            }
            ExpressionKind::Binary(BitOr | BitXor | Add, ..) if is_wide(self.type_of(id)) => {
                let has_partner = |up| {
                    self.operands(up, ShiftLeft).is_some()
                        && self.has_term(id, DEPTH, &|down| self.rotates(up, down))
                };
                self.has_term(id, DEPTH, &has_partner).then_some(Sign::Rotation)
            }
            ExpressionKind::Convert(operand) if self.points_to_wide(id) => self.reuse(operand),
            ExpressionKind::Call(ref call) => self.call(call),
            _ => None,
        }
    }

    /// `h = h * 31 + c`, `h = (h ^ c) * 16777619`, `h = (h << 6) - h + c` or `h = (h << 5) + *s`.
    fn mixes(&self, place: PlaceId, value: ExpressionId) -> bool {
        let holds = |sum| self.has_term(sum, DEPTH, &|term| self.reads(term, place));
        let is_scaled = |term| {
            self.factors(term).any(|(other, factor)| self.is_hash_factor(factor) && holds(other))
        };
        let is_shifted = |term| self.operands(term, ShiftLeft).is_some_and(|(x, _)| holds(x));
        let is_rolled = |term| {
            self.operands(term, ShiftLeft)
                .is_some_and(|(x, count)| holds(x) && self.number(count) == Some(HASH_SHIFT))
        };
        self.has_term(value, DEPTH, &is_scaled)
            || self.has_term(value, DEPTH, &is_rolled) && self.adds_character(value)
            || holds(value) && self.has_term(value, DEPTH, &is_shifted)
    }

    fn adds_character(&self, sum: ExpressionId) -> bool {
        self.has_term(sum, DEPTH, &|term| {
            self.cx.types.size(self.type_of(self.unconverted(term))) == 1
        })
    }

    /// `-1`, `~0u`, or a variable that starts out as one of those.
    fn is_negative(&self, id: ExpressionId) -> bool {
        match *self.kind(self.unconverted(id)) {
            ExpressionKind::Negate(number) | ExpressionKind::Complement(number) => {
                self.number(number).is_some()
            }
            ExpressionKind::Read(place) => self.is_negative_variable(place),
            _ => false,
        }
    }

    fn is_negative_variable(&self, place: PlaceId) -> bool {
        let PlaceKind::Local(local) = self.function.places[place].kind else { return false };
        self.negatives.contains(&local)
    }

    /// `~x` of an `unsigned` variable, with no mask.
    fn flips(&self, id: ExpressionId) -> bool {
        self.type_of(id) == Type::UNSIGNED
            && matches!(*self.kind(id), ExpressionKind::Complement(value) if self.is_read(value))
    }

    fn is_read(&self, id: ExpressionId) -> bool {
        matches!(self.kind(id), ExpressionKind::Read(_))
    }

    /// A product with a constant that nearly fills 32 bits, as in `key * 2654435761u`.
    fn overflows(&self, product: ExpressionId) -> bool {
        let is_unsigned = self.type_of(product) == Type::UNSIGNED;
        self.factors(product).any(|(_, factor)| match self.number(factor) {
            Some(BYTE_SUM) => true,
            Some(number) => is_unsigned && number > BYTE_SUM && self.is_hash_factor(factor),
            None => false,
        })
    }

    fn is_hash_factor(&self, factor: ExpressionId) -> bool {
        let range = SMALLEST_HASH_FACTOR..=u32::MAX.into();
        self.number(factor).is_some_and(|number| number % 2 == 1 && range.contains(&number))
    }

    /// `x << n` and `x >> (32 - n)`, for one `x`, or the two outer terms of a byte swap.
    fn rotates(&self, up: ExpressionId, down: ExpressionId) -> bool {
        let (Some((high, left)), Some((low, right))) =
            (self.operands(up, ShiftLeft), self.operands(down, ShiftRight))
        else {
            return false;
        };
        let is_rest = |count| {
            self.operands(count, Subtract).is_some_and(|(whole, _)| self.number(whole) == Some(32))
        };
        let counts = self.number(left).zip(self.number(right));
        let fill_a_word =
            counts.is_some_and(|(a, b)| a.wrapping_add(b) == 32 || (a, b) == (24, 24));
        matches!(*self.kind(high), ExpressionKind::Read(place) if self.reads(low, place))
            && (fill_a_word || is_rest(left) || is_rest(right))
    }

    /// Memory that is taken for `int`s: that of a `float`, or of `malloc(n * 4)`.
    fn reuse(&self, pointer: ExpressionId) -> Option<Sign> {
        let ExpressionKind::Call(ref call) = *self.kind(pointer) else {
            let target = self.cx.types.pointee(self.type_of(pointer))?;
            return (self.cx.types.unqualified(target) == Type::FLOAT).then_some(Sign::FloatBits);
        };
        let is_four = |size| self.number(size) == Some(4);
        let counts_fours = match (self.name(call)?, &call.arguments[..]) {
            ("malloc", &[size]) => self
                .factors(self.unconverted(size))
                .any(|(count, size)| self.is_read(count) && is_four(size)),
            ("calloc", &[count, size]) => is_four(size) && self.number(count) != Some(8),
            _ => false,
        };
        counts_fours.then_some(Sign::FourBytes)
    }

    fn call(&self, call: &Call) -> Option<Sign> {
        let of_argument = |&argument: &ExpressionId| match self.type_of(argument) {
            _ if self.flips(argument) => Some(Sign::Complement),
            // An `unsigned` variable with all its bits set is mostly a stand-in for infinity.
            Type::UNSIGNED if self.is_negative(argument) && !self.is_read(argument) => {
                Some(Sign::Negative)
            }
            _ => None,
        };
        let is_four = |memory, size| {
            self.number(size) == Some(4) && self.points_to_wide(self.unconverted(memory))
        };
        match (self.name(call)?, &call.arguments[..]) {
            ("fread" | "fwrite", &[memory, size, count, _])
                if is_four(memory, size)
                    || self.number(size) == Some(1) && is_four(memory, count) =>
            {
                Some(Sign::FourBytes)
            }
            ("memcpy", &[to, from, size]) if is_four(to, size) || is_four(from, size) => {
                Some(Sign::FourBytes)
            }
            ("fread", &[memory, ..]) => {
                let target = self.cx.types.pointee(self.type_of(self.unconverted(memory)))?;
                (holds_wide(&self.cx.types, target, DEPTH) && !self.file_uses("fwrite"))
                    .then_some(Sign::BinaryInput)
            }
            (_, arguments) => arguments.iter().find_map(of_argument),
        }
    }

    fn file_uses(&self, function: &str) -> bool {
        let is_it = |symbol: Symbol| &*self.cx.globals.symbols[symbol].label == function;
        self.cx.globals.entities.iter_enumerated().any(|(symbol, one)| one.is_used && is_it(symbol))
    }

    fn name(&self, call: &Call) -> Option<&'a str> {
        let ExpressionKind::AddressOf(place) = *self.kind(call.callee) else { return None };
        let PlaceKind::Static(symbol) = self.function.places[place].kind else { return None };
        Some(&self.cx.globals.symbols[symbol].label)
    }

    /// Whether the test holds of some term of a sum, a difference or either kind of or.
    fn has_term(&self, sum: ExpressionId, depth: u32, test: &dyn Fn(ExpressionId) -> bool) -> bool {
        match *self.kind(sum) {
            ExpressionKind::Binary(Add | Subtract | BitOr | BitXor, left, right) if depth > 0 => {
                [left, right].into_iter().any(|side| self.has_term(side, depth - 1, test))
            }
            _ => test(sum),
        }
    }

    /// The two factors of a product, in both orders.
    fn factors(&self, product: ExpressionId) -> impl Iterator<Item = (ExpressionId, ExpressionId)> {
        self.operands(product, Multiply).into_iter().flat_map(|(a, b)| [(a, b), (b, a)])
    }

    fn operands(
        &self,
        id: ExpressionId,
        of: BinaryOperator,
    ) -> Option<(ExpressionId, ExpressionId)> {
        match *self.kind(id) {
            ExpressionKind::Binary(operator, left, right) if operator == of => Some((left, right)),
            _ => None,
        }
    }

    /// Whether the expression reads the same variable or member as the place names.
    fn reads(&self, id: ExpressionId, place: PlaceId) -> bool {
        let ExpressionKind::Read(read) = *self.kind(id) else { return false };
        match (&self.function.places[read].kind, &self.function.places[place].kind) {
            (PlaceKind::Local(first), PlaceKind::Local(second)) => first == second,
            (PlaceKind::Static(first), PlaceKind::Static(second)) => first == second,
            (PlaceKind::Member(_, first), PlaceKind::Member(_, second)) => first == second,
            _ => false,
        }
    }

    fn points_to_wide(&self, pointer: ExpressionId) -> bool {
        let types = &self.cx.types;
        types
            .pointee(self.type_of(pointer))
            .is_some_and(|target| is_wide(types.unqualified(target)))
    }

    fn unconverted(&self, id: ExpressionId) -> ExpressionId {
        if let ExpressionKind::Convert(operand) = *self.kind(id) { operand } else { id }
    }

    fn number(&self, id: ExpressionId) -> Option<i64> {
        if let ExpressionKind::Integer(number) = *self.kind(id) { Some(number) } else { None }
    }

    fn kind(&self, id: ExpressionId) -> &'a ExpressionKind {
        &self.function.expressions[id].kind
    }

    fn type_of(&self, id: ExpressionId) -> Type {
        self.function.expressions[id].type_
    }
}

fn is_wide(type_: Type) -> bool {
    matches!(type_, Type::INT | Type::UNSIGNED)
}

fn holds_wide(types: &Types, type_: Type, depth: u32) -> bool {
    let type_ = types.unqualified(types.innermost_element(type_));
    match types.as_record(type_).filter(|_| depth > 0) {
        Some(record) => {
            let mut fields = types.record(record).fields.iter();
            fields.any(|&field| holds_wide(types, types.field(field).type_, depth - 1))
        }
        None => is_wide(type_),
    }
}
