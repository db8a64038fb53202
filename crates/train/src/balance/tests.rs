//! What balancing does to the playouts.

use sodan_go::fast::Board;
use sodan_go::{Color, Game, Move, Size};
use sodan_knowledge::moves::Level;
use sodan_knowledge::{MemberWeights, Replies, Reply, Tactic};
use sodan_search::Rehearsal;

use super::{Balancing, Pass};
use crate::example::Example;
use crate::tests::{corpus, planted};
use crate::{FeatureSet, Options, Plan};

const GAMES: usize = 800;

/// Whole games on 9x9 between two players of this policy.
fn play(weights: &MemberWeights, games: usize) -> Vec<Example> {
    let (policy, size) = (Rehearsal::new(weights), Size::new(9).unwrap());
    let game = |seed| {
        let mut game = Game::new(size);
        policy.play_out(&mut Board::new(size), seed, |board, played, _| {
            if game.to_move() != board.to_move() {
                game.replay(game.to_move(), Move::Pass).unwrap();
            }
            game.replay(board.to_move(), Move::Play(played.vertex())).unwrap();
        });
        Example::new(&game)
    };
    (0..).filter_map(game).take(games).collect()
}

/// The weights after one pass alone.
fn after(pass: Pass, start: &MemberWeights, games: &[Example]) -> MemberWeights {
    let corpus = corpus(games);
    let options = Options { features: FeatureSet::Full, members: 1, ..Options::default() };
    let (plan, mut balancing) =
        (Plan::new(&corpus, options).unwrap(), Balancing { pass, ..Balancing::default() });
    while balancing.done < plan.balancing_games().len() {
        assert!(balancing.advance(&plan, |_| start.clone()).unwrap());
    }
    balancing.finish(std::slice::from_ref(start)).remove(0)
}

/// The share of the points whose owner at the game's end a playout of each tenth position gets wrong.
fn error(weights: &MemberWeights, games: &[Example]) -> f64 {
    let (policy, mut wrong, mut all) = (Rehearsal::new(weights), 0, 0);
    let owners = |mut board: Board<_>, seed| {
        policy.play_out(&mut board, seed, |_, _, _| {});
        board.points().map(|point| board.code(point).belongs_to(Color::Black)).collect::<Vec<_>>()
    };
    for game in games {
        let mut boards = Vec::new();
        game.for_each_position(|board, _, _| boards.push(board.clone()));
        let truth = owners(boards.pop().unwrap(), 0);
        for (seed, board) in (game.fingerprint >> 8..).zip(boards).step_by(10) {
            wrong += owners(board, seed).iter().zip(&truth).filter(|(found, truth)| found != truth).count();
            all += truth.len();
        }
    }
    wrong as f64 / all as f64
}

#[test]
fn the_first_pass_finds_planted_replies() {
    let start = planted(6).with_tactics(|_| 2.0, |_| 1.0).unwrap();
    let replies = Replies::from_fn(|reply| Level::nearest([0.4, 2.5][reply.index() % 2]));
    let games = play(&start.clone().with_replies(replies.clone()), GAMES);
    let found = after(Pass::Imitation, &start, &games);
    let (mut agreeing, mut all) = (0, 0);
    for game in &games[..50] {
        game.for_each_position(|board, color, _| {
            for reply in board.points().filter_map(|point| Reply::of(board, color, point)) {
                agreeing +=
                    usize::from((found.replies().weight(reply) > 1.0) == (replies.weight(reply) > 1.0));
                all += 1;
            }
        });
    }
    assert!(agreeing * 10 > all * 9, "{agreeing} of {all}");
}

#[test]
fn the_second_pass_alone_learns_to_foresee_owners() {
    let mut games = play(&planted(7).with_tactics(|_| 100.0, |_| 1.0).unwrap(), GAMES + 600);
    let (fresh, start) = (games.split_off(GAMES), planted(7).with_tactics(|_| 2.0, |_| 1.0).unwrap());
    let found = after(Pass::Foresight, &start, &games);
    // The players answer threats, so their stones last longer than the first playouts foresee.
    let escape = found.tactic(Tactic::EscapeChain).unwrap();
    let (before, after) = (error(&start, &fresh), error(&found, &fresh));
    assert!(escape > 2.4 && after < before, "{escape}; {after} against {before}");
}
