//! Figures, and how they are written.

use serde::Serialize;

use crate::standing::Z;

/// A value with its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn new(value: f64, [low, high]: [f64; 2]) -> Self {
        Self { value, low, high }
    }

    pub fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        Self::new(convert(self.value), [self.low, self.high].map(&convert))
    }
}

/// That of two or more independent values.
pub(super) fn mean(values: &[f64]) -> Option<Estimate> {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let reach =
        Z * (values.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / (count * (count - 1.0))).sqrt();
    reach.is_finite().then(|| Estimate::new(mean, [mean - reach, mean + reach]))
}

pub(super) fn score(share: Estimate) -> String {
    let Estimate { value, low, high } = share.map(|share| 100.0 * share);
    format!("{value:.1} ({low:.1} to {high:.1})")
}

pub(super) fn elo(Estimate { value, low, high }: Estimate) -> String {
    // Adding 0 turns -0 into 0.
    let [value, low, high] = [value, low, high].map(|elo| elo.round() + 0.0);
    format!("{value:+} ({low:+} to {high:+})")
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

pub(super) fn seconds(seconds: f64) -> String {
    format!("{seconds:.0$}", if seconds < 0.01 { 4 } else { 3 })
}

pub(super) fn chance(p: f64) -> String {
    if p < 0.001 { format!("{p:.0e}") } else { format!("{p:.3}") }
}
