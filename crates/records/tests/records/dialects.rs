//! Encodings, and the ways in which programs write komi, handicap and text.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};
use sodan_go::{Color, Rules};
use sodan_records::read_bytes;

use crate::{kinds, moves, one};

#[test]
fn text_is_decoded_with_a_right_a_wrong_or_no_label() {
    let japanese = "十段戦の本戦で、黒番がゾーンに入った棋譜の発表";
    let texts = [
        (SHIFT_JIS, japanese),
        (EUC_JP, japanese),
        (ISO_2022_JP, japanese),
        (UTF_8, japanese),
        (GBK, "这是一盘非常精彩的围棋比赛，黑棋中盘获胜"),
        (BIG5, "這是一盤非常精彩的圍棋比賽，黑棋終於成功"),
        (EUC_KR, "이 대국은 흑이 불계로 이긴 바둑입니다"),
        (WINDOWS_1251, "Чёрные выиграли эту партию по очкам"),
        (WINDOWS_1252, "Partie jouée à Orléans par Zoé"),
    ];
    for (encoding, text) in texts {
        for label in [&format!("CA[{}]", encoding.name()), "", "CA[UTF-8]", "CA[?]"] {
            let sgf = format!("(;{label}SZ[9]EV[{text}];B[ee]C[{text}];W[cc])");
            let record = one(encoding.encode(&sgf).0);
            assert_eq!(moves(&record), ["B E5", "W C7"], "{encoding:?} {label}");
            assert_eq!((record.event(), record.comment(1)), (Some(text), Some(text)), "{encoding:?} {label}");
        }
    }
}

#[test]
fn a_label_that_the_text_fits_is_obeyed_by_any_name_and_never_changes_the_moves() {
    let labels = [
        (GBK, "功夫", &["CP936", "ms936", "Windows-936", "GB2312", " gb18030 "][..]),
        (SHIFT_JIS, "十段", &["CP932", "SJIS", "MS932", "windows-31j"]),
        (EUC_KR, "바둑", &["CP949", "ks_c_5601-1987", "EUC-KR"]),
        (BIG5, "成功", &["CP950", "Big5"]),
        (UTF_8, "十段", &["utf8", "GB2312", "ISO-8859-1"]),
    ];
    for (encoding, text, labels) in labels {
        let read = |label| one(encoding.encode(&format!("(;CA[{label}]SZ[9];B[ee]C[{text}];W[cc])")).0);
        for record in labels.iter().copied().map(read) {
            assert_eq!((record.comment(1), record.warnings()), (Some(text), &[][..]), "{labels:?}");
        }
        for label in ["ISO-8859-1", "UTF-16", "CP936", "CP932", "ISO-2022-KR"] {
            assert_eq!(moves(&read(label)), ["B E5", "W C7"], "{encoding:?} as {label}");
        }
    }
}

#[test]
fn a_name_that_is_cut_in_a_character_loses_only_that() {
    let record = one([b"(;CA[UTF-8]PB[", &"李昌鎬".as_bytes()[..8], "]EV[棋聖])".as_bytes()].concat());
    assert_eq!((record.player(Color::Black), record.event()), (Some("李昌\u{fffd}"), Some("棋聖")));
}

#[test]
fn no_second_byte_is_taken_for_punctuation() {
    for encoding in [SHIFT_JIS, GBK, BIG5] {
        for pair in (0x81..=0xfe).flat_map(|lead| [[lead, b'\\'], [lead, b']'], [lead, b'[']]) {
            let Some(c) = encoding.decode_without_bom_handling_and_without_replacement(&pair) else {
                continue;
            };
            if c.chars().count() != 1 {
                continue;
            }
            for (before, after) in [("", ""), ("(", ") x"), ("[", "\\]: x"), ("", "\\]"), ("", "\\\\")] {
                let label = format!("(;CA[{}]SZ[9];B[ee]C[{before}", encoding.name());
                let value = [&pair, after.as_bytes()].concat();
                let sgf = [label.as_bytes(), &value, b"];W[cc]C[", &value, b"])x(;SZ[9];B[gg])"].concat();
                let records: Vec<_> = read_bytes(&sgf).into_iter().map(Result::unwrap).collect();
                let context = sgf.escape_ascii();
                let lines: Vec<_> = records.iter().map(moves).collect();
                assert_eq!(lines, [vec!["B E5", "W C7"], vec!["B G3"]], "{context}");
                let comment = format!("{before}{c}{}", after.replacen('\\', "", 1));
                assert_eq!(records[0].comment(1), Some(comment.as_str()), "{context}");
                assert_eq!(records[0].warnings(), [], "{context}");
            }
        }
    }
}

