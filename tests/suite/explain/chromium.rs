//! Headless Chromium, driven through the DevTools protocol on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};

use super::browser::{Engine, TIME_LIMIT};
use crate::support::{Scratch, installed};

const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync";

pub struct Chromium {
    process: Child,
    requests: ChildStdin,
    replies: Receiver<Value>,
    last_id: u64,
    session: Option<Value>,
    _profile: Scratch,
}

impl Chromium {
    /// `None`, with a message, where there is no Chromium.
    pub fn start() -> Option<Chromium> {
        let chosen = env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned());
        let program = installed(&[&chosen, "chromium-browser", "google-chrome"])?;
        let profile = Scratch::new();
        let is_root = fs::metadata(profile.path(".")).unwrap().uid() == 0;
        // Chromium speaks on descriptors 3 and 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh", program])
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", profile.path("profile").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, replies) = channel();
        let messages = BufReader::new(process.stdout.take().unwrap()).split(0);
        let mut messages = messages.map_while(|bytes| serde_json::from_slice(&bytes.ok()?).ok());
        thread::spawn(move || messages.try_for_each(|message| sender.send(message)));
        let requests = process.stdin.take().unwrap();
        let mut browser =
            Chromium { process, requests, replies, last_id: 0, session: None, _profile: profile };
        browser.open_tab();
        Some(browser)
    }

    fn open_tab(&mut self) {
        let tab = self.call("Target.createTarget", json!({ "url": "about:blank" }));
        let target = json!({ "targetId": tab["targetId"], "flatten": true });
        self.session = Some(self.call("Target.attachToTarget", target)["sessionId"].take());
        for domain in ["Runtime", "Log", "Network"] {
            self.call(&format!("{domain}.enable"), json!({}));
        }
    }

    /// Fails the test if the page throws, logs an error, or asks for anything but itself.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut request = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.requests.write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut reply = self.replies.recv_timeout(TIME_LIMIT).expect("Chromium answers");
            let is_fault = match reply["method"].as_str() {
                Some("Runtime.exceptionThrown") => true,
                Some("Log.entryAdded") => reply["params"]["entry"]["level"] == "error",
                Some("Network.requestWillBeSent") => reply["params"]["type"] != "Document",
                _ => !reply["error"].is_null() || !reply["result"]["exceptionDetails"].is_null(),
            };
            assert!(!is_fault, "{request}: {reply:#}");
            if reply["id"] == self.last_id {
                return reply["result"].take();
            }
        }
    }
}

impl Engine for Chromium {
    fn navigate(&mut self, url: &str) {
        self.call("Page.navigate", json!({ "url": url }));
    }

    fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        let request =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        self.call("Runtime.evaluate", request)["result"]["value"].take()
    }

    fn point(&mut self, [x, y]: [f64; 2], clicks: bool) {
        self.call("Input.dispatchMouseEvent", json!({ "type": "mouseMoved", "x": x, "y": y }));
        for kind in ["mousePressed", "mouseReleased"].into_iter().filter(|_| clicks) {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    fn press(&mut self, key: &str, is_shifted: bool) {
        let modifiers = if is_shifted { 8 } else { 0 };
        let (key, code, text) = match key {
            "Tab" => (key, 9, ""),
            "Enter" => (key, 13, "\r"),
            "Escape" => (key, 27, ""),
            "Space" => (" ", 32, " "),
            _ => (key, 0, ""),
        };
        for kind in ["keyDown", "keyUp"] {
            let event = json!({
                "type": kind,
                "key": key,
                "modifiers": modifiers,
                "windowsVirtualKeyCode": code,
                "text": text,
            });
            self.call("Input.dispatchKeyEvent", event);
        }
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        // Asked to close, Chromium stops its other processes before the profile is removed.
        self.requests.write_all(b"{\"id\": 0, \"method\": \"Browser.close\"}\0").ok();
        while self.replies.recv_timeout(Duration::from_secs(10)).is_ok() {}
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
