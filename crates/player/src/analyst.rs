//! The council as a judge of positions, for callers that play no game.

use std::time::Duration;

use sodan_go::{Color, Game, Move};
use sodan_search::{Line, Outlook};

use crate::analysis::Analysis;
use crate::clock::Allowance;
use crate::ending::Reckoning;
use crate::sitting::{NoVote, Until};
use crate::{Options, OptionsError, Player};

/// However busy the machine is, a search by time goes on until it has this many playouts.
const MIN_PLAYOUTS: u64 = 32;

/// A council whose assessments of different positions can be compared: each starts from empty
/// trees, spends the whole budget of one move, and counts with the true komi.
pub struct Analyst(Player);

/// What the council makes of one position. Values and leads are those of the side to move.
#[derive(Clone, Debug)]
pub struct Assessment {
    analysis: Analysis,
    is_over: bool,
}

/// Why a position has no assessment.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct NoAssessment(NoVote);

impl Analyst {
    /// Seats the members. The parameters `early_stop` and `handicap_komi` are turned off.
    ///
    /// # Errors
    /// As for [`Player::new`].
    pub fn new(mut options: Options) -> Result<Self, OptionsError> {
        for name in ["early_stop", "handicap_komi"] {
            options.settings.set(name, "0").expect("the table has this parameter");
        }
        Player::new(options).map(Self)
    }

    /// Assesses `color`'s move in `game`. Asking again gives an independent assessment.
    ///
    /// # Errors
    /// If the game has no room for another move, or the members fail.
    pub fn assess(&mut self, game: &Game, color: Color) -> Result<Assessment, NoAssessment> {
        let Self(player) = self;
        player.council.new_game();
        let time = Allowance::new(None, &player.options).map(|allowance| allowance.most);
        let will_do = |so_far: &Analysis, elapsed: Duration| {
            time.is_some_and(|time| elapsed >= time) && so_far.outlook().playouts() >= MIN_PLAYOUTS
        };
        let vote = player.sit(player.position(game, color), Until::Spent(None, &will_do), &mut || false);
        let analysis = vote.map_err(NoAssessment)?.analysis;
        let is_over = Reckoning::rough(game, analysis.outlook()).is_over_for(color);
        Ok(Assessment { analysis, is_over })
    }
}

impl Assessment {
    /// The side to move.
    pub fn color(&self) -> Color {
        self.analysis.color
    }

    /// The move that won the vote, or a pass if the playouts find the game over.
    pub fn choice(&self) -> Move {
        if self.is_over { Move::Pass } else { *self.analysis.decision.mv() }
    }

    /// The chance of winning.
    pub fn value(&self) -> f32 {
        self.analysis.value()
    }

    /// The lead in points.
    pub fn lead(&self) -> f32 {
        let searched = self.analysis.line(*self.analysis.decision.mv()).filter(|line| line.visits > 0);
        searched.map_or_else(|| self.outlook().lead(self.color()), |line| line.lead)
    }

    /// Every move that was open to the search: the winner of the vote, then by votes, then by visits.
    pub fn candidates(&self) -> Vec<&Line> {
        self.analysis.candidates()
    }

    /// Each seat's ballot, unless it abstained.
    pub fn ballots(&self) -> impl Iterator<Item = Option<Move>> {
        self.analysis.decision.ballots().iter().map(|ballot| ballot.as_ref().map(|ballot| *ballot.mv()))
    }

    /// Whether the game goes on, and the choice has less than two thirds of the votes.
    pub fn is_split(&self) -> bool {
        !self.is_over && self.analysis.is_split()
    }

    /// Who owns each point, and the number of playouts.
    pub fn outlook(&self) -> &Outlook {
        self.analysis.outlook()
    }
}
