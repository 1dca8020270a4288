//! The program that both compilers compile: random functions, and calls of the other side's.

use fastrand::Rng;

use super::layout::report_layout;
use super::types::{Record, Scalar, Type, pick};
use super::values::Value;
use crate::random::code::{Code, code};

const RECORDS: usize = 8;
const FUNCTIONS: usize = 8;

pub fn generate(seed: u64) -> Code {
    let random = &mut Rng::with_seed(seed);
    let (mut records, mut definitions, mut statements) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..RECORDS {
        let (record, definition) = Record::random(random, &records);
        statements.push(report_layout(random, &record));
        definitions.push(definition);
        records.push(record);
    }
    for number in 0..FUNCTIONS {
        let function = Function::random(random, format!("f{number}"), &records);
        definitions.push(function.definition().defining(&function.name));
        statements.push(function.call(random).optional());
    }
    let [definitions, statements] = [definitions, statements].map(Code::from_iter);
    code!("#include \"sides.h\"\n{}void OURS(run)(void) {\n{}}\n", definitions, statements)
}

/// A function that is always called with the same arguments, and always gives the same result.
struct Function {
    name: String,
    parameters: Vec<Parameter>,
    /// The parameters after this many are passed as `...`.
    named: usize,
    result: Option<(Type, Value)>,
}

struct Parameter {
    name: String,
    ty: Type,
    argument: Value,
}

impl Function {
    fn random(random: &mut Rng, name: String, records: &[Record]) -> Self {
        let count = pick(random, &[0, 1, 2, 3, 4, 6, 8, 11, 14, 20]);
        let named = if count > 1 && random.u8(..3) == 0 { random.usize(1..count) } else { count };
        let record_chance = pick(random, &[10, 50, 90]);
        let any_type = |random: &mut Rng| match random.u8(..100) < record_chance {
            true => Type::Record(pick(random, records)),
            false => Type::Scalar(Scalar::random(random)),
        };
        let parameter = |index| {
            // C asks this of the last named parameter too.
            let is_promoted = named < count && index + 1 >= named;
            let ty = if is_promoted { any_type(random).promoted() } else { any_type(random) };
            Parameter { name: format!("p{index}"), argument: Value::random(random, &ty), ty }
        };
        let parameters = (0..count).map(parameter).collect();
        let result = (random.u8(..8) > 0).then(|| any_type(random));
        let result = result.map(|ty| (ty.clone(), Value::random(random, &ty)));
        Self { name, parameters, named, result }
    }

    fn is_variadic(&self) -> bool {
        self.named < self.parameters.len()
    }

    fn heading(&self, name: &str) -> String {
        let named = self.parameters[..self.named].iter();
        let mut list: Vec<_> =
            named.map(|parameter| parameter.ty.declare(&parameter.name)).collect();
        list.extend(self.is_variadic().then(|| "...".to_owned()));
        list.extend(list.is_empty().then(|| "void".to_owned()));
        let declarator = format!("{name}({})", list.join(", "));
        self.result.as_ref().map_or(format!("void {declarator}"), |(ty, _)| ty.declare(&declarator))
    }

    fn definition(&self) -> Code {
        let [ours, theirs] =
            ["OURS", "THEIRS"].map(|side| self.heading(&format!("{side}({})", self.name)));
        let checks =
            self.parameters.iter().map(|parameter| parameter.argument.check(&parameter.name));
        let ending = self.result.iter().map(|(_, value)| code!("return {};\n", value.expression()));
        let body: Code = self.fetch_unnamed().into_iter().chain(checks).chain(ending).collect();
        code!("{};\n{} {\n{}}\n{}", theirs, ours, body, self.relay())
    }

    fn fetch_unnamed(&self) -> Option<Code> {
        let (named, unnamed) = self.parameters.split_at(self.named);
        let last = named.last().filter(|_| self.is_variadic())?;
        let fetch = |Parameter { name, ty, .. }: &Parameter| {
            code!("{} = va_arg(list, {});\n", ty.declare(name), ty.name())
        };
        let fetches: Code = unnamed.iter().map(fetch).collect();
        Some(code!("va_list list;\nva_start(list, {});\n{}va_end(list);\n", last.name, fetches))
    }

    /// Passes its parameters on to the other side, which invites a tail call.
    fn relay(&self) -> Code {
        let (name, keyword) =
            (format!("via_{}", self.name), if self.result.is_some() { "return " } else { "" });
        let names = Code::list(self.parameters.iter().map(|parameter| code!("{}", parameter.name)));
        let fetches = self.fetch_unnamed().unwrap_or(Code::empty());
        let heading = self.heading(&format!("OURS({name})"));
        let body = code!("{}{}THEIRS({})({});\n", fetches, keyword, self.name, names);
        code!("__attribute__((noinline)) {} {\n{}}\n", heading, body).defining(&name)
    }

    fn call(&self, random: &mut Rng) -> Code {
        let direct = code!("THEIRS({})", self.name);
        let callee =
            pick(random, &["THEIRS({})", "THEIRS({})", "OURS(via_{})", "OPAQUE(THEIRS({}))"]);
        let callee = code!(callee, self.name).or_simpler([direct]);
        let arguments = self.parameters.iter().map(|parameter| parameter.argument.expression());
        let call = code!("{}({})", callee, Code::list(arguments));
        match &self.result {
            Some((ty, value)) => {
                code!("{\n{} = {};\n{}}\n", ty.declare("result"), call, value.check("result"))
            }
            None => code!("{};\n", call),
        }
    }
}
