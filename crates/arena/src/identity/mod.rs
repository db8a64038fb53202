//! What makes a player: its arguments and options, its program, and the files that those name.

mod content;
mod search;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use sodan_output::shown;
use sodan_process::Launch;

use self::content::Stamp;
pub(crate) use self::content::{Content, digest};
pub(crate) use self::search::USI_CONFIG;
use crate::Error;

/// The digest of a file that a program would read if it were there.
pub(crate) const ABSENT: &str = "absent";

/// A player as it is stored: digests that tell it from any other, and give away nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Identity {
    /// Of the arguments and options.
    pub arguments: String,
    /// Of each file's content, by the place that names it. Version 1 did not record them.
    pub files: Option<BTreeMap<String, String>>,
}

impl Identity {
    /// Without the files. The program's path is left out: its content stands for it.
    pub fn of_words(command: &str, options: &[String]) -> Self {
        let words = command.parse::<Launch>().map_or(vec![command.into()], |it| it.words()[1..].to_vec());
        let text = serde_json::json!([words, options]).to_string();
        Self { arguments: digest(text.as_bytes()), files: None }
    }

    /// A file that only one of the two knows is one that its engine had yet to write.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.arguments == other.arguments
            && match (&self.files, &other.files) {
                (Some(own), Some(others)) => {
                    own.iter().all(|(key, it)| others.get(key).is_none_or(|o| o == it))
                }
                (own, others) => own == others,
            }
    }
}

/// The files that a player is made of, as they were when they were found.
pub(crate) struct Sources(Vec<Source>);

struct Source {
    /// Such as `program` or `argument 3`; `argument 3.12` is named inside the file of `argument 3`.
    place: String,
    path: PathBuf,
    stamp: Stamp,
    /// Once it has been read.
    content: Option<Content>,
}

impl Sources {
    /// For a command that runs in `folder`, in a match whose own files go to `out`.
    pub fn find(words: &[String], options: &[String], folder: &Path, out: &Path) -> Self {
        let source =
            |(place, path): (String, PathBuf)| Source { place, stamp: Stamp::of(&path), path, content: None };
        Self(search::search(words, options, folder, out).into_iter().map(source).collect())
    }

    /// Reads the files after a trial of the engine. Those that it wrote are no part of it.
    pub fn read(&mut self) -> Result<BTreeMap<String, String>, Error> {
        let written = self.0.iter().filter(|it| it.stamp != Stamp::of(&it.path));
        let written: Vec<_> = written.map(|it| format!("{}.", it.place)).collect();
        self.0.retain(|it| !written.iter().any(|place| format!("{}.", it.place).starts_with(place)));
        let read = |source: &mut Source| {
            source.content = source.read()?;
            Ok((source.place.clone(), source.content.map_or(ABSENT.into(), |it| digest(it.as_bytes()))))
        };
        self.0.iter_mut().map(read).collect()
    }

    /// Forgets the files that the match did not begin with.
    pub fn keep_to(&mut self, identity: &Identity) {
        self.0.retain(|it| identity.files.iter().any(|files| files.contains_key(&it.place)));
    }

    /// The file at this place, for a message.
    pub fn name(&self, place: &str) -> String {
        let source = self.0.iter().find(|it| it.place == place);
        source.map_or_else(|| format!("the file of its {place}"), |it| shown(&it.path))
    }

    /// The path at this place, if a file is there.
    pub fn path(&self, place: &str) -> Option<&Path> {
        self.0.iter().find(|it| it.place == place && it.content.is_some()).map(|it| it.path.as_path())
    }

    /// A file whose content is no longer what was read.
    pub fn changed(&self) -> Option<&Path> {
        let has_changed =
            |it: &&Source| it.stamp != Stamp::of(&it.path) && it.read().ok() != Some(it.content);
        self.0.iter().find(has_changed).map(|it| it.path.as_path())
    }

    /// A file that was written after `time`.
    pub fn newer_than(&self, time: SystemTime, with_program: bool) -> Option<&Path> {
        let mut sources = self.0.iter().filter(|it| with_program || it.place != "program");
        sources.find(|it| it.stamp.latest() > Some(time)).map(|it| it.path.as_path())
    }
}

impl Source {
    fn read(&self) -> Result<Option<Content>, Error> {
        self.path.exists().then(|| Content::of(&self.path, |_| true)).transpose()
    }
}
