//! `sodan play`: its guards, its start, and the page in a real browser.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::training::sodan;

struct Server {
    child: Child,
    host: String,
    /// From the first slash on.
    path: String,
}

impl Server {
    fn start(folder: &Path, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        command.args(["play", "--games=games", "--judges=none", "--quiet"]).current_dir(folder);
        let mut child = prepare(&mut command).stdout(Stdio::piped()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = address.strip_prefix("http://").unwrap();
        let (host, path) = address.split_at(address.find('/').unwrap());
        Self { child, host: host.into(), path: path.into() }
    }

    fn status(&self, path: &str, headers: &str) -> u16 {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(
            stream,
            "GET {path} HTTP/1.1\r\n{}\r\n\r\n",
            headers.replace("OWN", &self.host).replace('|', "\r\n")
        )
        .unwrap();
        BufReader::new(stream).lines().next().unwrap().unwrap()[9..12].parse().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

#[test]
fn only_this_machines_own_page_with_the_secret_gets_in() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(folder.path(), |it| it.arg("--no-open"));
    assert!(server.host.starts_with("127.0.0.1:") && server.path.len() == 34);
    let upgrade = "Connection: Upgrade|Upgrade: websocket|Sec-WebSocket-Version: 13|Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
    for (path, headers, status) in [
        ("KEY", "Host: OWN", 200),
        ("KEY", "Host: localhost:8000", 200),
        ("KEYsocket", "Host: OWN|Origin: http://OWN|WS", 101),
        ("/", "Host: OWN", 403),
        ("/wrong/", "Host: OWN", 403),
        ("KEY../games/.lock", "Host: OWN", 403),
        ("KEY", "Host: other.example", 403),
        ("KEY", "Host: 127.0.0.1.other.example", 403),
        ("KEY", "Host: OWN|Origin: null", 403),
        ("/wrong/socket", "Host: OWN|Origin: http://OWN|WS", 403),
        ("KEYsocket", "Host: OWN|WS", 403),
        ("KEYsocket", "Host: OWN|Origin: http://127.0.0.1:1|WS", 403),
    ] {
        assert_eq!(
            server.status(&path.replace("KEY", &server.path), &headers.replace("WS", upgrade)),
            status,
            "{path} {headers}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_browsers_command_line_holds_an_address_that_works_once_and_not_the_secret() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let (opener, said) = (folder.path().join("xdg-open"), folder.path().join("said"));
    assert!(Command::new("mkfifo").arg(&said).status().unwrap().success());
    // A child writes it, since a file that this process holds open may not be run.
    let script = "printf '#!/bin/sh\\nprintf %%s $1 >said' >xdg-open";
    assert!(Command::new("sh").args(["-c", script]).current_dir(&folder).status().unwrap().success());
    std::fs::set_permissions(opener, std::fs::Permissions::from_mode(0o755)).unwrap();
    let server = Server::start(folder.path(), |it| it.env("PATH", folder.path()));
    let address = std::fs::read_to_string(said).unwrap();
    let path = address.split_once(&server.host).unwrap().1;
    assert_eq!([(); 2].map(|()| server.status(path, "Host: OWN")), [303, 403]);
}

#[test]
fn a_busy_port_or_folder_and_a_bad_record_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(folder.path(), |it| it.arg("--no-open"));
    let port = server.host.split_once(':').unwrap().1;
    std::fs::write(folder.path().join("diary"), "Dear diary,").unwrap();
    for (options, code, cause) in [
        (&*format!("--games other --port {port}"), 1, &*format!("cannot listen on port {port}")),
        ("--games games", 1, "another `sodan play` is using games"),
        ("--games diary", 1, "cannot keep games in diary"),
        ("--games other diary", 1, "cannot be read"),
        ("--games other missing.sgf", 1, "missing.sgf"),
        ("--live-graphics", 2, "no use for this option"),
    ] {
        let (_, log) = sodan(&folder, &format!("play --no-open --judges none {options}"), code);
        assert!(log.contains(cause), "{options}: {log}");
    }
}

#[test]
#[ignore = "needs chromium, node, and `npm ci` in tests/board"]
fn the_page_plays_whole_games_and_shows_every_view() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/board/board.test.js");
    assert!(
        Command::new("node")
            .arg(script)
            .env("SODAN", env!("CARGO_BIN_EXE_sodan"))
            .status()
            .unwrap()
            .success()
    );
}
