//! The lead that the mover needs.
//!
//! By area, the two sides share all points unless a seki leaves some, so on 9x9 a lead is odd. A komi of 7.5 then
//! divides the leads 7 and 9, and so does one of 8.5: to a judge, whose lead is a mean, both are nearly 8.

use sodan_go::{Rules, Size};

/// A komi, as a [`Verdict`](super::Verdict) weighs a lead against it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threshold {
    lead: f32,
    /// The way from there to the middle between the least lead that wins and the greatest that loses, if no
    /// point is left in a seki. If an odd number is, the middle lies as far the other way.
    rounding: f32,
}

impl Threshold {
    /// That of a mover who draws by this `lead` in area.
    pub fn new(lead: f32, size: Size, rules: Rules) -> Self {
        if rules.counts_territory() || lead.fract() == 0.0 {
            return Self { lead, rounding: 0.0 };
        }
        let can_end_below = (lead.floor() + size.area() as f32) % 2.0 == 0.0;
        Self { lead: lead.floor() + 0.5, rounding: if can_end_below { 0.5 } else { -0.5 } }
    }

    /// The same for a mover who has so many `points` more than the judge sees.
    pub fn less(self, points: f32) -> Self {
        Self { lead: self.lead - points, ..self }
    }

    /// The lead in area at which the mover draws.
    pub fn lead(self) -> f32 {
        self.lead
    }

    pub(super) fn rounding(self) -> f32 {
        self.rounding
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_area_it_rounds_to_the_middle_between_the_final_leads_on_either_side_of_any_komi() {
        for (lines, quarters) in
            [5, 8, 9, 19].into_iter().flat_map(|it| (-60..=60).map(move |komi| (it, komi)))
        {
            let (size, komi) = (Size::new(lines).unwrap(), quarters as f32 / 4.0);
            let middle = |shared: usize| {
                let leads = (0..=shared).map(|own| own as f32 - (shared - own) as f32);
                let below = leads.clone().filter(|&it| it < komi).fold(f32::MIN, f32::max);
                (below + leads.filter(|&it| it > komi).fold(f32::MAX, f32::min)) / 2.0
            };
            let Threshold { lead, rounding } = Threshold::new(komi, size, Rules::Chinese);
            assert_eq!([lead + rounding, lead - rounding], [0, 1].map(|seki| middle(size.area() - seki)));
            assert_eq!(Threshold::new(komi, size, Rules::Japanese), Threshold { lead: komi, rounding: 0.0 });
        }
    }
}
