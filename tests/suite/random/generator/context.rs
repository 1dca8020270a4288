//! What the generator knows at a point in the program: what is in scope, and what it may spend.

use super::dice::Dice;
use super::integer::{Int, Range, Scalar};
use super::number::Number;
use super::types::{Member, Type};
use super::value::Value;
use crate::random::code::Code;
use crate::support::Dialect;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// May be assigned, and only by its name.
    Plain,
    /// May be assigned, and pointed at.
    Addressable,
    /// May only be read: a loop's counter, say.
    Fixed,
    /// May only be added to, by no more than `room` in all. Made where code ran `repeats` times.
    Accumulator { room: i128, repeats: usize },
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub role: Role,
}

impl Variable {
    pub fn fixed(name: &str, ty: Type) -> Self {
        Self { name: name.to_owned(), ty, role: Role::Fixed }
    }

    pub fn value(&self) -> Option<Value> {
        Some(Value::of(self.name.as_str().into(), self.ty.scalar()?))
    }
}

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Type>,
    /// In a variadic function, how many of the parameters come before the `...`.
    pub named: Option<usize>,
    pub result: Option<Type>,
    /// Prints nothing, and writes only its own variables.
    pub pure: bool,
    pub cost: usize,
}

impl Function {
    pub fn integer_result(&self) -> Option<Scalar> {
        self.result.as_ref()?.scalar()
    }
}

/// A global array, so that a pointer to its `element` type always has somewhere to point.
#[derive(Clone)]
pub struct Home {
    pub name: String,
    pub element: Type,
    pub length: usize,
}

/// The jumps that are allowed from here.
#[derive(Clone, Default)]
pub struct Exits {
    pub can_break: bool,
    pub can_continue: bool,
    pub labels: Vec<String>,
}

/// How often, in percent, one function uses each feature. Leaving a feature out of some functions
/// lets the others run deeper, and makes leaves and call-free loops common.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub memory: usize,
    pub calls: usize,
    pub loops: usize,
    pub branches: usize,
    pub output: usize,
    pub numbers: usize,
    /// Rules out variable-length arrays and statement expressions around labels, since clang
    /// takes any computed `goto` for a possible jump into them.
    pub has_computed_gotos: bool,
}

/// The function being written.
#[derive(Default)]
pub struct Frame {
    pub style: Style,
    pub pure: bool,
    /// What a `return` may give.
    pub result: Option<Type>,
    pub may_return_early: bool,
    pub exits: Exits,
    pub statements_left: usize,
    /// At most how many times the code being written runs in one call.
    pub repeats: usize,
    /// Roughly the most instructions that one call runs.
    pub cost: usize,
    pub budget: usize,
}

pub struct Context {
    pub dice: Dice,
    /// Whether the program must be mini-C.
    pub mini: bool,
    /// Whether it may use GNU C.
    pub gnu: bool,
    /// The few integer types that most objects have, so that they often may alias.
    pub palette: Vec<Scalar>,
    /// Its floating and 128-bit types.
    pub numbers: Vec<Number>,
    pub records: Vec<Vec<Member>>,
    pub homes: Vec<Home>,
    pub functions: Vec<Function>,
    /// Oldest first, so each outlives those after it.
    pub variables: Vec<Variable>,
    /// How many of the variables are global.
    pub globals: usize,
    /// Expressions to repeat, which gives the optimizer redundancy to remove.
    pub recent_values: Vec<Value>,
    /// Likewise, places in memory that may be written.
    pub recent_places: Vec<(Code, Scalar)>,
    pub frame: Frame,
    names: usize,
}

impl Context {
    pub fn new(seed: u64, dialect: Dialect) -> Self {
        Self {
            dice: Dice::new(seed),
            mini: dialect == Dialect::MiniC,
            gnu: dialect == Dialect::Gnu17,
            numbers: Vec::new(),
            palette: Vec::new(),
            records: Vec::new(),
            homes: Vec::new(),
            functions: Vec::new(),
            variables: Vec::new(),
            globals: 0,
            recent_values: Vec::new(),
            recent_places: Vec::new(),
            frame: Frame::default(),
            names: 0,
        }
    }

    pub fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// The type that is called `int`.
    pub fn int(&self) -> Int {
        if self.mini { Int::WIDE } else { Int::SIGNED }
    }

    pub fn any_int(&mut self) -> Int {
        if self.mini { Int::WIDE } else { self.dice.pick(&Int::ALL) }
    }

    /// The plainest literal for a number.
    pub fn constant(&self, number: i128) -> Value {
        let types = [self.int(), Int::LONG, Int::UNSIGNED_LONG];
        Value::constant(number, types.into_iter().find(|int| int.range().has(number)).unwrap())
    }

    pub fn constant_in(&mut self, range: Range) -> Value {
        let number = self.dice.number(range);
        self.constant(number)
    }

    pub fn locals(&self) -> &[Variable] {
        &self.variables[self.globals..]
    }

    /// The index of a random local integer variable among those that are `wanted`.
    pub fn pick_local(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<usize> {
        let locals = self.variables.iter().enumerate().skip(self.globals);
        let found = locals.filter(|(_, local)| local.ty.scalar().is_some() && wanted(local));
        self.dice.pick_from(found.map(|(index, _)| index))
    }

    pub fn spend(&mut self, cost: usize) {
        self.frame.cost += self.frame.repeats * cost;
    }

    /// How many times something of this cost could still be run here.
    pub fn affordable(&self, cost: usize) -> usize {
        self.frame.budget.saturating_sub(self.frame.cost) / (self.frame.repeats * cost)
    }

    /// Forgets afterwards what `write` declares, and the exits and repeats that it sets.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let lengths = (self.variables.len(), self.recent_values.len(), self.recent_places.len());
        let outer = (self.frame.exits.clone(), self.frame.repeats);
        let result = write(self);
        self.variables.truncate(lengths.0);
        self.recent_values.truncate(lengths.1);
        self.recent_places.truncate(lengths.2);
        (self.frame.exits, self.frame.repeats) = outer;
        result
    }
}
