//! What a net's outputs mean, and the way back from a loss to them.
//!
//! A point has a move logit and an ownership. The lead in area is the sum of the ownerships and a
//! correction. The logit of winning is `T asinh(sharpness * (lead - komi + tilt) / T)`: near zero it
//! is linear in the margin, and its tails are heavier than the logistic's, as those of real games are.
//! The komi is rounded as a [`Threshold`] says, as far as the net expects the usual parity of the final lead.

use sodan_go::Size;

use crate::judge::Threshold;

type Row = [f32; 16];

// A point's outputs.
const MOVE: usize = 0;
const OWNER: usize = 1;
// The board's.
const PASS: usize = 0;
const CORRECTION: usize = 1;
const TILT: usize = 2;
const SHARPNESS: usize = 3;
const PARITY: usize = 4;

const TAIL: f32 = 3.0;
/// Where its output is 0, a net expects the usual parity in nine games of ten.
const USUAL_PARITY: f32 = 1.1;

/// A judge's view of one position, from the side of the player to move. Points go by their
/// [place](sodan_go::Symmetry::place).
#[derive(Clone, Copy, Debug)]
pub struct Verdict<'a> {
    points: &'a [Row],
    board: &'a Row,
    /// The points that a unit of the correction or the tilt stands for.
    unit: f32,
    lead: f32,
}

/// A [`Verdict`] that outlives its workspace, in an eighth of the room.
#[derive(Clone, Debug)]
pub struct Kept {
    points: Box<[[f32; 2]]>,
    board: Row,
}

impl Kept {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.points)
    }

    /// Shows the verdict again.
    pub fn read<R>(&self, size: Size, reader: impl FnOnce(&Verdict<'_>) -> R) -> R {
        let row = |&[logit, owner]: &[f32; 2]| {
            let mut row = Row::default();
            (row[MOVE], row[OWNER]) = (logit, owner);
            row
        };
        reader(&Verdict::new((&self.points.iter().map(row).collect::<Vec<_>>(), &self.board), size))
    }
}

/// The slopes of a loss at a [`Verdict`]'s figures.
#[derive(Clone, Debug, Default)]
pub struct Slopes {
    /// At the logit of winning.
    pub win: f32,
    /// At the lead.
    pub lead: f32,
    /// At each point's move logit, and last at that of a pass.
    pub moves: Vec<f32>,
    /// At the inverse hyperbolic tangent of each point's ownership.
    pub owners: Vec<f32>,
}

impl<'a> Verdict<'a> {
    /// Reads the outputs for one board.
    pub fn new((points, board): (&'a [Row], &'a Row), size: Size) -> Self {
        let unit = size.lines() as f32 / 3.0;
        let mut verdict = Self { points, board, unit, lead: unit * board[CORRECTION] };
        verdict.lead += (0..points.len()).map(|place| verdict.ownership(place)).sum::<f32>();
        verdict
    }

    /// A copy for later.
    pub fn keep(&self) -> Kept {
        Kept { points: self.points.iter().map(|it| [it[MOVE], it[OWNER]]).collect(), board: *self.board }
    }

    /// The logit of a move, or of a pass.
    #[inline]
    pub fn move_logit(&self, place: Option<usize>) -> f32 {
        place.map_or(self.board[PASS], |place| self.points[place][MOVE])
    }

    /// From 1 if the point will be the mover's to -1 if it will be the opponent's.
    #[inline]
    pub fn ownership(&self, place: usize) -> f32 {
        1.0 - 2.0 / (1.0 + libm::expf(2.0 * self.points[place][OWNER]))
    }

    /// The lead in area, before komi.
    pub fn lead(&self) -> f32 {
        self.lead
    }

    /// The chance of winning.
    pub fn win(&self, threshold: Threshold) -> f32 {
        1.0 / (1.0 + libm::expf(-TAIL * libm::asinhf(self.sharpness() * self.margin(threshold) / TAIL)))
    }

    /// Writes the slopes at the net's outputs.
    pub fn trace(&self, threshold: Threshold, slopes: &Slopes, (points, board): (&mut [Row], &mut Row)) {
        let linear = self.sharpness() * self.margin(threshold);
        let at_linear = slopes.win / libm::hypotf(1.0, linear / TAIL);
        let at_margin = at_linear * self.sharpness();
        board[PASS] = slopes.moves[points.len()];
        board[CORRECTION] = self.unit * (at_margin + slopes.lead);
        board[TILT] = self.unit * at_margin;
        board[PARITY] = -at_margin * threshold.rounding() * (1.0 - self.parity().powi(2));
        board[SHARPNESS] = at_linear * linear / libm::hypotf(1.0, self.board[SHARPNESS]);
        for (place, point) in points.iter_mut().enumerate() {
            point[MOVE] = slopes.moves[place];
            point[OWNER] =
                slopes.owners[place] + (at_margin + slopes.lead) * (1.0 - self.ownership(place).powi(2));
        }
    }

    fn margin(&self, threshold: Threshold) -> f32 {
        self.lead - threshold.lead() - self.parity() * threshold.rounding() + self.unit * self.board[TILT]
    }

    /// From 1 if all points will be shared to -1 if an odd number will be left in a seki.
    fn parity(&self) -> f32 {
        libm::tanhf(USUAL_PARITY + self.board[PARITY])
    }

    /// `exp(asinh x)`: positive, and never so steep that a step of training could blow it up.
    fn sharpness(&self) -> f32 {
        libm::expf(libm::asinhf(self.board[SHARPNESS])) / self.unit
    }
}
