//! The real window on an X display, watched from outside.

use crate::{Bench, PROGRAM, milliseconds, report, succeed};
use std::process::Child;
use std::thread::sleep;
use std::time::Duration;

struct Window(Child);

impl Window {
    /// Returns once the window has the keyboard and its title names the sheet, as the first frame with records does.
    fn open(bench: &Bench, path: &str, sheet: &str) -> Self {
        let window = Self(bench.command(PROGRAM).arg(path).spawn().unwrap());
        let shown = || bench.command("xdotool").args(["getwindowfocus", "getwindowname"]).output().unwrap().stdout;
        assert!(
            (0..3000).any(|_| shown().starts_with(sheet.as_bytes()) || (sleep(Duration::from_millis(10)), false).1)
        );
        window
    }

    fn read(&self, file: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{file}", self.0.id())).unwrap()
    }

    /// User and system time, in hundredths of a second.
    fn ticks(&self) -> u64 {
        self.read("stat").split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
        sleep(Duration::from_millis(300));
    }
}

pub fn start_idle_and_paging(bench: &Bench) {
    report("start", (0..7).map(|_| milliseconds(|| Window::open(bench, "posters", "hcidepot.csv"))));
    let window = Window::open(bench, "posters", "hcidepot.csv");
    sleep(Duration::from_secs(10));
    let before = window.ticks();
    sleep(Duration::from_secs(10));
    println!("processor time in ten idle seconds: {} ms", (window.ticks() - before) * 10);
    drop(window);

    std::fs::create_dir_all(bench.path("many/objects")).unwrap();
    let mut sheet = "objectid,filename\n".to_owned();
    for (number, poster) in bench.posters().iter().cycle().take(500).enumerate() {
        let name = format!("p{number}.{}", poster.extension().unwrap().display());
        std::fs::hard_link(poster, bench.path("many/objects").join(&name)).unwrap();
        sheet += &format!("p{number},{name}\n");
    }
    std::fs::write(bench.path("many/many.csv"), sheet).unwrap();
    let window = Window::open(bench, "many/many.csv", "many.csv");
    succeed(bench.command("xdotool").args(["key", "--repeat", "499", "--repeat-delay", "250", "Down"]));
    let status = window.read("status");
    println!("after 500 posters, {}", status.lines().find(|line| line.starts_with("VmHWM")).unwrap());
}
