//! `sodan label`.

use crate::arena::Arena;

#[test]
fn shards_fill_one_folder_and_records_are_labelled_too() {
    let arena = Arena::new();
    arena.write("teacher", include_str!("../fixtures/mock-teacher.sh"));
    let own = "label --teacher 'sh teacher' --size 2 --games 60";
    arena.succeed(&format!("{own} --out whole --jobs 2"));
    for shard in [2, 1] {
        arena.succeed(&format!("{own} --out parts --shard {shard}/2"));
    }
    for batch in 1..=3 {
        let read = |folder| {
            sodan_train::labels::read_batch(&arena.path(&format!("{folder}/000000{batch}.labels"))).unwrap()
        };
        assert_eq!(read("parts"), read("whole"));
    }
    arena.write("games.sgf", "(;SZ[2];B[aa];W[bb])(;SZ[9];B[aa])");
    arena.succeed("label games.sgf --teacher 'sh teacher' --size 2 --out records");
    assert_eq!(
        sodan_train::labels::read_batch(&arena.path("records/0000001.labels")).unwrap()[0].labels.len(),
        3
    );
    arena.fail("label --teacher 'sh mock' --out none", 1, "lacks the command kata-raw-nn");
}

#[test]
fn a_teacher_gets_the_handicap_as_komi_and_what_it_refuses_is_told() {
    let arena = Arena::new();
    let teacher = |refused: &str| {
        let case = format!(
            "echo \"$command $arguments\" >>log\ncase $command in\n{refused}) printf '? no\\n\\n'; continue ;;"
        );
        arena.write(
            "teacher",
            &include_str!("../fixtures/mock-teacher.sh").replace("case $command in", &case),
        );
    };
    arena.write("games.sgf", "(;SZ[2]RU[Chinese]KM[0.5]HA[2]AB[aa][ab];W[bb])");
    teacher("kata-set-rules");
    arena.fail("label games.sgf --teacher 'sh teacher' --out out", 1, "kata-set-rules chinese");
    teacher("play");
    arena.fail("label games.sgf --teacher 'sh teacher' --out out", 0, "komi or moves: 1");
    assert!(arena.read("log").contains("kata-set-rule whiteHandicapBonus 0\nkomi 2.5\n"));
}

#[test]
fn labels_of_a_validation_game_are_not_learned_and_no_input_is_passed_over() {
    let arena = Arena::new();
    arena.write("teacher", include_str!("../fixtures/mock-teacher.sh"));
    arena.write("games.sgf", "(;SZ[2];B[aa];W[bb];B[ab];W[ba];B[aa];W[ab];B[aa])");
    let train = "train-judges -o j --from none --shape 16x1 --members 1 --steps 1";
    for seed in 0..3 {
        arena.succeed(&format!(
            "label games.sgf --teacher 'sh teacher' --positions 1 --seed {seed} --out {seed}"
        ));
        arena.fail(&format!("{train} {seed} --validate games.sgf"), 1, "are never learned");
    }
    arena.fail(&format!("{train} 0 --fields any,9").replace("--members 1", ""), 1, "the field 9");
    std::fs::remove_file(arena.path("0/labels.json")).unwrap();
    arena.write("0/more.sgf", "(;SZ[3];B[bb])");
    let run = assert_cmd::Command::from_std(arena.command(&format!("{train} 0 -")))
        .write_stdin("(;SZ[4];B[bb])")
        .assert();
    assert!(
        String::from_utf8_lossy(&run.success().get_output().stderr)
            .contains("1 batches of labels and 2 records")
    );
}