#[test]
fn unescaped_text_keeps_its_moves() {
    for text in ["a [3k]: hi\nb [2k]: (yes); no", "smile :] there", "[1]", "(see [1]) and so", "C:\\"] {
        let record = one(format!("(;SZ[9];B[ee]C[{text}];W[cc])"));
        assert_eq!(moves(&record), ["B E5", "W C7"], "{text}");
        assert_eq!(record.comment(1), Some(text));
        assert_eq!(kinds(&record), ["unescaped bracket"], "{text}");
    }
}

#[test]
fn escapes_and_line_breaks_are_resolved() {
    let record = one("(;PB[a\r\nb]C[one\\\r\ntwo\r\n\\:\\\\\\]\x1b];B[p\nd]C[x]C[y])");
    assert_eq!(record.player(Color::Black), Some("a b"));
    assert_eq!(record.comment(0), Some("onetwo\n:\\] "));
    assert_eq!((moves(&record), record.comment(1)), (vec!["B Q16".to_owned()], Some("x\ny")));
}

#[test]
fn komi_is_read_in_points_and_a_guess_is_told() {
    let komis = [
        ("KM[-3]", Some(-3.0), false),
        ("KM[ 0.50 ]", Some(0.5), false),
        ("KM[-50]", Some(-50.0), false),
        ("KM[40]", Some(40.0), false),
        ("KM[]", None, false),
        ("AP[foxwq]KM[50]", Some(0.5), false),
        ("AP[foxwq]KM[275]", Some(5.5), false),
        ("AP[foxwq]KM[325]", Some(6.5), false),
        ("KM[750]", Some(7.5), true),
        ("KM[3.75]", Some(7.5), true),
        ("KM[65]", Some(6.5), true),
        ("KM[55]", Some(5.5), true),
        ("KM[75]", Some(7.5), true),
        ("KM[05]", Some(0.5), true),
        ("AP[Sodan:1]KM[75]", Some(75.0), false),
        ("KM[6目半]", Some(6.5), false),
        ("KM[-5 1/2]", Some(-5.5), false),
        ("KM[3又3/4子]", Some(7.5), false),
        ("KM[6.5 Points]", Some(6.5), false),
        ("KM[six]", None, true),
        ("KM[NaN]", None, true),
        ("KM[6.5]KM[7.5]", Some(6.5), true),
    ];
    for (written, points, warns) in komis {
        let record = one(format!("(;SZ[9]{written})"));
        assert_eq!(record.recorded().komi.map(|komi| komi.points()), points, "{written}");
        assert_eq!(record.game().komi().points(), points.unwrap_or(7.5));
        assert_eq!(!record.warnings().is_empty(), warns, "{written}");
    }
}

#[test]
fn every_way_to_give_a_handicap_gives_one_setup() {
    let ways = [
        ("HA[2]AB[pd][dp]", false),
        ("HA[2];AB[pd];AB[dp]", false),
        ("AB[pd][dp][aa][pd];AE[aa]", false),
        ("HA[2];B[pd];B[dp]", false),
        ("HA[2];B[pd];W[];B[dp]", false),
        ("HA[2]", true),
        ("HA[3]AB[pd][dp]", true),
    ];
    for (way, warns) in ways {
        let record = one(format!("(;{way};W[pp])"));
        let setup = record.game().setup();
        assert_eq!(format!("{:?}", setup.stones[Color::Black]), "[D4, Q16]", "{way}");
        assert_eq!((setup.to_move, record.handicap()), (Color::White, 2), "{way}");
        assert_eq!(moves(&record), ["W Q4"], "{way}");
        assert_eq!(!record.warnings().is_empty(), warns, "{way}");
    }
}

#[test]
fn a_position_without_moves_knows_whose_turn_it_is() {
    for (root, color) in
        [("AB[aa]", Color::Black), ("PL[W]", Color::White), ("HA[2]AB[aa][bb]", Color::White)]
    {
        assert_eq!(one(format!("(;{root})")).game().to_move(), color, "{root}");
    }
}

#[test]
fn information_is_found_anywhere_on_the_main_line() {
    let record = one("(;SZ[9:9]RU[Japanese]PW[Wu]WR[9p];DT[1933-10-16];B[ee];RE[W+2])");
    assert_eq!((record.recorded().rules, record.game().rules()), (Some(Rules::Japanese), Rules::Japanese));
    assert_eq!((record.player(Color::White), record.rank(Color::White)), (Some("Wu"), Some("9p")));
    assert_eq!((record.date(), record.result()), (Some("1933-10-16"), Some("W+2")));
}

#[test]
fn a_game_as_moves_alone_ends_at_a_ko_that_only_a_change_of_turn_has_lifted() {
    for (between, moves) in [(";PL[B];PL[W]", 1), (";PL[B]", 1), (";PL[B];B[ii]", 3)] {
        let record = one(format!("(;SZ[9]AB[ba][ab][bc]AW[ca][bb][db][cc];B[cb]{between};W[bb])"));
        assert_eq!(record.game().before_edits().moves().len(), moves, "{between}");
    }
}
