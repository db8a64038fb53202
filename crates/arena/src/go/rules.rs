//! Makes sure that an engine plays the match's rules: by a flag, by a command, and by a test.

use std::path::Path;

use sodan_go::{Color, Game, Komi, Move, Rules, Size, Vertex};

use super::GoSettings;
use super::player::{CAPTURE_ALL_DEAD, Player};
use crate::Error;
use crate::command::{self, Known};
use crate::outcome::{Fault, Role};

/// GNU Go has no command for its rules. Of each group of flags the last given holds, or else the first.
const GNU_GO_GROUPS: [&[&str]; 3] = [
    &["--japanese-rules", "--chinese-rules"],
    &["--simple-ko", "--positional-superko", "--situational-superko", "--no-ko"],
    &["--forbid-suicide", "--allow-suicide", "--allow-all-suicide"],
];

/// On 5x5, Black's last move repeats a position that White made, repeats one that Black made, and is
/// a suicide. That one must repeat nothing, since GNU Go does not check suicides for repetition.
const LEGALITY_TESTS: [&str; 3] = [
    "b B1 b C2 b D1 w A2 w B2 b A1 w C1 b B1",
    "w A2 w B2 b C2 b D1 b B1 w pass b A1 w C1 b B1",
    "b A1 w A2 w B2 w C1 b B1",
];

/// The flags by which these rules differ from GNU Go's own.
fn gnu_go_flags(rules: Rules) -> &'static [&'static str] {
    match rules {
        Rules::Japanese => &[],
        Rules::Aga => &["--chinese-rules", "--situational-superko"],
        Rules::TrompTaylor => {
            &["--chinese-rules", "--positional-superko", "--allow-suicide", CAPTURE_ALL_DEAD]
        }
        Rules::Ing => &["--chinese-rules", "--positional-superko", "--allow-suicide"],
        Rules::Chinese => &["--chinese-rules", "--positional-superko"],
    }
}

impl GoSettings {
    /// What a command lacks to play these rules.
    pub(crate) fn flags_to_add(&self, words: &[String]) -> Vec<&'static str> {
        let flags = gnu_go_flags(self.rules).iter().copied();
        let is_gnu_go = command::known(words) == Some(Known::GnuGo);
        flags.filter(|flag| is_gnu_go && !words.iter().any(|word| word == flag)).collect()
    }

    /// Refuses a command that asks for other rules, which the match would override.
    pub(crate) fn check_command(&self, role: Role, words: &[String], folder: &Path) -> Result<(), Error> {
        let refuse = |given: &str, mend: String| {
            let rules = self.rules;
            Err(Error::settings(format!("{role} is given {given}, but the match has {rules} rules; {mend}")))
        };
        let known = command::known(words);
        if known == Some(Known::GnuGo) {
            for group in GNU_GO_GROUPS {
                let right =
                    group.iter().find(|flag| gnu_go_flags(self.rules).contains(flag)).unwrap_or(&group[0]);
                if let Some(wrong) =
                    group.iter().find(|&flag| flag != right && words.iter().any(|it| it == flag))
                {
                    return refuse(wrong, format!("give it {right}, or give the match other --rules"));
                }
            }
        }
        let configured = || {
            let path =
                folder.join(command::option(words, "--config").filter(|_| known == Some(Known::Sodan))?);
            let bytes = sodan_output::read_within(path.is_file().then_some(&path)?, 1).ok()?;
            sodan_output::decode(&bytes).parse::<toml::Table>().ok()?.get("rules")?.as_str()?.parse().ok()
        };
        match command::option(words, "--rules").map_or_else(configured, |name| name.parse::<Rules>().ok()) {
            Some(own) if own != self.rules => {
                refuse(&format!("{own} rules"), format!("add --rules {own} to the match"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses an engine that shows other rules. One that cannot answer shows nothing.
    pub(super) fn probe(&self, role: Role, player: &mut Player) -> Result<(), Error> {
        let rules = self.rules;
        let found = match counts_otherwise(player, rules) {
            Ok(true) if rules.counts_territory() => "counts area",
            Ok(true) => "counts territory",
            // Others may accept a move that they would never play.
            Ok(false) if player.is_gnu_go() && judges_otherwise(player, rules).unwrap_or(false) => {
                "allows other moves"
            }
            _ => return Ok(()),
        };
        let mend = match gnu_go_flags(rules).join(" ") {
            _ if !player.is_gnu_go() => "tell it the rules in its command".into(),
            flags if flags.is_empty() => {
                "add --japanese-rules --simple-ko --forbid-suicide to its command".into()
            }
            flags => format!("add {flags} to its command"),
        };
        let reason =
            format!("it {found}, unlike the match's {rules} rules; {mend}, or give the match other --rules");
        Err(Error::program(role, reason))
    }
}

fn empty_board(lines: usize, rules: Rules) -> Game {
    let mut game = Game::new(Size::new(lines).expect("it is a size"));
    game.set_rules(rules);
    game.set_komi(Komi::new(0.5).expect("it is a komi"));
    game
}

/// Shows it walls on 7x7 with a second black one inside, so that the winner depends on the way of counting.
fn counts_otherwise(player: &mut Player, rules: Rules) -> Result<bool, Fault> {
    let mut game = empty_board(7, rules);
    let stone = |column, row| Move::Play(Vertex::new(column, row).expect("it is on the board"));
    let walls = (0..7).flat_map(|row| [stone(3, row), stone(4, row)]);
    for played in walls.chain((0..7).flat_map(|row| [stone(1, row), Move::Pass])).chain([Move::Pass]) {
        game.play(game.to_move(), played).expect("the walls are legal");
    }
    player.prepare(&game, None)?;
    let score = player.own_score()?;
    game.set_rules(if rules.counts_territory() { Rules::Chinese } else { Rules::Japanese });
    Ok(score == Some(game.count(&[], &[]).score()))
}

fn judges_otherwise(player: &mut Player, rules: Rules) -> Result<bool, Fault> {
    for test in LEGALITY_TESTS {
        let mut game = empty_board(5, rules);
        player.prepare(&game, None)?;
        for words in test.split(' ').collect::<Vec<_>>().chunks(2) {
            let color: Color = words[0].parse().expect("it is a colour");
            let played: Move = words[1].parse().expect("it is a move");
            if player.offer(&format!("play {color} {played}"))?.is_some() != game.play(color, played).is_ok()
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
