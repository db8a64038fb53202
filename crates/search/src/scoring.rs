//! What a finished playout is worth.

use sodan_go::{Color, Rules};

use crate::Position;
use crate::params::Params;
use crate::tree::Reward;

/// Turns a playout's count of area into a reward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scoring {
    /// The lead in area at which the game is drawn.
    pub komi: f32,
    /// The same, as the search is told it.
    pub pretended_komi: f32,
    /// The part of the difference that Black is asked to keep of its handicap.
    pub head_start: f32,
    /// Whether any tree on this position may be told another komi.
    is_pretended: bool,
    pub rules: Rules,
    margin_weight: f32,
    /// The margin that earns half of what margins can.
    margin_scale: f32,
    /// Black's margin about which a point is worth most.
    pub centre: f32,
}

impl Scoring {
    pub fn new(
        Position { game, color, is_true_komi, expected_lead, .. }: &Position,
        params: &Params,
    ) -> Self {
        let komi = game.area_komi(*color);
        // With a handicap every playout ends alike, and no move looks better than another. So Black
        // is asked to keep its head start, less and less of it as the game goes on.
        let progress = game.moves().len() as f32 / (0.55 * game.size().area() as f32);
        let at_first = (params.handicap_komi * game.handicap() as f32 - komi).max(0.0);
        let head_start = if game.handicap() > 0 && !is_true_komi && expected_lead.is_none() {
            (at_first * (1.0 - progress).max(0.0)).round()
        } else {
            0.0
        };
        let pretended_komi = komi + expected_lead.map_or(head_start, f32::round);
        Self {
            komi,
            pretended_komi,
            head_start,
            is_pretended: pretended_komi != komi,
            rules: game.rules(),
            margin_weight: params.margin_weight,
            margin_scale: 1.5 * game.size().lines() as f32,
            centre: 0.0,
        }
    }

    /// The same, with another head start.
    pub fn asking(self, head_start: f32) -> Self {
        Self { pretended_komi: self.pretended_komi - self.head_start + head_start, head_start, ..self }
    }

    /// What is left of the head start where Black leads by so much area. To ask for more would make an even game look
    /// decided.
    pub fn head_start_within(&self, lead: f32) -> f32 {
        self.head_start.min((lead - self.komi).round().max(0.0))
    }

    /// The same, with another centre.
    pub fn about(self, centre: f32) -> Self {
        Self { centre, ..self }
    }

    /// Whether points are still worth enough where Black leads by so much area.
    pub fn is_near(&self, lead: f32) -> bool {
        (lead - self.pretended_komi - self.centre).abs() < self.margin_scale / 2.0
    }

    /// The same with the true komi, if the search may be told another.
    pub fn truthful(self) -> Option<Self> {
        self.is_pretended.then_some(Self { pretended_komi: self.komi, ..self })
    }

    /// `color`'s reward when Black leads by so much area.
    #[inline]
    pub fn reward(&self, lead: i32, color: Color) -> Reward {
        let margin = lead as f32 - self.pretended_komi;
        let margin = if color == Color::Black { margin } else { -margin };
        let win = win_by(margin);
        Reward::new(win + self.margin_weight * (self.by_margin(margin) - win))
    }

    /// From 0 for a rout to 1.
    #[inline]
    pub fn by_margin(&self, margin: f32) -> f32 {
        0.5 + 0.5 * margin / (margin.abs() + self.margin_scale)
    }
}

#[inline]
pub(crate) fn win_by(margin: f32) -> f32 {
    if margin == 0.0 { 0.5 } else { f32::from(margin > 0.0) }
}
