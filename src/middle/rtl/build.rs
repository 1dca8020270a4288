//! Builds the control-flow graph from the selection tree. Conditions become branches.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::function::{BasicBlock, Function};
use super::instruction::{
    Edge, Instruction, InstructionKind, Operand, Pseudo, Results, Switch, Terminator,
};
use super::tidy::tidy;
use super::unset::{UnsetRead, settle_unset_variables};
use crate::base::algebra::Terms;
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{
    Base, Condition, Extension, Intrinsic, Load, Operation, Size, Store, Symbols, Test,
};
use crate::base::machine;
use crate::base::settings::Settings;
use crate::base::source::Position;
use crate::base::support::with_stack;
use crate::middle::select::{self, Label, Node, NodeKind, Nodes, Statement, Variable};

/// Adds to `unset_reads` the variables that may be read before they are set.
pub fn build(
    tree: &select::Function,
    symbols: &Symbols,
    settings: &Settings,
    unset_reads: &mut Vec<UnsetRead>,
) -> Function {
    let parameters = tree.parameters.iter().copied().map(pseudo_of).collect();
    let function = Function {
        symbol: tree.symbol,
        position: tree.position,
        declared_inline: tree.declared_inline,
        signature: tree.signature.clone(),
        restricted: tree.restricted,
        blocks: index_vec![BasicBlock { parameters, ..BasicBlock::default() }],
        pseudos: tree.nodes.variables.iter().copied().collect(),
        slots: tree.slots.clone(),
        debug: Default::default(),
    };
    let labels = index_vec![None; tree.label_count];
    let mut builder = Builder {
        nodes: &tree.nodes,
        symbols,
        guards_null: !settings.follows_gcc,
        function,
        labels,
        current: Some(ENTRY),
        position: tree.position,
    };
    builder.statements(&tree.body);
    tidy(&mut builder.function);
    unset_reads.extend(settle_unset_variables(&mut builder.function, tree));
    builder.function
}

/// Variables keep their numbers.
fn pseudo_of(variable: Variable) -> Pseudo {
    Pseudo::new(variable.index())
}

/// Where one side of a branch goes.
#[derive(Clone, Copy)]
struct Target {
    block: Block,
    is_unlikely: bool,
}

impl From<Block> for Target {
    fn from(block: Block) -> Target {
        Target { block, is_unlikely: false }
    }
}

impl From<Target> for Edge {
    fn from(Target { block, is_unlikely }: Target) -> Edge {
        Edge { is_unlikely, ..block.into() }
    }
}

struct Builder<'a> {
    nodes: &'a Nodes,
    symbols: &'a Symbols,
    /// Whether a load through a null pointer must stop the program, and in its turn.
    guards_null: bool,
    function: Function,
    labels: IndexVec<Label, Option<Block>>,
    /// The block being filled. After a jump there is none, until a label comes.
    current: Option<Block>,
    position: Position,
}

