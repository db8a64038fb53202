//! The council plays a game against itself.

use sodan::consult::Played;
use sodan::go::{Game, Size};
use sodan::{Engine, Preset};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut options = sodan::shipped::options(Preset::Strong);
    options.council.budget.work = Some(5.try_into()?);
    let mut engine = Engine::new(options)?;
    engine.new_game(Game::new(Size::new(9)?));
    while engine.game().passes() < 2 && engine.play_best()? != Played::Resign {}
    println!("{}\n{}", engine.game().clone(), engine.score());
    assert!(engine.game().moves().len() > 20);
    Ok(())
}
