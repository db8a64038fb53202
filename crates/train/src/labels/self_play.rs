//! Games drawn from a teacher's own policy, which cost nothing beyond their labels.
//!
//! The side that is ahead errs more. That keeps games close, and shows what a search will try.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sodan_go::{Color, Game, Komi, Move, Rules, Setup, Size};

use crate::labels::{Error, Label, LabelledGame, Teacher};

const RULES: [(Rules, u32); 4] =
    [(Rules::Chinese, 11), (Rules::Japanese, 5), (Rules::Aga, 1), (Rules::TrompTaylor, 3)];
/// The share of games with a handicap.
const HANDICAPS: f64 = 0.1;

pub(crate) fn play(
    teacher: &mut dyn Teacher,
    size: Size,
    moves: usize,
    random: &mut Pcg64,
) -> Result<LabelledGame, Error> {
    let mut game = start(teacher, size, random)?;
    let mut labels = Vec::new();
    while game.passes() < 2 && game.moves().len() < moves.min(3 * size.area()) {
        let label = teacher.label(&game, random.random_range(0..8))?;
        let label = label.ok_or_else(|| Error::Teacher("refused a position of its own game".into()))?;
        let played = draw_move(&game, &label, random);
        labels.push((game.moves().len(), label));
        game.play(game.to_move(), played).expect("only legal moves are drawn");
    }
    Ok(LabelledGame { setup: game.setup().clone(), moves: game.moves().to_vec(), labels })
}

/// Half of the even games have the usual komi. The others have one around what the teacher finds fair.
fn start(teacher: &mut dyn Teacher, size: Size, random: &mut Pcg64) -> Result<Game, Error> {
    let mut setup = Setup::new(size);
    setup.rules = RULES.choose_weighted(random, |it| it.1).expect("the weights are positive").0;
    setup.komi = nearest_komi(if setup.rules.counts_territory() { 6.5 } else { 7.5 });
    let most = size.max_fixed_handicap().min(size.lines() / 2);
    let has_handicap = most >= 2 && random.random_bool(HANDICAPS);
    if has_handicap {
        setup.stones[Color::Black] = size.fixed_handicap(random.random_range(2..=most)).unwrap_or_default();
        (setup.to_move, setup.komi) = (Color::White, nearest_komi(0.5));
    }
    let mut game = Game::from_setup(setup).expect("handicap stones are a position");
    if random.random_bool(0.5) {
        let lead = teacher.label(&game, 0)?.map_or(0.0, |label| label.lead);
        let fair = game.komi().points() + if game.to_move() == Color::Black { lead } else { -lead };
        let spread = size.lines() as f32 * if random.random_bool(0.2) { 2.5 } else { 0.5 };
        game.set_komi(nearest_komi(fair + spread * (random.random::<f32>() - random.random::<f32>())));
    }
    Ok(game)
}

/// Teachers take only whole and half points, within a range.
pub(crate) fn nearest_komi(points: f32) -> Komi {
    Komi::new((2.0 * points.clamp(-150.0, 150.0)).round() / 2.0).unwrap_or_default()
}

fn draw_move(game: &Game, label: &Label, random: &mut Pcg64) -> Move {
    let is_opening = game.moves().len() < game.size().lines() / 2;
    // One move in so many is far off the policy; once it wants to pass, the board is left finished.
    let wild = if label.policy[game.size().area()] > 0.5 { 0.0 } else { 0.02 + 0.3 * label.win.powi(6) };
    let temperature = match () {
        _ if random.random::<f32>() < wild => 3.0,
        _ if is_opening => random.random_range(1.0..4.0),
        _ => 0.6 + 0.7 * label.win,
    };
    let moves = game.size().vertices().map(Move::Play).chain([Move::Pass]).zip(&label.policy);
    let legal: Vec<_> = moves.filter(|&(played, _)| game.check(game.to_move(), played).is_ok()).collect();
    legal.choose_weighted(random, |it| it.1.powf(1.0 / temperature)).map_or(Move::Pass, |it| it.0)
}
