//! Who learns together, and for how long.

use sodan_knowledge::judge::Field;

use crate::judges::window::group_length;
use crate::judges::{Library, Options};
use crate::labels::Error;

/// The members that have one field.
#[derive(Clone, Debug)]
pub(super) struct Team {
    pub field: Field,
    pub seats: Vec<usize>,
    pub steps: u32,
}

impl Team {
    /// Each takes the steps that a judge of any position spends on its field. One with none is left out.
    pub fn all(fields: &[Field], library: &Library, options: &Options) -> Result<Vec<Self>, Error> {
        let census = library.census()?;
        if census.is_empty() {
            return Err(Error::Empty);
        }
        let groups = |field: Field| {
            let held = census.iter().filter(|&&phase| field.holds(phase));
            held.map(|phase| 1.0 / group_length(phase.size) as f64).sum::<f64>()
        };
        let team = |(_, &field): (usize, &Field)| Self {
            field,
            seats: (0..fields.len()).filter(|&seat| fields[seat] == field).collect(),
            steps: (f64::from(options.steps) * groups(field) / groups(Field::ANY)).round() as u32,
        };
        let firsts = fields.iter().enumerate().filter(|&(seat, field)| !fields[..seat].contains(field));
        let teams: Vec<_> = firsts.map(team).filter(|it| it.steps > 0).collect();
        if teams.is_empty() { Err(Error::Unfielded) } else { Ok(teams) }
    }
}
