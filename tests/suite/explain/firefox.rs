//! Headless Firefox, driven through Marionette: WebDriver's commands, as JSON after its length.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use serde_json::{Value, json};

use super::browser::{Engine, TIME_LIMIT};
use crate::support::{Scratch, installed};

/// With port 0, Firefox takes a free one and writes its number into the profile.
const PREFERENCES: &str = r#"user_pref("marionette.port", 0);
user_pref("dom.ipc.processPrelaunch.enabled", false);
user_pref("fission.autostart", false);
"#;

pub struct Firefox {
    process: Child,
    connection: BufReader<TcpStream>,
    _profile: Scratch,
}

impl Firefox {
    /// `None`, with a message, where there is no Firefox.
    pub fn start() -> Option<Firefox> {
        let chosen = env::var("FIREFOX").unwrap_or_else(|_| "firefox-esr".to_owned());
        let (program, profile) = (installed(&[&chosen, "firefox"])?, Scratch::new());
        profile.write("user.js", PREFERENCES);
        let mut command = profile.command(program);
        command.args(["--headless", "--marionette", "--no-remote", "--profile", "."]);
        command.env("HOME", profile.path(".")).stdout(Stdio::null()).stderr(Stdio::null());
        let (mut process, start) = (command.spawn().unwrap(), Instant::now());
        let stream = loop {
            let port = fs::read_to_string(profile.path("MarionetteActivePort")).ok();
            if let Some(port) = port.and_then(|port| port.trim().parse().ok()) {
                break TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
            }
            if start.elapsed() > TIME_LIMIT {
                process.kill().and_then(|()| process.wait()).unwrap();
                panic!("Firefox does not start");
            }
            thread::sleep(Duration::from_millis(50));
        };
        stream.set_read_timeout(Some(TIME_LIMIT)).and_then(|()| stream.set_nodelay(true)).unwrap();
        let mut firefox =
            Firefox { process, connection: BufReader::new(stream), _profile: profile };
        firefox.receive();
        firefox.call("NewSession", json!({}));
        Some(firefox)
    }

    fn send(&mut self, command: &str, parameters: Value) -> std::io::Result<()> {
        let message = json!([0, 0, command, parameters]).to_string();
        self.connection.get_mut().write_all(format!("{}:{message}", message.len()).as_bytes())
    }

    fn receive(&mut self) -> Value {
        let mut length = Vec::new();
        self.connection.read_until(b':', &mut length).expect("Firefox answers");
        let length = str::from_utf8(&length).unwrap().trim_end_matches(':').parse().unwrap();
        serde_json::from_reader(self.connection.by_ref().take(length)).unwrap()
    }

    fn call(&mut self, command: &str, parameters: Value) -> Value {
        self.send(&format!("WebDriver:{command}"), parameters.clone()).unwrap();
        let mut reply = self.receive();
        assert!(reply[2].is_null(), "{command} {parameters}: {:#}", reply[2]);
        reply[3]["value"].take()
    }

    fn act(&mut self, device: &str, actions: Vec<Value>) {
        let source = json!({ "type": device, "id": device, "actions": actions });
        self.call("PerformActions", json!({ "actions": [source] }));
    }
}

impl Engine for Firefox {
    fn navigate(&mut self, url: &str) {
        self.call("Navigate", json!({ "url": url }));
        self.evaluate("addEventListener('error', event => { window.fault = event.message; })");
    }

    /// The size is the page's, and so the window has to be larger by its own bars.
    fn resize(&mut self, width: u32, height: u32) {
        let size = format!(
            "{{ width: {width} + outerWidth - innerWidth, height: {height} + outerHeight - innerHeight }}"
        );
        let size = self.evaluate(&size);
        self.call("SetWindowRect", size);
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        let script =
            format!("if (window.fault) throw new Error(window.fault); return {expression};");
        self.call("ExecuteScript", json!({ "script": script, "args": [] }))
    }

    fn point(&mut self, [x, y]: [f64; 2], clicks: bool) {
        let mut actions =
            vec![json!({ "type": "pointerMove", "x": x as i32, "y": y as i32, "duration": 0 })];
        let click = ["pointerDown", "pointerUp"].into_iter().filter(|_| clicks);
        actions.extend(click.map(|kind| json!({ "type": kind, "button": 0 })));
        self.act("pointer", actions);
    }

    fn press(&mut self, key: &str, is_shifted: bool) {
        const SHIFT: &str = "\u{e008}";
        let key = match key {
            "ArrowLeft" => "\u{e012}",
            "ArrowRight" => "\u{e014}",
            _ if key.len() == 1 => key,
            _ => panic!("no test has needed {key} in Firefox"),
        };
        let keys = is_shifted.then_some(SHIFT).into_iter().chain([key]);
        let down = keys.clone().map(|key| json!({ "type": "keyDown", "value": key }));
        let up = keys.rev().map(|key| json!({ "type": "keyUp", "value": key }));
        self.act("key", down.chain(up).collect());
    }
}

impl Drop for Firefox {
    fn drop(&mut self) {
        // Asked to quit, Firefox stops its other processes before the profile is removed.
        self.send("Marionette:Quit", json!({ "flags": ["eForceQuit"] })).ok();
        let start = Instant::now();
        while matches!(self.process.try_wait(), Ok(None)) && start.elapsed().as_secs() < 10 {
            thread::sleep(Duration::from_millis(50));
        }
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
