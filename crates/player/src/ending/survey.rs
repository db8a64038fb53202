//! The playouts that judge life and death, kept for as long as the stones stay as they are.

use std::time::Duration;

use sodan_go::{Color, Game, Score};
use sodan_search::Outlook;

use super::MIN_PLAYOUTS;
use crate::Player;

/// A full survey's playouts times the board's points, so that it takes about as long on any board.
const WORK: u64 = 360_000;
const MAX_PLAYOUTS: u64 = 2000;

/// Who owns what, with these stones on the board.
pub(crate) struct Survey {
    stones: Vec<Option<Color>>,
    outlook: Outlook,
}

impl Player {
    /// Who owns what, for counting the game as it stands. Its lead may be from another komi.
    pub(crate) fn survey(&mut self) -> Outlook {
        self.survey_within(None, None)
    }

    /// The playouts' mean score, to the nearest that the komi allows.
    pub(crate) fn estimate(&self) -> Score {
        let komi = self.game.komi().points();
        let outlook = Outlook::survey(&self.game, &self.seating.surveyor, full_playouts(&self.game));
        let lead = (outlook.lead(Color::Black) + komi).round() - komi;
        let winner = if lead < 0.0 { Color::White } else { Color::Black };
        format!("{winner}+{}", lead.abs()).parse().expect("a lead is a finite number")
    }

    /// A [`survey`](Self::survey) in about so many playouts and so much time, but never from too few to go by.
    pub(crate) fn survey_within(&mut self, playouts: Option<u64>, time: Option<Duration>) -> Outlook {
        let stones = stones(&self.game);
        if let Some(known) = self.survey.as_ref().filter(|known| known.stones == stones) {
            return known.outlook.clone();
        }
        let full = full_playouts(&self.game);
        let playouts = playouts.unwrap_or(full).clamp(2 * MIN_PLAYOUTS, full);
        let survey = |playouts| Outlook::survey(&self.game, &self.seating.surveyor, playouts);
        let outlook = time.map_or_else(
            || survey(playouts),
            |time| {
                let began = self.council.now();
                let trial = survey(MIN_PLAYOUTS);
                let cost = (self.council.now() - began).max(Duration::from_micros(1));
                let affordable =
                    (time.saturating_sub(cost).div_duration_f64(cost) * MIN_PLAYOUTS as f64) as u64;
                if affordable < 2 * MIN_PLAYOUTS { trial } else { survey(playouts.min(affordable)) }
            },
        );
        self.survey = Some(Survey { stones, outlook: outlook.clone() });
        outlook
    }
}

fn full_playouts(game: &Game) -> u64 {
    (WORK / game.size().area() as u64).min(MAX_PLAYOUTS)
}

fn stones(game: &Game) -> Vec<Option<Color>> {
    game.size().vertices().map(|vertex| game.stone(vertex)).collect()
}
