//! A file of minutes, read as the votes that stand.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::path::PathBuf;

use sodan_consult::{Minute, MinutesReader};

/// The most councils that one file is told apart into.
pub(super) const MAX_COUNCILS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Source {
    pub path: PathBuf,
    pub scope: Scope,
}

/// Whose votes are meant.
#[derive(Clone, Debug)]
pub(super) enum Scope {
    /// All, which are one side's in a game of a match.
    Game { seed: u64, number: u64, moves: String },
    /// Those of the council whose seats have these names, since engines may share a file.
    Council(Vec<String>),
    /// All, under the file's own numbers.
    File,
}

fn seats(minute: &Minute<String>) -> impl Iterator<Item = &String> {
    minute.members().iter().map(|member| &member.name)
}

impl Source {
    /// One for each council in a file, or for the whole if it has none. It stops at one more than [`MAX_COUNCILS`].
    pub fn councils(path: PathBuf) -> Vec<Self> {
        let (whole, mut councils) = (Self { path, scope: Scope::File }, Vec::<Vec<String>>::new());
        for (_, minute) in whole.lines().flatten() {
            if councils.len() <= MAX_COUNCILS && !councils.iter().any(|it| seats(&minute).eq(it)) {
                councils.push(seats(&minute).cloned().collect());
            }
        }
        if councils.len() < 2 {
            return vec![whole];
        }
        councils.into_iter().map(|seats| Self { scope: Scope::Council(seats), ..whole.clone() }).collect()
    }

    /// In a match, the number of its game.
    pub fn game(&self) -> Option<u64> {
        if let Scope::Game { number, .. } = self.scope { Some(number) } else { None }
    }

    /// The votes that no later line replaces, each with the number of its game; and the cause of each damage.
    pub fn minutes(&self) -> impl Iterator<Item = Result<(u64, Minute<String>), String>> {
        let (mut games, mut replaced) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
        for (line, (game, minute)) in self.lines().enumerate().filter_map(|it| Some((it.0, it.1.ok()?))) {
            let standing = games.entry(game).or_default();
            let kept = standing.partition_point(|&(number, _)| number < minute.move_number());
            replaced.extend(standing.drain(kept..).map(|(_, line)| line));
            standing.push((minute.move_number(), line));
        }
        self.lines().enumerate().filter(move |(line, _)| !replaced.contains(line)).map(|(_, minute)| minute)
    }

    fn lines(&self) -> impl Iterator<Item = Result<(u64, Minute<String>), String>> {
        let file = File::open(&self.path).map_err(|error| error.to_string());
        let failure = file.as_ref().err().cloned().map(Err);
        let entries = file.into_iter().flat_map(MinutesReader::new).map(|entry| match entry {
            Ok(entry) => Ok((self.game().unwrap_or(entry.game_number()), entry.minute().clone())),
            Err(error) => Err(error.to_string()),
        });
        entries.chain(failure).filter(|entry| match (&self.scope, entry) {
            (Scope::Council(names), Ok((_, minute))) => seats(minute).eq(names),
            _ => true,
        })
    }
}
