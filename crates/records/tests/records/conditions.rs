//! Rules and komi: as people write them, as the user gives them, or inferred.

use sodan_go::{Komi, Rules};
use sodan_records::{Source, Stated, entries};

use crate::{kinds, one};

#[test]
fn rules_are_read_as_people_name_them() {
    let names = [
        (
            Some(Rules::Japanese),
            "JPN|jp|日本|日本ルール|Japanese rules|JAPANESE (1989)|Korean|한국룰|scoreTERRITORY",
        ),
        (Some(Rules::Chinese), "Chinese Rules|中国规则|CHN|Old Chinese|koSIMPLEscoreAREAsui0"),
        (Some(Rules::Ing), "Ing Goe|GOE|应氏"),
        (Some(Rules::Aga), "AGA rules|American|BGA"),
        (Some(Rules::TrompTaylor), "NZ|New Zealand rules|Tromp/Taylor|koPOSITIONALscoreAREAsui1"),
        (None, "house|Pair go|Uchikomi|teaching|again|Japanese or Chinese"),
    ];
    for (rules, names) in names {
        for name in names.split('|') {
            assert_eq!(one(format!("(;RU[{name}])")).recorded().rules, rules, "{name}");
        }
    }
    let legacy = encoding_rs::SHIFT_JIS.encode("(;CA[SJIS]RU[日本])").0;
    assert_eq!(one(legacy).recorded().rules, Some(Rules::Japanese));
}

#[test]
fn what_a_record_lacks_is_inferred_and_said() {
    let cases = [
        ("RU[AGA]KM[6.5]", "aga rules (as recorded), komi 6.5 (as recorded)"),
        ("KM[5.5]RU[Pair go]", "japanese rules (inferred from the komi), komi 5.5 (as recorded)"),
        ("KM[7.5]", "chinese rules (inferred from the komi), komi 7.5 (as recorded)"),
        ("KM[2.75]", "chinese rules (inferred from the komi), komi 5.5 (as recorded)"),
        ("RE[B+0.75]", "chinese rules (inferred from the result), komi 7.5 (inferred from the rules)"),
        ("RE[W+0.5]", "japanese rules (inferred from the result), komi 6.5 (inferred from the rules)"),
        ("RE[Jigo]", "japanese rules (inferred from the result), komi 0 (inferred from the result)"),
        ("DT[11 Sep 1846]", "japanese rules (inferred from the date), komi 0 (inferred from the date)"),
        (
            "DT[1988-01-02]RE[B+R]",
            "japanese rules (inferred from the date), komi 5.5 (inferred from the date)",
        ),
        (
            "HA[2]AB[dd][pp]",
            "japanese rules (inferred from the handicap), komi 0.5 (inferred from the handicap)",
        ),
        (
            "HA[2]AB[dd][pp]RU[Chinese]RE[W+3]",
            "chinese rules (as recorded), komi 0 (inferred from the handicap and the result)",
        ),
        ("", "chinese rules (assumed for want of any clue), komi 7.5 (inferred from the rules)"),
    ];
    for (root, said) in cases {
        let record = one(format!("(;{root})"));
        let conditions = record.conditions();
        assert_eq!(conditions.to_string(), said, "{root}");
        assert_eq!((record.game().rules(), record.game().komi()), (conditions.rules, conditions.komi));
    }
}

#[test]
fn what_is_given_overrules_the_record_even_on_a_suicide() {
    for (recorded, given, moves) in [("Chinese", Rules::TrompTaylor, 3), ("NZ", Rules::Japanese, 2)] {
        let sgf = format!("(;SZ[4]KM[3]RU[{recorded}]AW[ab][bb][ca];B[aa];W[];B[ba])");
        let given = Stated { rules: Some(given), komi: Komi::new(1.0).ok() };
        let record = entries(sgf.as_bytes())[0].parse_with(|_| given).unwrap();
        let (game, conditions) = (record.game(), record.conditions());
        assert_eq!(Stated { rules: Some(game.rules()), komi: Some(game.komi()) }, given);
        assert_eq!((conditions.rules_source, conditions.komi_source), (Source::Given, Source::Given));
        assert_eq!((game.moves().len(), kinds(&record).len()), (moves, 3 - moves));
    }
}
