//! A line chart as SVG, laid out in percentages so that its text never scales.

use maud::{Markup, Render, html};

/// The rules of style that a [`Chart`] needs. A [`page`](crate::page) has them.
pub const CHART_STYLE: &str = include_str!("chart.css");

/// Named lines over two axes that fit them.
#[derive(Clone, Debug)]
pub struct Chart {
    title: String,
    lines: Vec<Line>,
    shows_zero: bool,
}

#[derive(Clone, Debug)]
struct Line {
    name: String,
    points: Vec<Option<[f64; 2]>>,
}

impl Chart {
    /// A chart with no line yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), lines: Vec::new(), shows_zero: false }
    }

    /// Has the upright axis reach 0.
    #[must_use]
    pub fn showing_zero(self) -> Self {
        Self { shows_zero: true, ..self }
    }

    /// Adds a line through points `(x, y)`. It is broken where a `y` is missing or not finite.
    pub fn draw(&mut self, name: impl Into<String>, points: impl IntoIterator<Item = (f64, Option<f64>)>) {
        let point =
            |(x, y): (f64, Option<f64>)| Some([x, y?]).filter(|it| it.iter().all(|it| it.abs() < 1e300));
        self.lines.push(Line { name: name.into(), points: points.into_iter().map(point).collect() });
    }

    fn axis(&self, dimension: usize, shows_zero: bool) -> Axis {
        let values = self.lines.iter().flat_map(|line| line.points.iter().flatten()).map(|it| it[dimension]);
        Axis::around(values.chain(shows_zero.then_some(0.0)))
    }
}

impl Render for Chart {
    fn render(&self) -> Markup {
        let colour =
            |line: usize| format!("color: oklch(62% 0.16 {})", (250 + 360 * line / self.lines.len()) % 360);
        let percent = |place: f64| format!("{place:.1}%");
        let (along, up) = (self.axis(0, true), self.axis(1, self.shows_zero));
        html! { figure {
            figcaption {
                h3 { (self.title) }
                @for (index, line) in self.lines.iter().enumerate().filter(|(_, line)| !line.name.is_empty()) {
                    i style=(colour(index)) {} (line.name) " "
                }
            }
            div.chart { svg role="img" aria-label=(self.title) {
                @for (place, label) in up.ticks() {
                    @let y = percent(100.0 - place);
                    line.grid x2="100%" y1=(y) y2=(y) {}
                    text.left x="-8" y=(y) dy="4" { (label) }
                }
                @for (place, label) in along.ticks() {
                    text x=(percent(place)) y="100%" dy="18" { (label) }
                }
                svg viewBox="0 0 100 100" preserveAspectRatio="none" {
                    @for (index, line) in self.lines.iter().enumerate() {
                        path style=(colour(index)) d=(line.path(along, up)) { title { (line.name) } }
                    }
                }
            } }
        } }
    }
}

impl Line {
    fn path(&self, along: Axis, up: Axis) -> String {
        let runs = self.points.split(Option::is_none).flat_map(|run| run.iter().flatten().enumerate());
        // `h0` makes a lone point a dot.
        let step = |(index, &[x, y]): (usize, &[f64; 2])| {
            format!(
                "{}{:.1} {:.1}h0",
                if index == 0 { 'M' } else { 'L' },
                along.place(x),
                100.0 - up.place(y)
            )
        };
        runs.map(step).collect()
    }
}

/// From `first` steps to `last` steps, where a step is 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    step: f64,
    first: i64,
    last: i64,
}

impl Axis {
    const MOST_STEPS: f64 = 6.0;

    /// The axis that holds all the values.
    pub fn around(values: impl Iterator<Item = f64>) -> Self {
        let ends = values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or_default();
        let is_flat = high - low <= 1e-6 * high.abs().max(low.abs()).max(1e-3);
        let least = if is_flat { high.abs().max(1.0) } else { high - low } / Self::MOST_STEPS;
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|it| it * power).into_iter().find(|&it| it >= least);
        let step = step.unwrap_or(10.0 * power);
        let first = (low / step).floor() as i64;
        Self { step, first, last: ((high / step).ceil() as i64).max(first + 1) }
    }

    /// Where a value lies, in percent of the length.
    pub fn place(self, value: f64) -> f64 {
        100.0 * (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    /// The place and label of each step.
    pub fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        let values = (self.first..=self.last).map(move |steps| steps as f64 * self.step);
        values.map(move |value| (self.place(value), format!("{value:.decimals$}")))
    }
}

#[cfg(test)]
mod tests {
    use super::Axis;

    #[test]
    fn an_axis_holds_its_values_in_a_few_distinct_steps() {
        let values = [-1e299, -3.7241, -3.7186, -1.0, 0.0, 1e-12, 0.1, 0.3, 1.0, 7.0, 61_834.0, 1e299];
        for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
            let axis = Axis::around([a, b].into_iter());
            assert!([a, b].iter().all(|&it| (-1e-6..=100.000_001).contains(&axis.place(it))), "{a}, {b}");
            let labels: Vec<_> = axis.ticks().map(|(_, label)| label).collect();
            assert!((2..=9).contains(&labels.len()) && labels.is_sorted_by(|a, b| a != b), "{labels:?}");
        }
        let labels: Vec<_> = Axis::around([-3.79, -3.72].into_iter()).ticks().map(|it| it.1).collect();
        assert_eq!(labels, ["-3.80", "-3.78", "-3.76", "-3.74", "-3.72"]);
    }
}
