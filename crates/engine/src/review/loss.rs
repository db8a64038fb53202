//! What a move cost against the council's choice, and whether that stands out from the noise.

/// The points and the chance of winning that a move gave up. Noise can make either negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Loss {
    pub points: f32,
    pub chance: f32,
}

/// How bad a move was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Doubtful,
    Mistake,
    Blunder,
}

impl Mark {
    pub const ALL: [Self; 3] = [Self::Doubtful, Self::Mistake, Self::Blunder];

    /// The loss that earns the mark, by either measure.
    pub fn threshold(self) -> Loss {
        match self {
            Self::Doubtful => Loss { points: 3.0, chance: 0.06 },
            Self::Mistake => Loss { points: 6.0, chance: 0.12 },
            Self::Blunder => Loss { points: 12.0, chance: 0.24 },
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Doubtful => "doubtful",
            Self::Mistake => "mistake",
            Self::Blunder => "blunder",
        }
    }
}

impl Loss {
    /// Whether it would earn a mark if a second look bore it out.
    pub fn is_suspect(self) -> bool {
        Mark::Doubtful.threshold().is_reached_by(self)
    }

    /// Both measures in one, for ranking mistakes.
    pub fn severity(self) -> f32 {
        let unit = Mark::Doubtful.threshold();
        self.points / unit.points + self.chance / unit.chance
    }

    fn is_reached_by(self, loss: Self) -> bool {
        loss.points >= self.points || loss.chance >= self.chance
    }

    fn combine(self, other: Self, each: impl Fn(f32, f32) -> f32) -> Self {
        Self { points: each(self.points, other.points), chance: each(self.chance, other.chance) }
    }
}

/// The measurements of one move. Each look is one search after the move, and one after the choice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Looks {
    /// The move is the council's choice, so there is nothing to measure.
    Agreed,
    Once(Loss),
    Twice(Loss, Loss),
}

impl Looks {
    /// The loss to show: the mean of the looks, and no gain.
    pub fn loss(self) -> Loss {
        let mean = match self {
            Self::Agreed => Loss::default(),
            Self::Once(loss) => loss,
            Self::Twice(first, second) => first.combine(second, f32::midpoint),
        };
        mean.combine(Loss::default(), f32::max)
    }

    /// The loss to average over many moves, with its sign, so that noise cancels. It is the first
    /// look's, since only large losses get a second.
    pub fn sample(self) -> Loss {
        match self {
            Self::Agreed => Loss::default(),
            Self::Once(first) | Self::Twice(first, _) => first,
        }
    }

    /// The worst mark whose threshold, and the noise, both looks reach by the same measure.
    pub fn mark(self, noise: Loss) -> Option<Mark> {
        let Self::Twice(first, second) = self else { return None };
        let lesser = first.combine(second, f32::min);
        Mark::ALL.into_iter().rfind(|mark| mark.threshold().combine(noise, f32::max).is_reached_by(lesser))
    }
}

/// The median difference between two looks at one move, if any move had two.
pub(crate) fn noise(looks: impl Iterator<Item = Looks>) -> Option<Loss> {
    let gaps: Vec<_> = looks
        .filter_map(|looks| match looks {
            Looks::Twice(first, second) => Some(first.combine(second, |a, b| (a - b).abs())),
            _ => None,
        })
        .collect();
    let median = |measure: fn(&Loss) -> f32| {
        let mut values: Vec<_> = gaps.iter().map(measure).collect();
        values.sort_by(f32::total_cmp);
        values.get(values.len().checked_sub(1)? / 2).copied()
    };
    Some(Loss { points: median(|gap| gap.points)?, chance: median(|gap| gap.chance)? })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(points: f32) -> Loss {
        Loss { points, chance: 0.0 }
    }

    #[test]
    fn a_mark_needs_two_looks_that_agree_and_clear_the_noise() {
        let chance = |chance| Loss { points: 0.0, chance };
        let cases = [
            (Looks::Agreed, 0.0, None),
            (Looks::Once(points(40.0)), 0.0, None),
            (Looks::Twice(points(40.0), points(1.0)), 0.0, None),
            (Looks::Twice(points(40.0), chance(0.5)), 0.0, None),
            (Looks::Twice(points(4.0), points(40.0)), 0.0, Some(Mark::Doubtful)),
            (Looks::Twice(points(7.0), points(8.0)), 5.0, Some(Mark::Mistake)),
            (Looks::Twice(points(7.0), points(8.0)), 9.0, None),
            (Looks::Twice(chance(0.3), chance(0.4)), 9.0, Some(Mark::Blunder)),
        ];
        for (looks, noise, mark) in cases {
            assert_eq!(looks.mark(points(noise)), mark, "{looks:?} in a noise of {noise}");
        }
    }

    #[test]
    fn a_gain_shows_as_no_loss_but_counts_in_a_mean() {
        let gain = Looks::Once(points(-2.0));
        assert_eq!((gain.loss(), gain.sample()), (points(0.0), points(-2.0)));
        let twice = Looks::Twice(points(8.0), points(2.0));
        assert_eq!((twice.loss(), twice.sample()), (points(5.0), points(8.0)));
    }

    #[test]
    fn noise_is_the_median_gap_between_looks() {
        let once = [Looks::Agreed, Looks::Once(points(2.0))];
        assert_eq!(noise(once.into_iter()), None);
        let twice = [4.0, 35.0, 7.0].map(|second| Looks::Twice(points(5.0), points(second)));
        assert_eq!(noise(once.into_iter().chain(twice)), Some(points(2.0)));
    }
}
