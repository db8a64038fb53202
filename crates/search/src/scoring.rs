//! What a finished playout is worth.

use sodan_go::{Color, Game};

use crate::Position;
use crate::params::Params;
use crate::tree::Reward;

/// Turns a playout's count of area into a reward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scoring {
    /// The lead in area at which the game is drawn.
    pub komi: f32,
    /// The same, as the search is told it.
    pretended_komi: f32,
    margin_weight: f32,
    /// The margin that earns half of what margins can.
    margin_scale: f32,
}

impl Scoring {
    pub fn new(Position { game, color, is_true_komi, .. }: &Position, params: &Params) -> Self {
        let komi = area_komi(game, *color);
        // With a handicap every playout ends alike, and no move looks better than another. So Black
        // is asked to keep its head start, less and less of it as the game goes on.
        let progress = game.moves().len() as f32 / (0.55 * game.size().area() as f32);
        let head_start = (params.handicap_komi * game.handicap() as f32 - komi).max(0.0);
        let extra = if game.handicap() > 0 && !is_true_komi {
            (head_start * (1.0 - progress).max(0.0)).round()
        } else {
            0.0
        };
        Self {
            komi,
            pretended_komi: komi + extra,
            margin_weight: params.margin_weight,
            margin_scale: 1.5 * game.size().lines() as f32,
        }
    }

    /// The same with the true komi, if the search is told another.
    pub fn truthful(self) -> Option<Self> {
        (self.pretended_komi != self.komi).then_some(Self { pretended_komi: self.komi, ..self })
    }

    /// `color`'s reward when Black leads by so much area.
    #[inline]
    pub fn reward(&self, lead: i32, color: Color) -> Reward {
        let margin = lead as f32 - self.pretended_komi;
        let margin = if color == Color::Black { margin } else { -margin };
        let win = if margin == 0.0 { 0.5 } else { f32::from(margin > 0.0) };
        let by_margin = 0.5 + 0.5 * margin / (margin.abs() + self.margin_scale);
        Reward::new(win + self.margin_weight * (by_margin - win))
    }
}

/// Playouts count area. Territory differs from it by the stones that each side has put down, and
/// whoever is to move gets the last of the remaining ones half of the time.
pub(crate) fn area_komi(game: &Game, to_move: Color) -> f32 {
    if !game.rules().counts_territory() {
        return game.komi_and_compensation();
    }
    let put_down = |color| (game.board().stone_count(color) + game.prisoners(!color)) as f32;
    let last_stone = if to_move == Color::Black { 0.5 } else { -0.5 };
    game.komi_and_compensation() + put_down(Color::Black) - put_down(Color::White) + last_stone
}
