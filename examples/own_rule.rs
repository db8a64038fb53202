//! A member that mirrors the opponent, and a rule that follows it unless the others object.

use sodan::consult::{
    Candidate, Decision, Opinion, Panel, Request, RequestId, Rule, RuleName, Ruling, Seating, Sitting,
};
use sodan::go::{Color, Move, Vertex};
use sodan::{Engine, Go, Preset};

struct Mirror;

impl Panel<Go> for Mirror {
    fn seats(&self) -> Vec<String> {
        vec!["mirror".into()]
    }

    fn start(&mut self, request: Request<Go>) {
        let game = &request.position.game;
        let (last, edge) = (game.moves().last().and_then(|(_, it)| it.vertex()), game.size().lines() - 1);
        let image = last.and_then(|it| Vertex::new(edge - it.column(), edge - it.row())).map(Move::Play);
        let legal = image.filter(|&it| request.position.admits(it));
        request.reporter.finish([legal.map(|it| Opinion::new(Candidate::new(it)))]);
    }

    fn stop(&mut self, _: RequestId) {}
}

struct LastUnlessLosing;

impl Rule<Move> for LastUnlessLosing {
    fn name(&self) -> String {
        "last-unless-losing".into()
    }

    fn weigh(&self, sitting: &Sitting<'_, Move>) -> Option<Ruling<Move>> {
        let majority = RuleName::Majority.rule().weigh(sitting)?;
        let is_losing =
            sitting.opinions.iter().flatten().flat_map(|it| it.choice().value()).all(|it| it.get() < 0.1);
        let Some(last) = sitting.opinions.last()?.as_ref().filter(|_| !is_losing) else {
            return Some(majority);
        };
        Some(Ruling::decided(Decision::new(*last.choice().mv(), majority.decision.ballots().to_vec())))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut options = sodan::shipped::options(Preset::Strong);
    options.council.budget.work = Some(5.try_into()?);
    let mut engine = Engine::with(options, Seating::default().panel(Mirror).rule(LastUnlessLosing))?;
    engine.play(Color::Black, "C7".parse()?)?;
    engine.play_best()?;
    assert_eq!(engine.minutes()[0].adopted().to_string(), "R13");
    Ok(())
}
