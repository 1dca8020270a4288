//! The entries for functions, and for their scopes, variables and inlined calls.

use std::ops::Range;

use gimli::write::{self, AttributeValue, Expression, Location, LocationList, RangeList};
use index_vec::IndexVec;

use super::arguments::{Holder, Point, Stay};
use super::entries::{Entries, Entry, Shared};
use super::sections::Referent;
use super::subprogram::{CallRange, Subprogram};
use crate::back::dwarf::register;
use crate::back::x86::Label;
use crate::base::ir::{Linkage, Symbol};
use crate::front::typing::debug_info::{Declaration, FunctionInfo, ScopeId, Variable};

impl Entries<'_> {
    pub fn function(&mut self, code: &Subprogram) {
        let (symbol, entry) = (code.symbol, self.add(self.root(), gimli::DW_TAG_subprogram));
        self.name_function(entry, symbol);
        self.declare(entry, None, code.position);
        self.set_code(entry, symbol, std::slice::from_ref(&(0..code.length)));
        let mut frame_base = Expression::new();
        frame_base.op(gimli::DW_OP_call_frame_cfa);
        self.set(entry, gimli::DW_AT_frame_base, AttributeValue::Exprloc(frame_base));
        if !code.can_be_called {
            let convention = AttributeValue::CallingConvention(gimli::DW_CC_nocall);
            self.set(entry, gimli::DW_AT_calling_convention, convention);
        }
        let Some(info) = self.info.functions.get(&symbol) else {
            return self.inlined_calls(code, |_| entry);
        };
        self.parameters(entry, code, info);
        let scopes = self.scopes(entry, code, info);
        self.inlined_calls(code, |range| {
            info.scopes_around(range.call.position).next().map_or(entry, |scope| scopes[scope])
        });
    }

    /// Gives the entry the function's name and result. An adapter has only its label.
    fn name_function(&mut self, entry: Entry, symbol: Symbol) {
        let declared = self.info.symbols.get(&symbol);
        match declared.and_then(|found| Some((found, self.info.types.signature(found.type_)?))) {
            Some((&declaration, signature)) => {
                self.describe(entry, Declaration { type_: signature.result, ..declaration }, None)
            }
            None => self.set_text(entry, gimli::DW_AT_name, self.context.label(symbol)),
        }
        let is_external = self.context.symbols[symbol].linkage == Linkage::Exported;
        self.set_flag(entry, gimli::DW_AT_external, is_external);
    }

    fn parameters(&mut self, function: Entry, code: &Subprogram, info: &FunctionInfo) {
        for (index, parameter) in info.parameters.iter().enumerate() {
            let (entry, own) =
                (self.add(function, gimli::DW_TAG_formal_parameter), parameter.declaration);
            match code.arguments.get(index) {
                None => self.local(entry, own, code.homes[parameter.local].clone(), code),
                Some(stays) => {
                    let is_converted = self.info.types.unqualified(own.type_)
                        != self.info.types.unqualified(parameter.passed_as);
                    let type_ = if is_converted { parameter.passed_as } else { own.type_ };
                    self.describe(entry, Declaration { type_, ..own }, None);
                    self.set_stays(entry, code.symbol, stays);
                }
            }
        }
        let declared = self.info.symbols.get(&code.symbol);
        if let Some(signature) = declared.and_then(|found| self.info.types.signature(found.type_)) {
            self.set_arity(function, signature);
        }
    }

    fn set_stays(&mut self, entry: Entry, function: Symbol, stays: &[Stay]) {
        let location = |&Stay { holder, from, to }: &Stay| {
            let [begin, end] = [from, to].map(|Point { line, is_inside }| {
                self.line_address(function, line, is_inside.into())
            });
            let mut data = Expression::new();
            match holder {
                Holder::Register(held) => data.op_reg(register(held)),
                Holder::Stack(offset) => data.op_fbreg(offset),
            }
            Location::StartEnd { begin, end, data }
        };
        let list = LocationList(stays.iter().map(location).collect());
        if !stays.is_empty() {
            let list = self.dwarf.unit.locations.add(list);
            self.set(entry, gimli::DW_AT_location, AttributeValue::LocationListRef(list));
        }
    }

    /// Returns for each scope its own entry, or that of the nearest one around it that has one.
    fn scopes(
        &mut self,
        function: Entry,
        code: &Subprogram,
        info: &FunctionInfo,
    ) -> IndexVec<ScopeId, Entry> {
        let mut entries = IndexVec::<ScopeId, Entry>::new();
        for (scope, ranges) in info.scopes.iter().zip(&code.scopes) {
            let entry = match scope.parent {
                None => function,
                Some(parent) if ranges.is_empty() => {
                    entries.push(entries[parent]);
                    continue;
                }
                Some(parent) => {
                    let block = self.add(entries[parent], gimli::DW_TAG_lexical_block);
                    self.set_code(block, code.symbol, ranges);
                    block
                }
            };
            scope.variables.iter().for_each(|&variable| self.variable(entry, variable, code));
            entries.push(entry);
        }
        entries
    }

    fn variable(&mut self, scope: Entry, variable: Variable, code: &Subprogram) {
        let (local, declaration) = match variable {
            Variable::Static(symbol) => return self.static_object(scope, symbol),
            Variable::Local(local, declaration) | Variable::Indirect(local, declaration) => {
                (local, declaration)
            }
        };
        let mut address = code.homes.get(local).cloned().flatten();
        if let (Variable::Indirect(..), Some(address)) = (variable, &mut address) {
            address.op_deref();
        }
        let entry = self.add(scope, gimli::DW_TAG_variable);
        self.local(entry, declaration, address, code);
    }

    /// Without an address, it is shown as optimized out.
    fn local(
        &mut self,
        entry: Entry,
        declaration: Declaration,
        address: Option<Expression>,
        code: &Subprogram,
    ) {
        self.describe(entry, declaration, Some(code.homes.as_slice()));
        if let Some(address) = address {
            self.set(entry, gimli::DW_AT_location, AttributeValue::Exprloc(address));
        }
    }

    pub fn static_object(&mut self, scope: Entry, symbol: Symbol) {
        let found = &self.context.symbols[symbol];
        let (Some(&declaration), Some(object)) = (self.info.symbols.get(&symbol), found.object())
        else {
            return;
        };
        let entry = self.add(scope, gimli::DW_TAG_variable);
        self.describe(entry, declaration, None);
        self.set_flag(entry, gimli::DW_AT_external, found.linkage != Linkage::Local);
        self.set_flag(entry, gimli::DW_AT_declaration, found.linkage == Linkage::Imported);
        let owner = &self.context.symbols[found.placement.alias_of.unwrap_or(symbol)];
        if self.is_used[symbol] && owner.linkage != Linkage::Imported {
            let mut address = Expression::new();
            if object.is_thread_local {
                address.op_addr(self.address(Referent::InThread(symbol), 0));
                address.op(gimli::DW_OP_GNU_push_tls_address);
            } else {
                address.op_addr(self.address(Referent::Label(Label::Symbol(symbol)), 0));
            }
            self.set(entry, gimli::DW_AT_location, AttributeValue::Exprloc(address));
        }
    }

    fn inlined_calls(&mut self, code: &Subprogram, scope_of: impl Fn(&CallRange) -> Entry) {
        let mut entries = Vec::new();
        for range in &code.calls {
            let parent = range.parent.map_or_else(|| scope_of(range), |index| entries[index]);
            let entry = self.add(parent, gimli::DW_TAG_inlined_subroutine);
            let origin = AttributeValue::UnitRef(self.inlined_function(range.call.callee));
            self.set(entry, gimli::DW_AT_abstract_origin, origin);
            self.set_code(entry, code.symbol, std::slice::from_ref(&range.lines));
            let call_site = [gimli::DW_AT_call_file, gimli::DW_AT_call_line];
            self.set_place(entry, call_site, range.call.position);
            entries.push(entry);
        }
    }

    /// Its variables have no locations. They are listed so that none is mistaken for a global one.
    fn inlined_function(&mut self, symbol: Symbol) -> Entry {
        self.share(Shared::Inlined(symbol), gimli::DW_TAG_subprogram, |this, entry| {
            this.name_function(entry, symbol);
            this.set(entry, gimli::DW_AT_inline, AttributeValue::Inline(gimli::DW_INL_inlined));
            let Some(info) = this.info.functions.get(&symbol) else { return };
            for parameter in &info.parameters {
                let child = this.add(entry, gimli::DW_TAG_formal_parameter);
                this.describe(child, parameter.declaration, None);
            }
            for variable in info.scopes.iter().flat_map(|scope| &scope.variables) {
                let declaration = match variable {
                    Variable::Local(_, own) | Variable::Indirect(_, own) => Some(own),
                    Variable::Static(symbol) => this.info.symbols.get(symbol),
                };
                if let Some(&declaration) = declaration {
                    let child = this.add(entry, gimli::DW_TAG_variable);
                    this.describe(child, declaration, None);
                }
            }
        })
    }

    fn set_code(&mut self, entry: Entry, function: Symbol, ranges: &[Range<usize>]) {
        let [only] = ranges else {
            return self.set_ranges(entry, ranges.iter().map(|lines| (function, lines.clone())));
        };
        for (attribute, line) in
            [(gimli::DW_AT_low_pc, only.start), (gimli::DW_AT_high_pc, only.end)]
        {
            let address = self.line_address(function, line, 0);
            self.set(entry, attribute, AttributeValue::Address(address));
        }
    }

    pub fn set_ranges(
        &mut self,
        entry: Entry,
        ranges: impl Iterator<Item = (Symbol, Range<usize>)>,
    ) {
        let range = |(function, lines): (Symbol, Range<usize>)| {
            let [begin, end] =
                [lines.start, lines.end].map(|line| self.line_address(function, line, 0));
            write::Range::StartEnd { begin, end }
        };
        let list = RangeList(ranges.map(range).collect());
        let list = self.dwarf.unit.ranges.add(list);
        self.set(entry, gimli::DW_AT_ranges, AttributeValue::RangeListRef(list));
    }
}
