//! Gives each operand of an `asm` statement its location.
//!
//! A memory operand takes a register too, for its address. Where registers run out, operands are
//! copied to one block of memory and back, so that a single register reaches them all.

use super::operands::{Choice, Operand};
use crate::base::ir::Symbol;
use crate::base::machine::assembly::{Demand, Location, Register, Registers, assign};
use crate::front::typing::operations::constant;
use crate::front::typing::state::{self, Context};
use crate::front::typing::tree::{BinaryOperator, ExpressionKind, Local, PlaceId, PlaceKind};

pub struct Layout {
    /// One for each operand.
    pub homes: Vec<Home>,
    /// One for each demand, by which the homes refer to them.
    pub registers: Vec<Register>,
    pub block: Option<Block>,
}

#[derive(Clone, Copy)]
pub enum Home {
    Integer(i64),
    Address(Symbol, i64),
    Register(usize),
    /// It stays where it is, and this register gets its address.
    InPlace(usize),
    /// It lies so many bytes after an earlier operand that is in place.
    Near(usize, i64),
    /// It is copied to this offset in the block.
    InBlock(u32),
}

#[derive(Clone, Copy)]
pub struct Block {
    pub size: u32,
    /// The register that brings its address, and the one through which the text reaches it.
    pub carrier: Register,
    pub base: Register,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pressure {
    Low,
    /// The block takes every operand that it can.
    High,
    /// And the frame pointer points to the block.
    Extreme,
}

impl Layout {
    /// `None` if there are too few registers.
    pub fn new(
        cx: &Context,
        operands: &[Operand],
        alternative: usize,
        choices: &[Choice],
        clobbers: Registers,
    ) -> Option<Layout> {
        [Pressure::Low, Pressure::High, Pressure::Extreme].into_iter().find_map(|pressure| {
            let mut planner = Planner {
                cx,
                pressure,
                homes: Vec::new(),
                demands: Vec::new(),
                origins: Vec::new(),
                copied: Vec::new(),
                block_size: 0,
            };
            for (index, (operand, &choice)) in operands.iter().zip(choices).enumerate() {
                let is_shared = choices
                    .iter()
                    .any(|&other| matches!(other, Choice::Tied(output) if output == index));
                let home = planner.home(operand, alternative, choice, is_shared);
                planner.homes.push(home);
            }
            planner.finish(clobbers)
        })
    }

    pub fn location(&self, cx: &Context, home: Home) -> Location {
        let memory = |base, offset| Location::Memory { base, offset };
        match home {
            Home::Integer(value) => Location::Integer(value),
            Home::Address(symbol, offset) => {
                Location::Symbol { label: cx.globals.symbols[symbol].label.clone(), offset }
            }
            Home::Register(demand) => Location::Register(self.registers[demand]),
            Home::InPlace(demand) => memory(self.registers[demand], 0),
            Home::Near(demand, offset) => memory(self.registers[demand], offset),
            Home::InBlock(offset) => {
                memory(self.block.expect("an operand is in it").base, offset.into())
            }
        }
    }
}

struct Planner<'a> {
    cx: &'a Context<'a>,
    pressure: Pressure,
    homes: Vec<Home>,
    demands: Vec<Demand>,
    /// The origin and offset of each operand in place, with the demand for its address.
    origins: Vec<(Origin, i64, usize)>,
    /// The variables in the block, with their offsets.
    copied: Vec<(Local, u32)>,
    block_size: u32,
}

const ADDRESS: Demand = Demand { allowed: Registers::GENERAL, at_entry: true, at_exit: true };

