//! The playouts, nodes or seconds of an experiment's players, at the scale at which it is run.

use super::Scale;
use super::file::File;
use crate::error::require;
use crate::{Engine, Error, template};

pub(super) struct Budget([(&'static str, Option<f64>); 3]);

impl Budget {
    pub fn new(file: &File, scale: &Scale) -> Result<Self, Error> {
        let count = |given: Option<u64>, full: Option<u64>| {
            given.map(|it| it as f64).or(full.map(|full| (full as f64 * scale.factor).round().max(1.0)))
        };
        let seconds = scale.seconds.or(file.seconds.map(|full| full * scale.factor));
        require(
            seconds.is_none_or(|it| (0.001..=1e6).contains(&it)),
            "seconds must be from 0.001 to 1000000",
        )?;
        let given = [scale.playouts.is_some(), scale.nodes.is_some(), scale.seconds.is_some()];
        for (name, _) in
            ["playouts", "nodes", "seconds"].into_iter().zip(given).filter(|&(_, is_given)| is_given)
        {
            let mut engines = file.players.values().chain(&file.referee);
            let is_used = engines.any(|engine| engine.command.contains(&format!("{{{name}")));
            require(is_used, format!("--{name} would change nothing, since no command has {{{name}}}"))?;
        }
        let (playouts, nodes) = (count(scale.playouts, file.playouts), count(scale.nodes, file.nodes));
        Ok(Self([("playouts", playouts), ("nodes", nodes), ("seconds", seconds)]))
    }

    /// Fills in `{playouts}`, `{nodes*2}` and their like, which are thus part of a match's stored settings.
    pub fn fill(&self, engine: &Engine) -> Result<Engine, Error> {
        let command = template::fill(&engine.command, |text| {
            let (name, factor) = text.split_once('*').unwrap_or((text, "1"));
            let amount =
                self.0.iter().find(|(known, _)| *known == name)?.1? * f64::from(factor.parse::<u32>().ok()?);
            Some(((amount * 1000.0).round() / 1000.0).to_string())
        });
        for (name, _) in self.0 {
            let reason = format!("a command needs `{name}` to be set, and {{{name}}} or {{{name}*N}}");
            require(!command.contains(&format!("{{{name}")), reason)?;
        }
        Ok(Engine { command, ..engine.clone() })
    }
}
