//! The engine under real clients.

use assert_cmd::Command;

use crate::gtp::PATIENCE;

#[test]
#[ignore = "needs node, and `npm ci` in tests/clients"]
fn sabakis_controller_plays_undoes_and_analyses() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/clients/sabaki.js");
    let mut node = Command::new("node");
    node.args([script, env!("CARGO_BIN_EXE_sodan")]).timeout(PATIENCE).assert().success().stdout("ok\n");
}
