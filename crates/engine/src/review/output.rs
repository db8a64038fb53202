//! Where reviews go: one file for all the games, or a folder with files for each.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf, is_separator};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sodan_go::Color;
use sodan_output::{Kind, Output, Written};
use sodan_records::GameTree;

use crate::Engine;
use crate::review::error::Error;
use crate::review::examine::Findings;
use crate::review::ledger::{self, Ledger};
use crate::review::plan::Plan;
use crate::review::verdicts::Review;
use crate::review::{page, seal, sgf, summary};

const PAGE: Kind = Kind::new("review", page::is_ours);
const RECORD: Kind = Kind::new("unedited review", seal::is_intact).judged_by_mebibytes(1024);
/// In a folder: the page on all its games, and what lets a later run skip them.
const SUMMARY: &str = "summary";
const PROGRESS: &str = ".sodan-review";

/// An output as the user names it.
#[derive(Clone, Debug)]
pub enum Destination {
    /// One page for all games.
    Page(PathBuf),
    /// One SGF file for all games.
    Record(PathBuf),
    /// A page and a record for each game.
    Folder(PathBuf),
}

impl Destination {
    /// Goes by the extension. A path with none, or with a `/` at its end, is a folder.
    ///
    /// # Errors
    /// If the path is of none of these kinds.
    pub fn new(path: PathBuf) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            _ if path.to_string_lossy().ends_with(is_separator) => Ok(Self::Folder(path)),
            Some("html" | "htm") => Ok(Self::Page(path)),
            Some("sgf") => Ok(Self::Record(path)),
            _ if path.is_dir() => Ok(Self::Folder(path)),
            Some("") if !path.exists() => Ok(Self::Folder(path)),
            _ => Err(Error::UnknownFormat(path)),
        }
    }
}

/// The outputs of one run, and the reviews that wait to be written to them.
#[derive(Debug, Default)]
pub struct Outputs {
    inputs: Vec<PathBuf>,
    pages: Vec<Output>,
    records: Vec<Output>,
    folders: Vec<PathBuf>,
    /// The name in a folder of each game, in the order of the plans.
    stems: Vec<String>,
    reviews: Vec<Review>,
    trees: Vec<GameTree>,
    /// Whom a summary is about, if not whoever played most.
    player: Option<String>,
    summaries: Vec<Output>,
    ledger: Option<Ledger>,
}

impl Outputs {
    /// Makes sure that the reviews of `plans`, which come from the files `inputs`, can be written.
    ///
    /// # Errors
    /// If an output is an input, is anything but an unedited review, or cannot be written; or if the
    /// `player` of the summary is in no game.
    pub fn claim(
        destinations: &[Destination],
        plans: &[&Plan],
        inputs: Vec<PathBuf>,
        player: Option<String>,
    ) -> Result<Self, Error> {
        let names = || plans.iter().flat_map(|it| Color::ALL.map(|color| it.record.player(color))).flatten();
        if let Some(asked) =
            player.as_ref().filter(|asked| !names().any(|it| summary::is_same_name(it, asked)))
        {
            return Err(Error::NoSuchPlayer(sodan_output::one_line(asked)));
        }
        let mut outputs = Self { inputs, player, stems: stems(plans), ..Self::default() };
        for destination in destinations {
            match destination {
                Destination::Page(path) => outputs.pages.push(Output::claim(path, PAGE, &outputs.inputs)?),
                Destination::Record(path) => {
                    outputs.records.push(Output::claim(path, RECORD, &outputs.inputs)?)
                }
                Destination::Folder(path) => outputs.folders.push(path.clone()),
            }
        }
        for folder in &outputs.folders {
            fs::create_dir_all(folder).map_err(|cause| Error::Folder(folder.clone(), cause))?;
            if plans.len() > 1 {
                let path = folder.join(SUMMARY).with_extension("html");
                outputs.summaries.push(Output::claim(&path, PAGE, &outputs.inputs)?);
            }
        }
        // Each is claimed again in its turn, since so many claims would use up the open files.
        outputs.stems.iter().try_for_each(|stem| outputs.claim_in_folders(stem).map(drop))?;
        Ok(outputs)
    }

