//! Counts what a collection holds.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use sodan_go::Size;

use crate::{Exclusion, Record, Skipped, Source};

/// Counts of games by board size, by rules, by kind of warning, and by reason for skipping, each with its
/// first example. It displays as a table.
#[derive(Clone, Debug, Default)]
pub struct Census {
    sizes: BTreeMap<Size, Count>,
    conditions: BTreeMap<String, Count>,
    warnings: BTreeMap<&'static str, Count>,
    reasons: BTreeMap<&'static str, Count>,
    exclusions: BTreeMap<Exclusion, Count>,
    warned: usize,
}

#[derive(Clone, Debug, Default)]
struct Count {
    games: usize,
    example: String,
}

impl Count {
    fn add(&mut self, example: fmt::Arguments<'_>) {
        if self.games == 0 {
            // An archive may call its members anything, terminal commands included.
            self.example = sodan_output::one_line(example);
        }
        self.games += 1;
    }
}

impl Census {
    /// Counts what was read from the file called `name`.
    pub fn add(&mut self, name: &str, outcome: &Result<Record, Skipped>) {
        match outcome {
            Ok(record) => {
                self.sizes.entry(record.game().size()).or_default().add(format_args!("{name}"));
                let conditions = record.conditions();
                let mark =
                    |source| if matches!(source, Source::Inferred(_)) { "inferred" } else { "recorded" };
                let rules = format!("{} rules, {}", conditions.rules, mark(conditions.rules_source));
                for label in [rules, format!("komi {}", mark(conditions.komi_source))] {
                    self.conditions.entry(label).or_default().add(format_args!("{name}"));
                }
                let mut kinds = BTreeSet::new();
                for warning in record.warnings().iter().filter(|warning| kinds.insert(warning.kind())) {
                    self.warnings.entry(warning.kind()).or_default().add(format_args!("{name}: {warning}"));
                }
                self.warned += usize::from(!kinds.is_empty());
            }
            Err(why) => self.reasons.entry(why.kind()).or_default().add(format_args!("{name}: {why}")),
        }
    }

    /// Counts a game of the file called `name` that a filter has left out.
    pub fn exclude(&mut self, name: &str, exclusion: Exclusion) {
        self.exclusions.entry(exclusion).or_default().add(format_args!("{name}"));
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |f: &mut fmt::Formatter<'_>, label: &str, count: &Count| {
            writeln!(f, "{:8}  {label:30}  {}", count.games, count.example)
        };
        writeln!(f, "Games read: {}", self.sizes.values().map(|count| count.games).sum::<usize>())?;
        self.sizes.iter().try_for_each(|(size, count)| row(f, &format!("{size}x{size}"), count))?;
        writeln!(f, "Rules and komi:")?;
        self.conditions.iter().try_for_each(|(label, count)| row(f, label, count))?;
        writeln!(f, "With warnings: {}", self.warned)?;
        self.warnings.iter().try_for_each(|(kind, count)| row(f, kind, count))?;
        writeln!(f, "Skipped: {}", self.reasons.values().map(|count| count.games).sum::<usize>())?;
        self.reasons.iter().try_for_each(|(kind, count)| row(f, kind, count))?;
        if !self.exclusions.is_empty() {
            writeln!(f, "Left out: {}", self.exclusions.values().map(|count| count.games).sum::<usize>())?;
        }
        self.exclusions.iter().try_for_each(|(kind, count)| row(f, &kind.to_string(), count))
    }
}
