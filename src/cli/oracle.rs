//! An outside engine that values the positions of a report.

use std::time::Duration;

use sodan_arena::Position;
use sodan_consult::{Analysis, Budget, Job, Manner, OutsideSeat, Seating};
use sodan_search::Preset;

use crate::shipped;

/// For a position, unless the engine's own settings stop it sooner.
const TIME: Duration = Duration::from_millis(1500);

/// It is started for each kind of game when that first comes up.
pub struct Oracle {
    seats: Vec<OutsideSeat>,
    go: Option<sodan_engine::Engine>,
    shogi: Option<sodan_shogi::Engine>,
}

impl Oracle {
    pub fn new(seat: OutsideSeat) -> Self {
        Self { seats: vec![seat], go: None, shogi: None }
    }

    /// The chance of the side to move.
    pub fn value(&mut self, position: Position) -> anyhow::Result<f64> {
        let budget = Budget { work: None, time: Some(TIME) };
        match position {
            Position::Go(game) => {
                let engine = match &mut self.go {
                    Some(engine) => engine,
                    None => {
                        let (usual, seats) = (shipped::options(Preset::Playouts), self.seats.clone());
                        self.go.insert(sodan_engine::Engine::new(sodan_engine::Options {
                            members: 0,
                            seats,
                            ..usual
                        })?)
                    }
                };
                let job = Job {
                    manner: Manner::Comparable,
                    ..Job::new(sodan_engine::Position::from(&*game), budget)
                };
                told(&engine.analyze(job, &mut ())?)
            }
            Position::Shogi(game) if game.legal_moves().is_empty() => Ok(0.0),
            Position::Shogi(game) => {
                let engine = match &mut self.shogi {
                    Some(engine) => engine,
                    None => {
                        let seating =
                            sodan_usi::seat_engines(Seating::default(), &self.seats, game.variant())?;
                        self.shogi
                            .insert(sodan_shogi::Engine::with(sodan_shogi::Options::default(), seating)?)
                    }
                };
                told(&engine.analyze(Job::new(*game, budget), &mut ())?)
            }
        }
    }
}

fn told<M>(analysis: &Analysis<M>) -> anyhow::Result<f64> {
    let value = analysis.members.iter().find_map(|it| it.opinion.as_ref()?.choice().value());
    value.map(|it| it.get().into()).ok_or_else(|| anyhow::anyhow!("it tells no win rate or score"))
}