impl Builder<'_> {
    fn new_block(&mut self) -> Block {
        self.function.blocks.push(BasicBlock::default())
    }

    fn block_of(&mut self, label: Label) -> Block {
        *self.labels[label].get_or_insert_with(|| self.function.blocks.push(BasicBlock::default()))
    }

    fn push(&mut self, kind: InstructionKind) {
        if let Some(block) = self.current {
            self.function.blocks[block]
                .instructions
                .push(Instruction { kind, position: self.position });
        }
    }

    fn end(&mut self, terminator: Terminator) {
        if let Some(block) = self.current.take() {
            self.function.blocks[block].terminator = terminator;
            self.function.blocks[block].position = self.position;
        }
    }

    /// Goes on in `block`, falling into it if the current block is still open.
    fn enter(&mut self, block: Block) {
        self.end(Terminator::jump(block));
        self.current = Some(block);
    }

    /// One level of a walk over the tree.
    fn at<T>(&mut self, node: Node, visit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.position, self.nodes[node].position);
        let result = with_stack(|| visit(self));
        self.position = outer;
        result
    }

    fn statements(&mut self, statements: &[(Statement, Position)]) {
        for (statement, position) in statements {
            self.position = *position;
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match *statement {
            Statement::Evaluate(node) => self.effect(node),
            Statement::Label(label) => {
                let block = self.block_of(label);
                self.enter(block);
            }
            Statement::Goto(label) => {
                let block = self.block_of(label);
                self.end(Terminator::jump(block));
            }
            Statement::Branch(condition, then, otherwise) => {
                let targets = [then, otherwise].map(|label| self.block_of(label).into());
                self.branch(condition, targets);
            }
            Statement::Switch { value, ref cases, default } => self.switch(value, cases, default),
            Statement::Return(ref values) => match values[..] {
                [value] => self.return_(value),
                _ => {
                    let values = self.evaluate_in_order(values).into_iter().collect();
                    self.end(Terminator::Return(values));
                }
            },
            Statement::Unreachable => self.end(Terminator::Unreachable),
        }
    }

    fn switch(&mut self, node: Node, cases: &[(i64, Label)], default: Label) {
        let value = self.value(node);
        let mut edges = Vec::new();
        let mut edge_indices = FxHashMap::default();
        let mut edge_to = |label| {
            *edge_indices.entry(label).or_insert_with(|| {
                edges.push(self.block_of(label).into());
                edges.len() - 1
            })
        };
        edge_to(default);
        let mut cases: Vec<_> = cases.iter().map(|&(case, label)| (case, edge_to(label))).collect();
        cases.sort_unstable();
        self.end(Terminator::Switch(Box::new(Switch {
            value,
            width: self.nodes[node].type_.width(),
            cases,
            edges,
        })));
    }

    /// Each arm of a conditional returns by itself, so that a call there is a tail call.
    fn return_(&mut self, node: Node) {
        match self.nodes[node].kind {
            NodeKind::Conditional(condition, then, otherwise) => {
                self.choose(condition, [then, otherwise], |builder, arm| {
                    with_stack(|| builder.return_(arm))
                });
            }
            NodeKind::Sequence(first, second) => {
                self.effect(first);
                with_stack(|| self.return_(second));
            }
            _ => {
                let value = self.value(node);
                self.end(Terminator::Return(smallvec::smallvec![value]));
            }
        }
    }

    /// Goes to the first target unless the node's value is zero.
    fn branch(&mut self, node: Node, [then, otherwise]: [Target; 2]) {
        self.at(node, |builder| match builder.nodes[node].kind {
            NodeKind::Compute(Operation::Constant(value)) => {
                builder.end(Terminator::jump(if value != 0 { then } else { otherwise }.block));
            }
            NodeKind::Expect(value, holds) => {
                let targets = [(then, !holds), (otherwise, holds)];
                builder.branch(
                    value,
                    targets.map(|(target, is_unlikely)| Target { is_unlikely, ..target }),
                );
            }
            NodeKind::Compute(Operation::Extend(Extension { from: Size::Long, .. }, value)) => {
                builder.branch(value, [then, otherwise])
            }
            NodeKind::Compute(Operation::Test(test))
                if test.condition.is_equality()
                    && builder.nodes.constant(test.right) == Some(0) =>
            {
                let is_negation = test.condition == Condition::Equal;
                builder.branch(
                    test.left,
                    if is_negation { [otherwise, then] } else { [then, otherwise] },
                );
            }
            NodeKind::Compute(Operation::Test(test)) => {
                let next = builder.operands(node);
                let test = test.map(next);
                builder.end(Terminator::Branch(test, [then.into(), otherwise.into()]));
            }
            ref logic @ (NodeKind::And(first, second) | NodeKind::Or(first, second)) => {
                let middle = Target::from(builder.new_block());
                builder.branch(
                    first,
                    if matches!(logic, NodeKind::And(..)) {
                        [middle, otherwise]
                    } else {
                        [then, middle]
                    },
                );
                builder.enter(middle.block);
                builder.branch(second, [then, otherwise]);
            }
            NodeKind::Conditional(condition, first, second) => {
                builder.choose(condition, [first, second], |builder, arm| {
                    builder.branch(arm, [then, otherwise])
                });
            }
            _ => {
                let (left, width) = (builder.value(node), builder.nodes[node].type_.width());
                let test =
                    Test { condition: Condition::NotEqual, width, left, right: Operand::ZERO };
                builder.end(Terminator::Branch(test, [then.into(), otherwise.into()]));
            }
        });
    }

    /// Builds the first arm where the condition holds and the second where it does not, and
    /// joins them.
    fn choose<Arm>(
        &mut self,
        condition: Node,
        arms: [Arm; 2],
        mut build: impl FnMut(&mut Self, Arm),
    ) {
        let [then, otherwise, join] = [(); 3].map(|()| self.new_block());
        self.branch(condition, [then.into(), otherwise.into()]);
        for (start, arm) in [then, otherwise].into_iter().zip(arms) {
            self.enter(start);
            build(self, arm);
            self.end(Terminator::jump(join));
        }
        self.enter(join);
    }

    fn effect(&mut self, node: Node) {
        self.at(node, |builder| match builder.nodes[node].kind {
            NodeKind::Sequence(first, second) => {
                [first, second].into_iter().for_each(|part| builder.effect(part))
            }
            NodeKind::Conditional(condition, then, otherwise) => {
                builder.choose(condition, [then, otherwise], Self::effect)
            }
            NodeKind::And(..) | NodeKind::Or(..) => builder.choose(node, [(), ()], |_, ()| {}),
            NodeKind::Call(_) => builder.call(node, Results::new()),
            NodeKind::Receive(ref variables, call) => {
                builder.call(call, variables.iter().copied().map(pseudo_of).collect())
            }
            NodeKind::Statements(ref statements) => builder.statements(statements),
            _ => _ = builder.value(node),
        });
    }

    fn value(&mut self, node: Node) -> Operand {
        match self.nodes[node].kind {
            NodeKind::Variable(variable) => pseudo_of(variable).into(),
            NodeKind::Expect(value, _) => self.value(value),
            NodeKind::Compute(Operation::Constant(value))
                if machine::immediate(value).is_some() =>
            {
                Operand::Immediate(value as i32)
            }
            NodeKind::Receive(..) | NodeKind::Statements(_) => {
                self.effect(node);
                Operand::ZERO
            }
            NodeKind::Assign(variable, value) => {
                self.at(node, |builder| builder.value_into(value, pseudo_of(variable)));
                pseudo_of(variable).into()
            }
            NodeKind::Store(store) => self.at(node, |builder| {
                let mut next = builder.operands(node);
                let (address, value) = (store.address.map(&mut next), next(store.value));
                builder.push(InstructionKind::Store(Store {
                    address,
                    access: store.access,
                    value,
                }));
                value
            }),
            NodeKind::Sequence(first, second) => self.at(node, |builder| {
                builder.effect(first);
                builder.value(second)
            }),
            _ => {
                let result = self.function.new_pseudo(self.nodes[node].type_);
                self.value_into(node, result);
                result.into()
            }
        }
    }

    /// Writes `result` last, so the tree may read it.
    fn value_into(&mut self, node: Node, result: Pseudo) {
        let copy = |source| InstructionKind::Compute { result, operation: Operation::Copy(source) };
        match self.nodes[node].kind {
            NodeKind::Variable(_)
            | NodeKind::Assign(..)
            | NodeKind::Store(_)
            | NodeKind::Expect(..)
            | NodeKind::Receive(..)
            | NodeKind::Statements(_) => {
                let source = self.value(node);
                self.push(copy(source));
            }
            ref kind => self.at(node, |builder| match *kind {
                NodeKind::Compute(operation) => {
                    let next = builder.operands(node);
                    let operation = operation.map(next);
                    builder.push(InstructionKind::Compute { result, operation });
                }
                NodeKind::Load(Load { address, access, signedness }) => {
                    let next = builder.operands(node);
                    let address = address.map(next);
                    let guards_null = builder.guards_null && matches!(address.base, Base::Value(_));
                    builder.push(InstructionKind::Load {
                        result,
                        load: Load { address, access, signedness },
                        guards_null,
                    });
                }
                NodeKind::Call(_) => builder.call(node, smallvec::smallvec![result]),
                NodeKind::Conditional(condition, then, otherwise) => {
                    builder.choose(condition, [then, otherwise], |builder, arm| {
                        builder.value_into(arm, result)
                    });
                }
                NodeKind::Sequence(first, second) => {
                    builder.effect(first);
                    builder.value_into(second, result);
                }
                _ => builder.choose(node, [1, 0], |builder, truth| {
                    builder.push(copy(Operand::Immediate(truth)))
                }),
            }),
        }
    }

    fn call(&mut self, node: Node, results: Results) {
        let NodeKind::Call(call) = &self.nodes[node].kind else {
            unreachable!("the node is a call")
        };
        let next = self.operands(node);
        self.push(InstructionKind::Call { results, call: Box::new(call.map(next)) });
        let never_returns =
            call.direct().is_some_and(|callee| self.symbols[callee].never_returns());
        if never_returns || call.intrinsic() == Some(Intrinsic::Trap) {
            self.end(Terminator::Unreachable);
        }
    }

    /// Evaluates a node's children, and hands out their values in turn.
    fn operands(&mut self, node: Node) -> impl FnMut(Node) -> Operand + use<> {
        let mut values = self.evaluate_children(node).into_iter();
        move |_| values.next().expect("there is one for each child")
    }

    fn evaluate_children(&mut self, node: Node) -> SmallVec<[Operand; 4]> {
        let mut children = SmallVec::<[Node; 4]>::new();
        self.nodes[node].kind.for_each_child(|child| children.push(child));
        if let [left, right] = children[..]
            && self.nodes.goes_right_first(left, right)
        {
            let right = self.value(right);
            return smallvec::smallvec![self.value(left), right];
        }
        self.evaluate_in_order(&children)
    }

    fn evaluate_in_order(&mut self, children: &[Node]) -> SmallVec<[Operand; 4]> {
        let last_assignment = children.iter().rposition(|&child| self.nodes.assigns(child));
        let evaluate = |(index, &child): (usize, &Node)| match self.value(child) {
            // In `x + (x = 1)`, the first operand is the old value of `x`.
            Operand::Pseudo(variable)
                if Some(index) < last_assignment
                    && self.nodes.is_local(Variable::new(variable.index())) =>
            {
                let result = self.function.new_pseudo(self.function.type_of(variable));
                self.push(InstructionKind::Compute {
                    result,
                    operation: Operation::Copy(variable.into()),
                });
                result.into()
            }
            operand => operand,
        };
        children.iter().enumerate().map(evaluate).collect()
    }
}
