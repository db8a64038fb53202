//! How to start an engine: its command line, folder, environment and log.

use std::ffi::OsString;
use std::fmt;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::str::FromStr;

use crate::{CommandLineError, StartError};

/// How to start an engine. No shell ever sees the command.
///
/// A command line is split at white space. Single or double quotes keep a word together, and each
/// kind can quote the other. Nothing else is special, so a Windows path keeps its backslashes:
///
/// ```
/// let launch: sodan_process::Launch = r#""C:\Go Engines\gnugo.exe" --mode gtp"#.parse()?;
/// assert_eq!(launch.words(), [r"C:\Go Engines\gnugo.exe", "--mode", "gtp"]);
/// # Ok::<(), sodan_process::CommandLineError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Launch {
    /// Never empty.
    words: Vec<String>,
    folder: Option<PathBuf>,
    environment: Vec<(OsString, OsString)>,
    pub(crate) log: Option<PathBuf>,
}

impl Launch {
    /// A program with no arguments.
    pub fn new(program: impl Into<String>) -> Self {
        Self { words: vec![program.into()], folder: None, environment: Vec::new(), log: None }
    }

    /// Adds arguments, each as it is.
    #[must_use]
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.words.extend(args.into_iter().map(Into::into));
        self
    }

    /// Sets the working folder. A program given as a relative path, such as `./engine`, is looked
    /// for there first and then in our own folder.
    #[must_use]
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Sets a variable on top of our own environment.
    #[must_use]
    pub fn env(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.environment.push((name.into(), value.into()));
        self
    }

    /// Appends the engine's standard error to a file. Its end is kept for error messages anyway.
    #[must_use]
    pub fn log_to(mut self, file: impl Into<PathBuf>) -> Self {
        self.log = Some(file.into());
        self
    }

    /// The program, then its arguments.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// The program's name, without its folder and extension.
    pub fn name(&self) -> String {
        let program = Path::new(&self.words[0]);
        program.file_stem().unwrap_or(program.as_os_str()).display().to_string()
    }

    pub(crate) fn command(&self) -> Result<Command, StartError> {
        let mut command = Command::new(self.program());
        command.args(&self.words[1..]).envs(self.environment.iter().cloned());
        if let Some(folder) = &self.folder {
            if !folder.is_dir() {
                return Err(StartError::NoFolder(folder.clone()));
            }
            command.current_dir(folder);
        }
        Ok(command)
    }

    /// Systems differ on which folder a relative path starts from, so it is settled here.
    fn program(&self) -> PathBuf {
        let program = Path::new(&self.words[0]);
        match &self.folder {
            Some(folder) if program.components().count() > 1 => {
                let inside = folder.join(program);
                let exists =
                    inside.exists() || inside.with_added_extension(std::env::consts::EXE_EXTENSION).exists();
                path::absolute(if exists { &inside } else { program }).unwrap_or(inside)
            }
            _ => program.to_owned(),
        }
    }
}

impl FromStr for Launch {
    type Err = CommandLineError;

    fn from_str(line: &str) -> Result<Self, CommandLineError> {
        let mut words = Vec::new();
        let mut word: Option<String> = None;
        let mut quote = None;
        for c in line.chars() {
            match quote {
                Some(open) if c == open => quote = None,
                None if c == '"' || c == '\'' => {
                    quote = Some(c);
                    word.get_or_insert_default();
                }
                None if c.is_ascii_whitespace() => words.extend(word.take()),
                _ => word.get_or_insert_default().push(c),
            }
        }
        if let Some(open) = quote {
            return Err(CommandLineError::UnclosedQuote(open));
        }
        let mut words = words.into_iter().chain(word);
        let program = words.next().filter(|word| !word.is_empty());
        Ok(Self::new(program.ok_or(CommandLineError::Empty)?).args(words))
    }
}

impl fmt::Display for Launch {
    /// The command line, quoted so that it parses to the same words.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_special = |c: char| c.is_ascii_whitespace() || c == '"' || c == '\'';
        let quoted = self.words.iter().map(|word| {
            if word.is_empty() || word.contains(is_special) {
                format!("\"{}\"", word.replace('"', r#""'"'""#))
            } else {
                word.clone()
            }
        });
        f.write_str(&quoted.collect::<Vec<_>>().join(" "))
    }
}
