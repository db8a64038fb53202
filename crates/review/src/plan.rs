//! What is to be reviewed, and the council's way through it.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use sodan_go::{Color, Game, Komi};
use sodan_player::{Analyst, Options};
use sodan_records::Record;

use crate::loss::Looks;
use crate::vote::{Standing, Vote};
use crate::{Error, Review};

/// The time of one search where the options give no budget. A move takes one to four searches.
const SEARCH_TIME: Duration = Duration::from_millis(400);

/// Moves by their numbers, written `50-120`, `50-`, `-120` or `50`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MoveRange {
    first: usize,
    last: usize,
}

impl FromStr for MoveRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let number = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
        match (number(first, 1), number(last, usize::MAX)) {
            (Some(first), Some(last)) if (1..=last).contains(&first) && !matches!(text, "" | "-") => {
                Ok(Self { first, last })
            }
            _ => Err(Error::NotARange),
        }
    }
}

/// Which moves to judge, and at what komi. By default: all, at the record's.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Scope {
    /// Only this side's moves.
    pub color: Option<Color>,
    /// Only these moves. The range may end after the game does.
    pub moves: Option<MoveRange>,
    /// The komi, in place of the record's.
    pub komi: Option<Komi>,
}

/// A review that is ready to run.
#[derive(Debug)]
pub struct Plan {
    pub(crate) record: Record,
    /// The record's, with the komi and rules of the review.
    pub(crate) game: Game,
    pub(crate) options: Options,
    pub(crate) color: Option<Color>,
    /// The positions to assess, by the moves that lead to them.
    pub(crate) positions: RangeInclusive<usize>,
    warnings: Vec<String>,
}

impl Plan {
    /// The longest game that is reviewed.
    pub const MAX_MOVES: usize = 2000;

    /// Plans the review of a record. The budget in `options` is that of each search, 0.4 seconds if
    /// they give none, and their rules count only if the record names none.
    ///
    /// # Errors
    /// If the game is too long, or ends before the range of moves starts.
    pub fn new(record: Record, scope: Scope, mut options: Options) -> Result<Self, Error> {
        let mut game = record.game().clone();
        let last = game.moves().len();
        let positions = match scope.moves {
            _ if last > Self::MAX_MOVES => return Err(Error::TooLong(last)),
            Some(MoveRange { first, .. }) if first > last => return Err(Error::PastTheEnd { first, last }),
            Some(range) => range.first - 1..=range.last.min(last),
            None => 0..=last,
        };
        let warnings: Vec<_> = record.warnings().iter().map(ToString::to_string).collect();
        game.set_komi(scope.komi.unwrap_or(game.komi()));
        if options.playouts.is_none() {
            options.move_time.get_or_insert(SEARCH_TIME);
        }
        Ok(Self { record, game, options, color: scope.color, positions, warnings })
    }

    /// The record's damage, and the guesses that were made.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of positions that [`run`](Self::run) goes through.
    pub fn positions(&self) -> usize {
        self.positions.clone().count()
    }

    /// Has the council go through the game. `step` is called after each position.
    ///
    /// # Errors
    /// If the council cannot be seated, or fails.
    pub fn run(self, mut step: impl FnMut()) -> Result<Review, Error> {
        let mut analyst = Analyst::new(self.options.clone())?;
        let moves = self.game.moves();
        let (mut votes, mut looks) = (vec![None::<Vote>; moves.len() + 1], vec![None; moves.len() + 1]);
        for number in self.positions.clone() {
            let game = self.position(number);
            // A record may have two moves of one side in a row.
            let to_move = moves.get(number).map_or(game.to_move(), |&(color, _)| color);
            let mut assess =
                |game: &Game| analyst.assess(game, to_move).map_err(|cause| Error::Search(number, cause));
            let vote = Vote::new(&game, &assess(&game)?);
            let before = number.checked_sub(1).and_then(|before| votes[before].as_ref());
            if let Some(before) = before.filter(|it| self.color.is_none_or(|color| color == it.color)) {
                let standing = |game: &Game| assess(game).map(|assessment| Standing::of(&assessment));
                looks[number] = Some(self.look(&game, before, vote.standing, standing)?);
            }
            votes[number] = Some(vote);
            step();
        }
        Ok(Review::new(self, votes, looks))
    }

    /// Measures the last move of `game`, which led to `standing`, against the choice of the vote
    /// `before` it.
    ///
    /// That vote's own figures will not do: it hardly searched a move that it disliked, and its
    /// choice won partly by luck. So the positions after both moves get equal, fresh searches.
    fn look(
        &self,
        game: &Game,
        before: &Vote,
        standing: Standing,
        mut search: impl FnMut(&Game) -> Result<Standing, Error>,
    ) -> Result<Looks, Error> {
        if game.moves().last() == Some(&(before.color, before.choice)) {
            return Ok(Looks::Agreed);
        }
        let mut instead = self.position(game.moves().len() - 1);
        instead.play(before.color, before.choice).expect("the council adopts only legal moves");
        let first = standing.loss_against(search(&instead)?, before.color);
        if !first.is_suspect() {
            return Ok(Looks::Once(first));
        }
        Ok(Looks::Twice(first, search(game)?.loss_against(search(&instead)?, before.color)))
    }

    /// The game after so many moves.
    pub(crate) fn position(&self, moves: usize) -> Game {
        let mut game = self.game.clone();
        game.truncate(moves);
        game
    }
}
