//! A person's game against the council: its terms, where it stands, and how it ends.

use serde::{Deserialize, Serialize};
use sodan_engine::{Level, Position};
use sodan_go::{Color, Game, Tally, Vertex};

use crate::protocol::Text;
use crate::timer::{Timer, Times};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Terms {
    /// The person's.
    pub color: Text<Color>,
    /// The opponent's. A council that advises the person is at full strength.
    pub level: Text<Level>,
    pub format: Format,
    pub times: Option<Times>,
}

/// How the person's moves are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Format {
    Alone,
    /// Among the members' proposals.
    ThreeHirn,
    /// By a vote, in which the person's ballot has this weight.
    Seat(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Phase {
    Yours,
    Theirs,
    Counting,
    Paused,
    Over,
}

/// The stones that are dead, and those in seki.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Count {
    pub dead: Vec<Text<Vertex>>,
    pub seki: Vec<Text<Vertex>>,
}

impl Count {
    pub fn tally(&self, game: &Game) -> Tally {
        let [dead, seki] = [&self.dead, &self.seki].map(|all| all.iter().map(|it| it.0).collect::<Vec<_>>());
        game.count(&dead, &seki)
    }

    /// Turns the chain on `vertex` from living to dead, or back. Its seki is then no seki.
    pub fn toggle(&mut self, game: &Game, vertex: Vertex) {
        let board = game.board();
        let Some(point) = board.point(vertex).filter(|&it| board.stone(it).is_some()) else { return };
        let chain: Vec<_> = board.stones(board.chain(point)).map(|it| Text(it.vertex())).collect();
        let was_dead = self.dead.contains(&Text(vertex));
        self.dead.retain(|it| !chain.contains(it));
        if !was_dead {
            let liberties =
                |stone: Vertex| game.size().neighbours(stone).filter(|&it| game.stone(it).is_none());
            let shared: Vec<_> = chain.iter().flat_map(|it| liberties(it.0)).collect();
            let chain_of = |stone: &Text<Vertex>| board.point(stone.0).map(|it| board.chain(it));
            let freed: Vec<_> = self
                .seki
                .iter()
                .filter(|it| liberties(it.0).any(|it| shared.contains(&it)))
                .map(chain_of)
                .collect();
            self.seki.retain(|it| !freed.contains(&chain_of(it)));
            self.dead.extend(chain);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Contest {
    pub terms: Terms,
    pub timer: Option<Timer>,
    /// While it is, the record can be studied.
    pub is_paused: bool,
    /// Passes among so many first moves no longer end the game.
    pub played_on: usize,
    pub count: Option<Count>,
    /// As SGF has it.
    pub result: Option<String>,
}

impl Contest {
    pub fn new(terms: Terms) -> Self {
        Self {
            terms,
            timer: terms.times.map(Timer::new),
            is_paused: false,
            played_on: 0,
            count: None,
            result: None,
        }
    }

    /// `tip` is the position that the game has reached.
    pub fn phase(&self, tip: &Position) -> Phase {
        match () {
            _ if self.result.is_some() => Phase::Over,
            _ if self.is_paused => Phase::Paused,
            _ if tip.game.passes() >= 2 && tip.game.moves().len() - 2 >= self.played_on => Phase::Counting,
            _ if tip.color == self.terms.color.0 => Phase::Yours,
            _ => Phase::Theirs,
        }
    }

    pub fn is_under_way(&self) -> bool {
        !self.is_paused && self.result.is_none()
    }

    /// What the record calls a side.
    pub fn name(&self, color: Color) -> String {
        match self.terms.format {
            _ if color != self.terms.color.0 => format!("Sodan, level {}", self.terms.level.0),
            Format::Alone => "You".into(),
            Format::ThreeHirn | Format::Seat(_) => "You and the council".into(),
        }
    }
}
