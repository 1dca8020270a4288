//! Checks RTL: the graph is well formed, types agree, and every use has its definition.

use index_vec::{IndexVec, index_vec};

use super::flaw::{Flaw, Locate, Site, Verdict, check_each, require};
use super::types::{Operands, check_address, check_cases};
use super::unset::Accesses;
use crate::base::graph::{Block, Dominators, ENTRY};
use crate::base::ir::ValueType;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::source::{Diagnostic, Span};
use crate::middle::rtl::{
    self, BasicBlock, Function, InstructionKind, Operand, Pseudo, Terminator,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Ssa,
    /// A pseudo-register may have many definitions, and only the entry has parameters.
    Plain,
}

impl Form {
    pub fn after(pass: Pass) -> Form {
        if (Pass::Ssa..Pass::LeaveSsa).contains(&pass) { Form::Ssa } else { Form::Plain }
    }
}

pub fn check(function: &Function, form: Form, context: Context) -> Verdict {
    require!(!function.blocks.is_empty(), "there is no entry block");
    for (block, body) in function.blocks.iter_enumerated() {
        check_indices(function, body).at(block, 0)?;
    }
    let mut checker = Checker { function, context };
    let verdict = checker.types().and_then(|()| match form {
        Form::Ssa => checker.single_definitions(),
        Form::Plain => checker.definitions_on_every_path(),
    });
    verdict.map_err(|flaw| flaw.quoting(&rtl::print(function, context), context))
}

/// Checks a function that a person has written, whose indices are known to be in range.
pub fn find_mistake(function: &Function, context: Context) -> Option<Diagnostic> {
    let mut checker = Checker { function, context };
    let flaw = checker.types().and_then(|()| checker.definitions_on_every_path()).err()?;
    let position = flaw.site.map_or(function.position, |Site { block, line }| {
        let body = &function.blocks[block];
        body.instructions.get(line).map_or(body.position, |instruction| instruction.position)
    });
    Some(Diagnostic::error(Span::at(position), flaw.message))
}

/// What the other checks and the printer rely on.
fn check_indices(function: &Function, body: &BasicBlock) -> Verdict {
    let exists = |pseudo: Pseudo| {
        require!(pseudo.index() < function.pseudos.len(), "#{} does not exist", pseudo.index());
        Ok(())
    };
    body.definitions().try_for_each(exists)?;
    check_each(|visit| body.for_each_use(visit), exists)?;
    for address in body.instructions.iter().filter_map(|instruction| instruction.address()) {
        check_address(address, function.slots.len())?;
    }
    for edge in body.terminator.edges() {
        let target = edge.target.index();
        require!(
            target < function.blocks.len(),
            "an edge leads to L{target}, which does not exist"
        );
        require!(edge.target != ENTRY, "an edge leads to the entry");
        let (given, wanted) = (edge.arguments.len(), function.blocks[target].parameters.len());
        require!(
            given == wanted,
            "the edge to L{target} has {given} arguments for {wanted} parameters"
        );
    }
    if let Terminator::Switch(switch) = &body.terminator {
        require!(!switch.edges.is_empty(), "a switch has no default edge");
        for &(case, edge) in &switch.cases {
            require!(edge < switch.edges.len(), "case {case} has no edge");
        }
    }
    Ok(())
}

/// The line of a block's first instruction, after those of its φ functions.
fn first_line(block: Block, body: &BasicBlock) -> usize {
    if block == ENTRY { 0 } else { body.parameters.len() }
}

enum Access {
    Read(Pseudo),
    Write(Pseudo),
}

/// Visits what the block reads and writes, in order and each with its line.
fn for_each_access(block: Block, body: &BasicBlock, mut visit: impl FnMut((Access, usize))) {
    for (index, &parameter) in body.parameters.iter().enumerate() {
        visit((Access::Write(parameter), if block == ENTRY { 0 } else { index }));
    }
    let mut line = first_line(block, body);
    for instruction in &body.instructions {
        instruction.for_each_use(|pseudo| visit((Access::Read(pseudo), line)));
        instruction.results().iter().for_each(|&result| visit((Access::Write(result), line)));
        line += 1;
    }
    body.terminator.for_each_use(|pseudo| visit((Access::Read(pseudo), line)));
}

struct Checker<'a> {
    function: &'a Function,
    context: Context<'a>,
}

impl Operands<Operand> for Checker<'_> {
    fn expect(&mut self, operand: Operand, wanted: ValueType) -> Verdict {
        let Operand::Pseudo(pseudo) = operand else {
            require!(wanted.is_integer(), "an immediate stands where {} is wanted", wanted.name());
            return Ok(());
        };
        let given = self.function.type_of(pseudo);
        require!(
            given == wanted,
            "`{}` is {}, but {} is wanted",
            self.name(pseudo),
            given.name(),
            wanted.name()
        );
        Ok(())
    }
}

