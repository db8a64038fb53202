//! Finds the files that a command names, and those that they name in turn.
//!
//! No program's syntax is assumed: any word, or any value in `NAME=VALUE,NAME=VALUE`, that is the path
//! of a file names it.

use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};

use sodan_output::files_under;
use sodan_process::Launch;
use toml::{Table, Value};

use crate::command::{self, Known};

/// The file beside Sodan's binary that `sodan usi` reads unasked, and its place in an identity.
pub(crate) const USI_CONFIG: &str = "sodan-usi.toml";

/// Options and keys that name what an engine writes, in small letters and without punctuation.
const OUTPUTS: &[&str] = &["minutes", "log", "logfile", "logdir", "o", "out", "outfile", "output"];
/// Programs that only carry the player, and differ between machines on which it is the same.
const CARRIERS: &[&str] = &["sh", "bash", "dash", "ssh", "srun"];
/// A script that names a configuration, whose seat has one that names weights, is this deep.
const MAX_DEPTH: usize = 4;
/// In bytes. It also bounds how often a word is taken apart.
const MAX_WORD: usize = 2048;
const MAX_TEXT_MEBIBYTES: u16 = 1;
/// A folder with more files is no engine's data.
const MAX_FOLDER_FILES: usize = 100;

/// Each file's place and path.
pub(super) fn search(
    words: &[String],
    options: &[String],
    folder: &Path,
    out: &Path,
) -> Vec<(String, PathBuf)> {
    let mut search = Search { found: Vec::new(), out };
    let at = |place: &str| Place { name: place.to_owned(), folders: vec![folder.to_owned()], depth: 0 };
    let program = search.program(words, &at("program"));
    for (index, pair) in words.windows(2).enumerate() {
        search.value(&pair[0], &pair[1], &at(&format!("argument {}", index + 1)));
    }
    for (index, option) in options.iter().enumerate() {
        let (name, value) = option.split_once('=').unwrap_or_default();
        search.value(name, value, &at(&format!("option {}", index + 1)));
    }
    if let Some(program) = program.filter(|_| reads_config_beside(words, options)) {
        let beside = program.canonicalize().unwrap_or(program).with_file_name(USI_CONFIG);
        search.file(beside, &at(USI_CONFIG));
    }
    search.found
}

fn reads_config_beside(words: &[String], options: &[String]) -> bool {
    let words = command::unwrapped(words);
    command::known(words) == Some(Known::Sodan)
        && (command::stem(&words[0]) == "sodan-usi" || words.get(1).is_some_and(|word| word == "usi"))
        && ["--config", "--seat"].iter().all(|name| command::option(words, name).is_none())
        && !options.iter().any(|option| option.starts_with("ConfigFile="))
}

struct Search<'a> {
    found: Vec<(String, PathBuf)>,
    out: &'a Path,
}

/// Where a word stands.
#[derive(Clone)]
struct Place {
    name: String,
    /// What a relative path may count from, the likeliest first.
    folders: Vec<PathBuf>,
    /// How many files deep.
    depth: usize,
}

impl Place {
    fn part(&self, index: usize) -> Self {
        Self { name: format!("{}.{}", self.name, index + 1), ..self.clone() }
    }

    fn within(mut self, folder: PathBuf) -> Self {
        self.folders.insert(0, folder);
        self
    }
}

