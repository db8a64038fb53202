//! Games drawn from a teacher's own policy, which cost nothing beyond their labels.
//!
//! The side that is ahead errs more. That keeps games close, and shows what a search will try. A chance near 0 or
//! 1 teaches little, so some games get a fair komi anew whenever they become lopsided.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sodan_go::{Color, Game, Komi, Move, Rules, Setup, Size};

use crate::labels::{Error, LabelledGame, Teacher};

const RULES: [(Rules, u32); 4] =
    [(Rules::Chinese, 11), (Rules::Japanese, 5), (Rules::Aga, 1), (Rules::TrompTaylor, 3)];
/// The share of games with a handicap.
const HANDICAPS: f64 = 0.1;
/// The share of games that are evened.
const EVENED: f64 = 0.5;
/// The chances of winning at which a game is open, and the chance that it is evened after a move at others.
const OPEN: (RangeInclusive<f32>, f64) = (0.15..=0.85, 0.3);
/// The logit of winning by a lead of as many points as the board has lines.
const LOGIT_PER_LINES: f32 = 3.6;

/// One game, once for each komi that it has had, with the labels that were made under that. Each has all the moves, so that
/// they are known for one game.
pub(crate) fn play(
    teacher: &mut dyn Teacher,
    size: Size,
    moves: usize,
    random: &mut Pcg64,
) -> Result<Vec<LabelledGame>, Error> {
    let mut game = start(teacher, size, random)?;
    let (first_komi, is_evened, lines) = (game.komi(), random.random_bool(EVENED), size.lines() as f32);
    let (mut stretches, mut labels) = (Vec::new(), Vec::new());
    while game.passes() < 2 && game.moves().len() < moves.min(3 * size.area()) {
        let label = teacher.label(&game, random.random_range(0..8))?;
        let label = label.ok_or_else(|| Error::Teacher("refused a position of its own game".into()))?;
        let (fair, is_open) = (fair_komi(&game, label.lead), OPEN.0.contains(&label.win));
        // Who is ahead goes by the first komi, or the leads would drift far from those of real games.
        let lead = game.to_move().sign() * (fair - first_komi.points());
        let chance = match game.komi() == first_komi {
            true => label.win,
            false => 1.0 / (1.0 + libm::expf(-LOGIT_PER_LINES * lead / lines)),
        };
        let played = draw_move(&game, &label.policy, chance, random);
        labels.push((game.moves().len(), label));
        game.play(game.to_move(), played).expect("only legal moves are drawn");
        if is_evened && !is_open && random.random_bool(OPEN.1) {
            stretches.push((game.setup().clone(), std::mem::take(&mut labels)));
            game.set_komi(komi_around(fair, lines / 3.0, random));
        }
    }
    stretches.extend((!labels.is_empty()).then(|| (game.setup().clone(), labels)));
    let whole = |(setup, labels)| LabelledGame { setup, moves: game.moves().to_vec(), labels };
    Ok(stretches.into_iter().map(whole).collect())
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
        let spread = size.lines() as f32 * if random.random_bool(0.2) { 2.5 } else { 0.5 };
        game.set_komi(komi_around(fair_komi(&game, lead), spread, random));
    }
    Ok(game)
}

/// The one at which the mover's `lead` would be 0.
fn fair_komi(game: &Game, lead: f32) -> f32 {
    game.komi().points() + game.to_move().sign() * lead
}

fn komi_around(points: f32, spread: f32, random: &mut Pcg64) -> Komi {
    nearest_komi(points + spread * (random.random::<f32>() - random.random::<f32>()))
}

/// Teachers take only whole and half points, within a range.
pub(crate) fn nearest_komi(points: f32) -> Komi {
    Komi::new((2.0 * points.clamp(-150.0, 150.0)).round() / 2.0).unwrap_or_default()
}

/// The higher the mover's `chance`, the further it strays from the `policy`.
fn draw_move(game: &Game, policy: &[f32], chance: f32, random: &mut Pcg64) -> Move {
    let is_opening = game.moves().len() < game.size().lines() / 2;
    // One move in so many is far off the policy; once it wants to pass, the board is left finished.
    let wild = if policy[game.size().area()] > 0.5 { 0.0 } else { 0.02 + 0.3 * chance.powi(6) };
    let temperature = match () {
        _ if random.random::<f32>() < wild => 3.0,
        _ if is_opening => random.random_range(1.0..4.0),
        _ => 0.6 + 0.7 * chance,
    };
    let moves = game.size().vertices().map(Move::Play).chain([Move::Pass]).zip(policy);
    let legal: Vec<_> = moves.filter(|&(played, _)| game.check(game.to_move(), played).is_ok()).collect();
    legal.choose_weighted(random, |it| it.1.powf(1.0 / temperature)).map_or(Move::Pass, |it| it.0)
}
