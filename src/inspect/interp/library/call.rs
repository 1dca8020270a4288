//! A call of a library function: how it reads arguments, gives results, and calls the program.

use smallvec::smallvec;

use super::{Library, find};
use crate::base::ir::{Parameter, Size, Symbol, ValueType};
use crate::base::source::Position;
use crate::base::support::with_stack;
use crate::inspect::interp::arguments::Arguments;
use crate::inspect::interp::memory::Memory;
use crate::inspect::interp::stop::{Continuation, Fault, Step, missing};
use crate::inspect::interp::value::{Real, Results, Value};

/// What the three interpreters have in common.
pub trait Interpreter<'a> {
    fn process(&mut self) -> (&mut Memory<'a>, &mut Library<'a>);

    fn defines(&self, function: Symbol) -> bool;

    /// Runs a function that the program defines, until it returns. Gives its integer result.
    fn run(&mut self, function: Symbol, arguments: &[i64]) -> Step<i64>;

    /// Where the library function that is running returns to.
    fn continuation(&self) -> Continuation;

    /// The innermost running functions, each with the place that it has come to.
    fn backtrace(&self, limit: usize) -> Vec<(Symbol, Position)>;
}

pub struct Call<'c, 'a> {
    pub name: &'a str,
    pub interpreter: &'c mut dyn Interpreter<'a>,
    arguments: Arguments,
}

/// Calls a function that the program does not define.
pub fn call(
    interpreter: &mut dyn Interpreter,
    symbol: Symbol,
    arguments: Arguments,
) -> Step<Results> {
    let (memory, library) = interpreter.process();
    let name = memory.context.label(symbol);
    library.functions[symbol] = library.functions[symbol].or_else(|| find(name));
    match library.functions[symbol] {
        Some(function) => function(&mut Call { name, interpreter, arguments }),
        None => missing(&format!("the function `{name}`")),
    }
}

/// Calls a function of the program or of the library, and gives its integer result.
pub fn call_pointer(interpreter: &mut dyn Interpreter, pointer: i64, words: &[i64]) -> Step<i64> {
    let function = interpreter.process().0.function_at(pointer)?;
    if interpreter.defines(function) {
        return with_stack(|| interpreter.run(function, words));
    }
    match call(interpreter, function, Arguments::of_words(words))?.first() {
        Some(&Value::Bits(_, bits)) => Ok(bits),
        _ => Ok(0),
    }
}

impl<'a> Call<'_, 'a> {
    pub fn memory(&mut self) -> &mut Memory<'a> {
        self.interpreter.process().0
    }

    pub fn library(&mut self) -> &mut Library<'a> {
        self.interpreter.process().1
    }

    /// Where the program makes this call, looking past a wrapper in one of the system's headers.
    pub fn position(&mut self) -> Position {
        let sources = self.memory().context.sources;
        let places = self.interpreter.backtrace(2).into_iter().map(|(_, position)| position);
        places.min_by_key(|&position| sources.is_system(position)).unwrap_or_default()
    }

    fn take(&mut self, parameter: Parameter) -> Step<i64> {
        let value = self.arguments.take(parameter, self.interpreter.process().0)?;
        if !self.arguments.suffice() {
            return Fault::Access
                .stop(format!("`{}` reads an argument that was not passed", self.name));
        }
        Ok(value)
    }

    /// The next integer or pointer. If it is an `int`, its upper half means nothing.
    pub fn word(&mut self) -> Step<i64> {
        self.take(Parameter::Value(ValueType::I64))
    }

    pub fn words<const COUNT: usize>(&mut self) -> Step<[i64; COUNT]> {
        let mut words = [0; COUNT];
        for word in &mut words {
            *word = self.word()?;
        }
        Ok(words)
    }

    pub fn int(&mut self) -> Step<i32> {
        Ok(self.word()? as i32)
    }

    /// A copy of the string that the next argument points to.
    pub fn string(&mut self) -> Step<Vec<u8>> {
        let address = self.word()?;
        Ok(self.memory().string(address)?.to_vec())
    }

    pub fn real<F: Real>(&mut self) -> Step<F> {
        let word = self.take(F::PARAMETER)?;
        match F::PARAMETER {
            Parameter::Value(type_) => Ok(F::from_bits(type_.width().unsigned(word).into())),
            _ => self.memory().load_real(word),
        }
    }

    /// Takes the next argument for a `va_list`, from which all further ones come.
    pub fn follow_va_list(&mut self) -> Step {
        let list = self.word()?;
        self.arguments = Arguments::of_va_list(list, self.memory())?;
        Ok(())
    }

    /// The address of a static object of the library's, which is made when it is first needed.
    pub fn static_object(
        &mut self,
        description: &'static str,
        contents: impl FnOnce(&mut Memory) -> Vec<u8>,
    ) -> i64 {
        let (memory, library) = self.interpreter.process();
        if let Some(&(_, address)) = library.statics.iter().find(|(known, _)| *known == description)
        {
            return address;
        }
        let bytes = contents(memory);
        let address = memory.add_for_library(description, bytes);
        library.statics.push((description, address));
        address
    }

    pub fn errno_location(&mut self) -> i64 {
        self.static_object("`errno`", |_| vec![0; 4])
    }

    pub fn set_errno(&mut self, code: i32) -> Step {
        let errno = self.errno_location();
        self.memory().store(errno, Size::Long, code.into())
    }
}

pub const EOF: i64 = -1;

/// Linux's values of `errno`.
pub mod errno {
    pub const EBADF: i32 = 9;
    pub const ENOMEM: i32 = 12;
    pub const EINVAL: i32 = 22;
    pub const ESPIPE: i32 = 29;
    pub const EDOM: i32 = 33;
    pub const ERANGE: i32 = 34;
}

pub fn nothing() -> Step<Results> {
    Ok(Results::new())
}

pub fn int(value: impl Into<i64>) -> Step<Results> {
    Ok(smallvec![Value::Bits(ValueType::I32, value.into())])
}

pub fn word(value: i64) -> Step<Results> {
    words(&[value])
}

pub fn words(values: &[i64]) -> Step<Results> {
    Ok(values.iter().map(|&value| Value::Bits(ValueType::I64, value)).collect())
}

pub fn real(number: impl Real) -> Step<Results> {
    Ok(smallvec![number.into_value()])
}