    /// Takes up what an earlier run into the same outputs has found on `plans` with the same options.
    ///
    /// # Errors
    /// If the file of that progress cannot be written.
    pub fn resume(&mut self, plans: &[&Plan], engine: &Engine) -> Result<(), Error> {
        let files = self.pages.iter().chain(&self.records).map(Output::path);
        let beside =
            files.filter(|it| !sodan_output::is_stream(it)).map(|it| it.with_added_extension("resume"));
        let path =
            self.folders.iter().map(|it| it.join(PROGRESS)).chain(beside.filter(|_| plans.len() > 1)).next();
        let keys: Vec<_> = plans.iter().map(|plan| ledger::key(plan, engine)).collect();
        self.ledger = path.map(|path| Ledger::open(&path, &keys, &self.inputs)).transpose()?;
        Ok(())
    }

    /// Has the council go through the next plan's game, unless it has before, and writes the review to the
    /// folders at once. `advance` is told of the plan's [effort](Plan::effort) as it is spent.
    ///
    /// # Errors
    /// If the members fail, or a file cannot be written.
    ///
    /// # Panics
    /// If every plan has had its review.
    pub fn add(
        &mut self,
        plan: Plan,
        engine: &mut Engine,
        advance: &mut dyn FnMut(u64),
    ) -> Result<(&Review, Vec<Written>), Error> {
        let (claims, key) =
            (self.claim_in_folders(&self.stems[self.reviews.len()])?, ledger::key(&plan, engine));
        let findings = match self.ledger.as_ref().and_then(|it| it.find(key)) {
            Some(known) => {
                log::info!("{} has been reviewed before", plan.name());
                advance(plan.effort());
                known
            }
            None => Findings::of(&plan, engine, advance)
                .inspect(|new| self.ledger.iter().for_each(|it| it.enter(key, new)))?,
        };
        let (review, mut written) = (Review::new(plan, engine, findings), Vec::new());
        let tree = sgf::annotated(&review);
        for (page, record) in claims {
            written.push(page.write(page::render(std::slice::from_ref(&review), None).as_bytes())?);
            written.push(record.write(seal::sealed(vec![tree.clone()]).as_bytes())?);
        }
        self.trees.push(tree);
        Ok((self.reviews.push_mut(review), written))
    }

    /// Takes a record that gets no review, so that its collection is written whole.
    pub fn pass_on(&mut self, tree: GameTree) {
        self.trees.push(tree);
    }

    /// Writes the files for all games. One that fails is no reason to lose the others.
    pub fn finish(self) -> Vec<Result<Written, Error>> {
        let (reviews, player) = (&self.reviews, self.player.as_deref());
        let link = |game: usize| format!("{}.html", utf8_percent_encode(&self.stems[game], NON_ALPHANUMERIC));
        let pages = self.pages.into_iter().map(|it| it.write(page::render(reviews, player).as_bytes()));
        let summaries =
            self.summaries.into_iter().map(|it| it.write(summary::page(reviews, player, &link).as_bytes()));
        let records =
            self.records.into_iter().map(|it| it.write(seal::sealed(self.trees.clone()).as_bytes()));
        let written: Vec<_> = pages.chain(summaries).chain(records).map(|written| Ok(written?)).collect();
        // A folder keeps it, so that games can be added.
        if let Some(ledger) =
            self.ledger.filter(|_| self.folders.is_empty() && written.iter().all(Result::is_ok))
        {
            ledger.discard();
        }
        written
    }

    fn claim_in_folders(&self, stem: &str) -> Result<Vec<(Output, Output)>, Error> {
        let claim = |folder: &Path, extension, kind| {
            Output::claim(&folder.join(format!("{stem}.{extension}")), kind, &self.inputs)
        };
        self.folders.iter().map(|it| Ok((claim(it, "html", PAGE)?, claim(it, "sgf", RECORD)?))).collect()
    }
}

/// File names after the records' own, which differ even where letter case does not count.
fn stems(plans: &[&Plan]) -> Vec<String> {
    const MOST_BYTES: usize = 150;
    let mut taken = HashSet::<_>::from_iter((plans.len() > 1).then(|| SUMMARY.to_owned()));
    let stem = |plan: &Plan| {
        // An archive may call its members anything.
        let file = sodan_output::one_line(plan.name().rsplit(['/', '\\']).next().unwrap_or_default());
        let file = file.replace([':', '*', '?', '"', '<', '>', '|'], "_");
        let stem = file.rsplit_once('.').map_or(&*file, |(stem, _)| stem).trim_start_matches(['.', '-', ' ']);
        let stem = if stem.is_empty() { "game" } else { &stem[..stem.floor_char_boundary(MOST_BYTES)] };
        let mut names = [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        names.find(|name| taken.insert(name.to_lowercase())).expect("numbers never end")
    };
    plans.iter().copied().map(stem).collect()
}