impl Planner<'_> {
    fn home(
        &mut self,
        operand: &Operand,
        alternative: usize,
        choice: Choice,
        is_shared: bool,
    ) -> Home {
        let alternative = &operand.constraint.alternatives[alternative];
        let is_crowded = self.pressure != Pressure::Low;
        match choice {
            Choice::Integer(value) => Home::Integer(value),
            Choice::Address(symbol, offset) => Home::Address(symbol, offset),
            Choice::Tied(output) => self.homes[output],
            Choice::Register(_) if is_crowded && alternative.allows_memory && !is_shared => {
                Home::InBlock(self.reserve(operand))
            }
            Choice::Register(allowed) => Home::Register(self.demand(Demand {
                allowed,
                at_entry: operand.is_read() || is_shared || alternative.is_early_clobber,
                at_exit: operand.is_written(),
            })),
            Choice::Memory => self.in_memory(operand, is_crowded),
        }
    }

    fn demand(&mut self, demand: Demand) -> usize {
        self.demands.push(demand);
        self.demands.len() - 1
    }

    fn reserve(&mut self, operand: &Operand) -> u32 {
        let offset = self.block_size;
        let size = self.cx.types.size(operand.type_).max(1).next_multiple_of(16);
        self.block_size = offset.saturating_add(size);
        offset
    }

    fn in_memory(&mut self, operand: &Operand, is_crowded: bool) -> Home {
        let state::Operand::Place(place) = operand.subject else {
            return Home::InBlock(self.reserve(operand));
        };
        let Context { body, types, .. } = self.cx;
        let may_move = |&local: &Local| {
            let variable = &body.locals[local];
            body.usage[local].is_register && types.element(variable.type_).is_none()
                || is_crowded && types.is_scalar(variable.type_) && !variable.address_taken
        };
        if let Some(local) = operand.variable(self.cx).filter(may_move) {
            let known = self.copied.iter().find(|copy| copy.0 == local).map(|copy| copy.1);
            let offset = known.unwrap_or_else(|| self.reserve(operand));
            self.copied.push((local, offset));
            return Home::InBlock(offset);
        }
        let Some((origin, offset)) = Origin::of(self.cx, place) else {
            return Home::InPlace(self.demand(ADDRESS));
        };
        if let Some(&(_, start, demand)) = self.origins.iter().find(|known| known.0 == origin) {
            return Home::Near(demand, offset - start);
        }
        let demand = self.demand(ADDRESS);
        self.origins.push((origin, offset, demand));
        Home::InPlace(demand)
    }

    fn finish(mut self, clobbers: Registers) -> Option<Layout> {
        let (size, has_own_base) = (self.block_size, self.pressure != Pressure::Extreme);
        let demand = (size > 0 && has_own_base).then(|| self.demand(ADDRESS));
        let registers = assign(&self.demands, clobbers)?;
        let block = match demand.map(|demand| registers[demand]) {
            Some(base) => Some(Block { size, carrier: base, base }),
            None if size == 0 => None,
            None => {
                let at_entry =
                    self.demands.iter().zip(&registers).filter(|(demand, _)| demand.at_entry);
                let free =
                    at_entry.fold(Registers::GENERAL, |free, (_, &taken)| free - taken.into());
                let is_available = (clobbers & Register::FRAME_POINTER.into()).is_empty();
                let carrier = free.best().filter(|_| is_available)?;
                Some(Block { size, carrier, base: Register::FRAME_POINTER })
            }
        };
        Some(Layout { homes: self.homes, registers, block })
    }
}

/// Something from which a place is a constant number of bytes away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Local(Local),
    Static(Symbol),
    PointedToBy(Local),
}

impl Origin {
    fn of(cx: &Context, mut place: PlaceId) -> Option<(Origin, i64)> {
        let mut offset = 0i32;
        let origin = 'places: loop {
            let mut pointer = match cx.body.places[place].kind {
                PlaceKind::Local(local) => break Origin::Local(local),
                PlaceKind::Static(symbol) => break Origin::Static(symbol),
                PlaceKind::Dereference(pointer) => pointer,
                PlaceKind::Member(whole, field) if cx.types.field(field).bits.is_none() => {
                    (place, offset) =
                        (whole, offset.checked_add_unsigned(cx.types.field(field).offset)?);
                    continue;
                }
                _ => return None,
            };
            place = loop {
                cx.types.pointee(cx.body.type_of(pointer))?;
                pointer = match cx.body.expressions[pointer].kind {
                    ExpressionKind::AddressOf(place) => break place,
                    ExpressionKind::Convert(operand) => operand,
                    ExpressionKind::Binary(BinaryOperator::Add, start, bytes) => {
                        offset = offset
                            .checked_add(constant::integer(cx, bytes).ok()?.try_into().ok()?)?;
                        start
                    }
                    ExpressionKind::Read(variable) => match cx.body.places[variable].kind {
                        PlaceKind::Local(local) => break 'places Origin::PointedToBy(local),
                        _ => return None,
                    },
                    _ => return None,
                };
            };
        };
        Some((origin, offset.into()))
    }
}
