//! What can be told from an engine's command: which program it runs, and what of it may be shown.
//!
//! Any word may be a secret, whatever it is called. So a word is shown only if the program is known,
//! and takes that word for something harmless.

use std::path::Path;

use sodan_process::Launch;

/// Stands for one or more words that are not shown.
pub(crate) const HIDDEN: &str = "…";

/// Programs that run the rest of their command line on this machine.
const WRAPPERS: &[&str] = &["env", "exec", "nice", "nohup", "stdbuf", "taskset", "time", "timeout"];

/// A program whose options we know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    Sodan,
    GnuGo,
}

/// What follows an option.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Setting,
    File,
    Command,
}

const SODAN: &[(Takes, &str)] = &[
    (Takes::Nothing, "gtp usi --quiet --ponder --courtesy --live-graphics"),
    (
        Takes::Setting,
        "--preset --members --level --playouts --move-time --threads --seed --memory --resign --lag --set --rules \
         --vote --vote-memory --tolerance --quorum --noise --search --variant --nodes",
    ),
    (Takes::File, "--config --patterns --judges --knowledge --minutes --log-file"),
    (Takes::Command, "--seat --vote-command"),
];

const GNU_GO: &[(Takes, &str)] = &[
    (
        Takes::Nothing,
        "--quiet --silent --never-resign --resign-allowed --chinese-rules --japanese-rules --forbid-suicide \
         --allow-suicide --simple-ko --positional-superko --situational-superko --capture-all-dead \
         --play-out-aftermath --monte-carlo --autolevel",
    ),
    (Takes::Setting, "--mode --level --seed --komi --boardsize --cache-size --min-level --max-level"),
];

impl Known {
    fn takes(self, option: &str) -> Option<Takes> {
        let table = if self == Self::Sodan { SODAN } else { GNU_GO };
        table.iter().find(|(_, names)| names.split(' ').any(|name| name == option)).map(|&(takes, _)| takes)
    }
}

/// A program's name, without its folder and its ending.
pub(crate) fn stem(word: &str) -> String {
    Path::new(word).file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The words from the program that does the work: `env A=1 nice -n 5 gnugo -x` gives `gnugo -x`.
pub(crate) fn unwrapped(mut words: &[String]) -> &[String] {
    let is_program =
        |word: &String| !word.contains('=') && !word.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    while words.first().is_some_and(|word| WRAPPERS.contains(&stem(word).as_str())) {
        let Some(skipped) = words[1..].iter().position(is_program) else { break };
        words = &words[1 + skipped..];
    }
    words
}

/// Whether the program is the running one: `sodan`, unless the command says where to look for that.
pub(crate) fn is_own(words: &[String]) -> bool {
    let (wrappers, inner) = words.split_at(words.len() - unwrapped(words).len());
    inner[0] == "sodan" && !wrappers.iter().any(|word| word.starts_with("PATH="))
}

pub(crate) fn known(words: &[String]) -> Option<Known> {
    match stem(unwrapped(words).first()?).as_str() {
        "sodan" | "sodan-usi" => Some(Known::Sodan),
        "gnugo" => Some(Known::GnuGo),
        _ => None,
    }
}

/// The last value given as `--name VALUE` or `--name=VALUE`.
pub(crate) fn option<'a>(words: &'a [String], name: &str) -> Option<&'a str> {
    (0..words.len()).rev().find_map(|index| match words[index].strip_prefix(name)? {
        "" => words.get(index + 1).map(String::as_str),
        joined => joined.strip_prefix('='),
    })
}

/// The command with no word that could be a secret.
pub(crate) fn public(command: &str) -> String {
    let Ok(launch) = command.parse::<Launch>() else { return HIDDEN.into() };
    let (words, inner) = (launch.words(), unwrapped(launch.words()));
    let mut shown = Vec::new();
    match known(words) {
        None => shown.extend((words.len() > 1).then(|| HIDDEN.to_owned())),
        Some(known) => {
            if inner.len() < words.len() {
                shown.extend([HIDDEN.to_owned(), file_name(&inner[0])]);
            }
            shown.extend(public_arguments(known, &inner[1..]));
        }
    }
    shown.dedup_by(|one, other| one == HIDDEN && other == HIDDEN);
    Launch::new(file_name(&words[0])).args(shown).to_string()
}

fn public_arguments(known: Known, words: &[String]) -> Vec<String> {
    let value = |takes, text: &str| match takes {
        Takes::Command => public(text),
        Takes::File if !text.starts_with('{') => file_name(text),
        _ => text.to_owned(),
    };
    let (mut words, mut shown) = (words.iter(), Vec::new());
    while let Some(word) = words.next() {
        let (name, joined) = word.split_once('=').map_or((&word[..], None), |(name, it)| (name, Some(it)));
        match (known.takes(name), joined) {
            (None, _) => shown.push(HIDDEN.to_owned()),
            (Some(takes), Some(text)) => shown.push(format!("{name}={}", value(takes, text))),
            (Some(Takes::Nothing), None) => shown.push(word.clone()),
            (Some(takes), None) => {
                shown.push(word.clone());
                shown.extend(words.next().map(|text| value(takes, text)));
            }
        }
    }
    shown
}

fn file_name(path: &str) -> String {
    Path::new(path).file_name().map_or(HIDDEN.into(), |name| name.to_string_lossy().into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn sodan_is_the_running_program_behind_a_wrapper_that_sets_no_path() {
        for (command, is_own) in [
            ("sodan", true),
            ("env A=1 nice -n 5 sodan usi", true),
            ("env PATH=/old sodan", false),
            ("./sodan", false),
        ] {
            assert_eq!(
                super::is_own(&Vec::from_iter(command.split(' ').map(String::from))),
                is_own,
                "{command}"
            );
        }
    }

    #[test]
    fn only_words_known_to_be_harmless_are_shown() {
        for (command, shown) in [
            ("/opt/pachi", "pachi"),
            ("engine -pX 1234 --level X https://u:X@host/X", "engine …"),
            ("env KEY=X engine --password X", "env …"),
            ("env -u X engine", "env …"),
            ("env KEY=X nice -n 5 /bin/gnugo --level 3 --gtp-connect X:1", "env … gnugo --level 3 …"),
            ("sodan usi --nodes=5 --config /X/c.toml --new X", "sodan usi --nodes=5 --config c.toml …"),
            (
                "sodan --seat 'ssh X go' --seat='a X' --minutes {minutes}",
                r#"sodan --seat "ssh …" "--seat=a …" --minutes {minutes}"#,
            ),
            ("engine 'X", "…"),
        ] {
            assert_eq!(super::public(command), shown);
        }
    }
}