impl Checker<'_> {
    fn name(&self, pseudo: Pseudo) -> String {
        let names = self.function.pseudos.iter().map(|info| info.name);
        self.context.spell("#", names).swap_remove(pseudo.index())
    }

    fn types(&mut self) -> Verdict {
        let parameters: Vec<_> =
            self.function.parameters().iter().map(|&pseudo| pseudo.into()).collect();
        let types = self.function.signature.parameters.iter().map(|parameter| parameter.type_());
        self.list("parameters", &parameters, types).at(ENTRY, 0)?;
        for (block, body) in self.function.blocks.iter_enumerated() {
            let first = first_line(block, body);
            for (line, instruction) in (first..).zip(&body.instructions) {
                self.instruction(&instruction.kind).at(block, line)?;
            }
            self.terminator(&body.terminator).at(block, first + body.instructions.len())?;
        }
        Ok(())
    }

    fn instruction(&mut self, kind: &InstructionKind) -> Verdict {
        match kind {
            InstructionKind::Compute { result, operation } => {
                self.operation(*operation, self.function.type_of(*result))
            }
            InstructionKind::Load { result, load, .. } => {
                self.load(load, self.function.type_of(*result))
            }
            InstructionKind::Store(store) => self.store(store),
            InstructionKind::Call { results, call } => {
                let types: Vec<_> =
                    results.iter().map(|&result| self.function.type_of(result)).collect();
                self.call(call, &types)
            }
        }
    }

    fn terminator(&mut self, terminator: &Terminator) -> Verdict {
        let function = self.function;
        match terminator {
            Terminator::Branch(test, _) => self.test(*test)?,
            Terminator::Switch(switch) => {
                self.expect(switch.value, switch.width.into())?;
                check_cases(switch.width, switch.cases.iter().map(|&(case, _)| case))?;
            }
            Terminator::Return(values) => {
                self.list("results", values, function.signature.results.iter().copied())?
            }
            Terminator::Jump(_) | Terminator::Unreachable => {}
        }
        for edge in terminator.edges() {
            let parameters = &function.blocks[edge.target].parameters;
            for (&argument, &parameter) in edge.arguments.iter().zip(parameters) {
                self.expect(argument, function.type_of(parameter))?;
            }
        }
        Ok(())
    }

    /// A dominator comes earlier in reverse postorder, so its definitions are met before the uses.
    fn single_definitions(&self) -> Verdict {
        let flow = self.function.flow();
        let dominators = Dominators::new(&flow);
        let mut homes: IndexVec<Pseudo, Option<Block>> =
            index_vec![None; self.function.pseudos.len()];
        for &block in &flow.reverse_postorder {
            let mut check = |access| {
                match access {
                    Access::Write(pseudo) => {
                        if let Some(first) = homes[pseudo].replace(block) {
                            let (name, first) = (self.name(pseudo), first.index());
                            return Err(Flaw::new(format!(
                                "`{name}` is already defined in L{first}"
                            )));
                        }
                    }
                    Access::Read(pseudo) => {
                        let home = homes[pseudo];
                        if !home.is_some_and(|home| dominators.dominates(home, block)) {
                            return Err(self.undominated(pseudo));
                        }
                    }
                }
                Ok(())
            };
            check_each(
                |visit| for_each_access(block, &self.function.blocks[block], visit),
                |(access, line)| check(access).at(block, line),
            )?;
        }
        Ok(())
    }

    fn undominated(&self, pseudo: Pseudo) -> Flaw {
        let (name, blocks) = (self.name(pseudo), &self.function.blocks);
        Flaw::new(
            match blocks.position(|body| body.definitions().any(|defined| defined == pseudo)) {
                Some(home) => {
                    format!(
                        "the definition of `{name}` in L{} does not dominate this use",
                        home.index()
                    )
                }
                None => format!("`{name}` has no definition"),
            },
        )
    }

    fn definitions_on_every_path(&self) -> Verdict {
        let Function { blocks, pseudos, .. } = self.function;
        let mut accesses = Accesses::new(blocks.len(), pseudos.len());
        for (block, body) in blocks.iter_enumerated() {
            if block != ENTRY && !body.parameters.is_empty() {
                return Err(Flaw::new("a φ function stands outside SSA form".into())).at(block, 0);
            }
            for_each_access(block, body, |(access, line)| match access {
                Access::Read(pseudo) => accesses.read(pseudo, Site { block, line }),
                Access::Write(pseudo) => accesses.write(pseudo, block),
            });
        }
        accesses.check(&self.function.flow(), |pseudo| self.name(pseudo))
    }
}
