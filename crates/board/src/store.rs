//! The folder of games. The board rewrites only files that it wrote, and the latest is the one in play.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use chrono::{DateTime, Local};
use serde_json::{Value, json};
use sodan_go::Color;
use sodan_output::{Lock, shown};

use crate::Records;
use crate::error::{Error, Outcome};

/// The games in one part of the list.
const PAGE: usize = 50;
/// The reader's limit for one game.
const MAX_MEBIBYTES: u16 = 16;

pub(crate) struct Store {
    folder: PathBuf,
    _lock: Lock,
}

/// A file in the folder. Only the store makes one, so no page can name a path.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name(String);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Store {
    pub fn open(folder: PathBuf) -> Result<Self, Error> {
        match fs::create_dir_all(&folder).and_then(|()| Lock::attempt(&folder.join(".lock"))) {
            Ok(Ok(lock)) => {
                sodan_output::sweep(&folder);
                Ok(Self { folder, _lock: lock })
            }
            Ok(Err(_)) => Err(Error::Busy(folder)),
            Err(cause) => Err(Error::Folder(folder, cause)),
        }
    }

    /// The latest first.
    pub fn names(&self) -> Vec<(SystemTime, Name)> {
        let dated = |entry: fs::DirEntry| {
            let name =
                entry.file_name().into_string().ok().filter(|it| it.to_lowercase().ends_with(".sgf"))?;
            Some((entry.metadata().ok().filter(fs::Metadata::is_file)?.modified().ok()?, Name(name)))
        };
        let mut names: Vec<_> =
            fs::read_dir(&self.folder).into_iter().flatten().flatten().filter_map(dated).collect();
        names.sort_by(|a, b| (b.0, &b.1.0).cmp(&(a.0, &a.1.0)));
        names
    }

    pub fn find(&self, wanted: &str) -> Option<Name> {
        self.names().into_iter().map(|it| it.1).find(|name| name.0 == wanted)
    }

    /// For a game that starts now.
    pub fn new_name(&self) -> Name {
        let stem = Local::now().format("%Y-%m-%d-%H%M%S").to_string();
        let mut names = [format!("{stem}.sgf")].into_iter().chain((2..).map(|it| format!("{stem}-{it}.sgf")));
        Name(
            names.find(|name| self.folder.join(name).symlink_metadata().is_err()).expect("numbers never end"),
        )
    }

    /// The same for the same record, so that opening it again brings back what was added to it.
    pub fn name_of_record(&self, record: &str) -> Name {
        Name(format!("record-{:08x}-{}.sgf", crc32fast::hash(record.as_bytes()), record.len()))
    }

    pub fn read(&self, name: &Name) -> Outcome<Records> {
        let bytes = sodan_output::read_within(&self.folder.join(&name.0), MAX_MEBIBYTES);
        Ok(Records::of_bytes(&bytes.map_err(|why| format!("{} cannot be read: {why}.", name.0))?))
    }

    pub fn is_read_only(&self, name: &Name) -> bool {
        self.folder.join(&name.0).metadata().is_ok_and(|it| it.permissions().readonly())
    }

    pub fn write(&self, name: &Name, record: &str) -> Outcome {
        if record.len() >> 20 >= MAX_MEBIBYTES.into() {
            return Err(format!("The game is not saved, since it has grown past {MAX_MEBIBYTES} MiB."));
        }
        let path = self.folder.join(&name.0);
        let written = sodan_output::replace(&path, record.as_bytes());
        written.map_err(|why| format!("The game cannot be saved in {}: {why}.", shown(&path)))
    }

    pub fn remove(&self, name: &Name) {
        // A blank game that stays does no harm.
        let _ = fs::remove_file(self.folder.join(&name.0));
    }

    pub fn list(&self, skip: usize) -> Value {
        let names = self.names();
        let row = |(time, name): &(SystemTime, Name)| {
            let record = self.read(name).ok().and_then(|all| all.entries().first()?.parse().ok());
            let game = record.map(|it| {
                let (size, moves) = (it.game().size().lines(), it.game().moves().len());
                json!({"B": it.player(Color::Black), "W": it.player(Color::White), "size": size, "moves": moves, "result": it.result()})
            });
            json!({"name": name.0, "time": DateTime::<Local>::from(*time).format("%Y-%m-%d %H:%M").to_string(), "game": game})
        };
        let games: Vec<_> = names.iter().skip(skip).take(PAGE).map(row).collect();
        json!({"folder": shown(&self.folder), "games": games, "total": names.len()})
    }
}
