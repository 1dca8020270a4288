//! Completion scripts: clap writes them from its definition, and they are amended for gcc's
//! spelling of flags.

use clap::{Arg, ArgAction};
use clap_complete::Shell;

use super::{arguments, features};
use crate::base::pass::Pass;
use crate::base::source::Warning;

pub fn script(shell: Shell) -> String {
    // clap keeps its names for as long as the process runs.
    let members: Vec<(&str, &str)> =
        family_members().map(|(name, help)| (&*name.leak(), help)).collect();
    let switch = |&(name, help): &(&'static str, &'static str)| {
        Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
    };
    let mut command = arguments::command().args(members.iter().map(switch));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "minicc", &mut script);

    let (two_dashes, one_dash) = if shell == Shell::Fish { (" -l ", " -o ") } else { ("--", "-") };
    let mut script = String::from_utf8_lossy(&script).into_owned();
    for name in arguments::one_dash_names().chain(members.iter().map(|&(name, _)| name)) {
        script = script.replace(&format!("{two_dashes}{name}"), &format!("{one_dash}{name}"));
    }
    amendments(shell).iter().fold(script, |script, (old, new)| script.replace(old, new))
}

fn amendments(shell: Shell) -> &'static [(&'static str, &'static str)] {
    match shell {
        // `--emit=rtl` is three words, and the flag is the one before the `=`.
        Shell::Bash => &[(
            r#"prev="$3""#,
            r#"prev="$3"; [[ $prev != = ]] || prev="${COMP_WORDS[COMP_CWORD-2]}""#,
        )],
        // `-sh` is not `-s -h`.
        Shell::Zsh => &[("_arguments_options=(-s ", "_arguments_options=(")],
        // Likewise, and `-fno` is not `-f` with a file's name.
        Shell::Fish => &[(" -s s ", " -o s "), (" -s f ", " -o f "), (" -s W ", " -o W ")],
        _ => &[],
    }
}

/// The flags of `-f` and `-W`, without their dash, and with their help. clap takes them for the
/// values of two flags, but to a shell each is one word.
fn family_members() -> impl Iterator<Item = (String, &'static str)> {
    let features = features::OBEYED.map(|(name, effect)| (format!("f{name}"), effect));
    let passes = Pass::ALL.iter().filter(|pass| pass.is_optional());
    let passes = passes.map(|pass| (format!("fno-{}", pass.name()), "turn this pass off"));
    let warnings = Warning::ALL.iter().map(|warning| warning.name()).flat_map(|name| {
        [(format!("W{name}"), "give this warning"), (format!("Wno-{name}"), "give no such warning")]
    });
    let strict = ("Werror".to_owned(), "a warning refuses the program");
    features.into_iter().chain(passes).chain(warnings).chain([strict])
}