impl Search<'_> {
    fn program(&mut self, words: &[String], place: &Place) -> Option<PathBuf> {
        let name =
            command::unwrapped(words).first().filter(|it| !CARRIERS.contains(&&command::stem(it)[..]))?;
        let here = env::current_dir().unwrap_or_default();
        let mut folders = place.folders.iter().map(|folder| here.join(folder)).chain([here.clone()]);
        let program = folders.find_map(|folder| which::which_in(name, env::var_os("PATH"), folder).ok())?;
        self.file(program.clone(), place);
        Some(program)
    }

    /// `key` is the option, key or word before it.
    fn value(&mut self, key: &str, text: &str, place: &Place) {
        let is_redirected = key.ends_with('>');
        let key: String = key.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase();
        if !(1..=MAX_WORD).contains(&text.len()) || is_redirected || OUTPUTS.contains(&key.as_str()) {
            return;
        }
        let mut paths = place.folders.iter().map(|folder| folder.join(text));
        if let Some(path) = paths.find(|path| path.is_file() || place.depth == 0 && self.is_data_folder(path))
        {
            self.file(path, place);
        } else if ["seat", "seats", "command"].contains(&key.as_str()) {
            self.line(text, true, place);
        } else if text.contains(|c: char| c.is_ascii_whitespace()) {
            match text.split_once('=').filter(|(key, _)| !key.contains(' ')) {
                Some((key, text)) => self.value(key, text, place),
                None => self.line(text, false, place),
            }
        } else if text.contains(',') {
            text.split(',').enumerate().for_each(|(index, part)| self.value("", part, &place.part(index)));
        } else if let Some((key, text)) = text.split_once('=') {
            self.value(key, text, place);
        }
    }

    /// A command, or a line of a configuration or a script.
    fn line(&mut self, text: &str, is_command: bool, place: &Place) {
        let plain = || text.split_whitespace().map(str::to_owned).collect();
        let mut words: Vec<_> = text.parse::<Launch>().map_or_else(|_| plain(), |it| it.words().to_vec());
        words.retain(|word| word != "=");
        if is_command || words.first().is_some_and(|word| word == "exec") {
            self.program(&words, &place.part(0));
        }
        for (index, word) in words.iter().enumerate() {
            let key = index.checked_sub(1).map_or("", |before| &words[before]);
            self.value(key, word.trim_end_matches(';'), &place.part(index));
        }
    }

    fn table(&mut self, table: &Table, place: &Place) {
        let folder = table.get("folder").and_then(Value::as_str).map(|it| place.folders[0].join(it));
        let place = folder.into_iter().fold(place.clone(), Place::within);
        for (index, (key, value)) in table.iter().enumerate() {
            self.toml(key, value, &place.part(index));
        }
    }

    fn toml(&mut self, key: &str, value: &Value, place: &Place) {
        match value {
            Value::String(text) => self.value(key, text, place),
            Value::Table(table) => self.table(table, place),
            Value::Array(items) => {
                items.iter().enumerate().for_each(|(index, item)| self.toml(key, item, &place.part(index)));
            }
            _ => {}
        }
    }

    fn file(&mut self, path: PathBuf, place: &Place) {
        // A program may be one that can be run and not read.
        let is_unreadable = path.is_file() && File::open(&path).is_err();
        if is_unreadable || self.found.iter().any(|(_, known)| *known == path) {
            return;
        }
        self.found.push((place.name.clone(), path.clone()));
        let bytes = sodan_output::read_within(&path, MAX_TEXT_MEBIBYTES).unwrap_or_default();
        let text = sodan_output::decode(&bytes);
        if place.depth == MAX_DEPTH || text.contains('\0') {
            return;
        }
        let inside = Place { depth: place.depth + 1, ..place.clone() };
        let inside = inside.within(path.parent().unwrap_or(&path).to_owned());
        if let Ok(table) = text.parse() {
            return self.table(&table, &inside);
        }
        for (index, line) in text.lines().enumerate() {
            self.line(line.split('#').next().unwrap_or_default(), false, &inside.part(index));
        }
    }

    /// Such as a shogi engine's `EvalDir`. A folder that holds the match changes with it.
    fn is_data_folder(&self, path: &Path) -> bool {
        let holds_match = |it: PathBuf| {
            let out = self.out.ancestors().find_map(|folder| folder.canonicalize().ok());
            [out, env::current_dir().ok()].iter().flatten().any(|inner| inner.starts_with(&it))
        };
        path.is_dir()
            && !path.canonicalize().is_ok_and(holds_match)
            && (1..=MAX_FOLDER_FILES).contains(&files_under(path).take(MAX_FOLDER_FILES + 1).count())
    }
}
