//! KataGo's ways to name rules and to tell figures, which its two protocols share.

use serde_json::{Value, json};
use sodan_go::{Game, Rules};

/// Rules as a name or an object names them.
pub(crate) struct RuleSet {
    /// Or their nearest kin.
    pub rules: Rules,
    /// If it is stated.
    pub bonus: Option<Bonus>,
    /// Whether groups pay two points for their eyes, which no rules of ours have.
    pub is_taxed: bool,
}

/// What White is given for a handicap of N stones.
#[derive(Clone, Copy, Debug, serde::Deserialize, serde::Serialize)]
pub(crate) enum Bonus {
    #[serde(rename = "0")]
    None,
    #[serde(rename = "N")]
    All,
    #[serde(rename = "N-1")]
    AllButOne,
}

impl Bonus {
    pub fn read(value: &Value) -> Option<Self> {
        if *value == 0 { Some(Self::None) } else { serde_json::from_value(value.clone()).ok() }
    }

    /// The points that it gives White, less those that the game's rules give.
    pub fn beyond_the_rules(self, game: &Game) -> f32 {
        let points = [0, game.handicap(), game.handicap().saturating_sub(1)][self as usize];
        points as f32 - (game.komi_and_compensation() - game.komi().points())
    }
}

impl RuleSet {
    pub fn read(value: &Value) -> Result<Self, String> {
        let unknown = || format!("unknown rules: {:.80}", value.to_string());
        if let Some(name) = value.as_str() {
            if let Ok(object @ Value::Object(_)) = serde_json::from_str(name) {
                return Self::read(&object);
            }
            let is_taxed = ["stone", "ancient"].iter().any(|it| name.to_lowercase().starts_with(it));
            let kin =
                if name.to_lowercase().contains("territory") { Rules::Japanese } else { Rules::Chinese };
            let rules = if is_taxed { Some(kin) } else { sodan_records::rules_named(name) };
            return Ok(Self { rules: rules.ok_or_else(unknown)?, bonus: None, is_taxed });
        }
        let object = value.as_object().ok_or_else(unknown)?;
        let is = |key: &str, name: &str| value[key].as_str().is_some_and(|it| it.eq_ignore_ascii_case(name));
        let rules = match () {
            () if is("scoring", "territory") => Rules::Japanese,
            () if object.contains_key("scoring") && !is("scoring", "area") => return Err(unknown()),
            () if value["suicide"] == true && value["friendlyPassOk"] == true => Rules::Ing,
            () if value["suicide"] == true => Rules::TrompTaylor,
            () if is("ko", "situational") => Rules::Aga,
            () => Rules::Chinese,
        };
        Ok(Self { rules, bonus: Bonus::read(&value["whiteHandicapBonus"]), is_taxed: is("tax", "all") })
    }
}

/// The rules as `kata-get-rules` tells them, with a `stated` bonus in place of their own.
pub(crate) fn describe(rules: Rules, stated: Option<Bonus>) -> Value {
    let (ko, bonus) = match rules {
        Rules::Chinese | Rules::Ing => ("POSITIONAL", Bonus::All),
        Rules::Japanese => ("SIMPLE", Bonus::None),
        Rules::Aga => ("SITUATIONAL", Bonus::AllButOne),
        Rules::TrompTaylor => ("POSITIONAL", Bonus::None),
    };
    let (scoring, tax) = if rules.counts_territory() { ("TERRITORY", "SEKI") } else { ("AREA", "NONE") };
    json!({
        "ko": ko, "scoring": scoring, "tax": tax, "suicide": rules.allows_suicide(), "hasButton": false,
        "whiteHandicapBonus": stated.unwrap_or(bonus), "friendlyPassOk": rules.removes_dead_stones(),
    })
}

/// The deviation of the final score, if each point fell to a side by itself with its `ownership`.
pub(crate) fn score_deviation(ownership: &[f32]) -> f32 {
    ownership.iter().map(|it| (1.0 - it * it).max(0.0)).sum::<f32>().sqrt() + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_our_rules_is_read_back() {
        for rules in Rules::ALL {
            let forms =
                [describe(rules, None), describe(rules, None).to_string().into(), rules.kata_name().into()];
            for form in forms.into_iter().chain([rules.to_string().into()]) {
                assert_eq!(RuleSet::read(&form).map(|it| it.rules), Ok(rules), "{form}");
            }
        }
        assert!([json!("go"), json!(3), json!({"scoring": "x"})].iter().all(|it| RuleSet::read(it).is_err()));
    }
}
