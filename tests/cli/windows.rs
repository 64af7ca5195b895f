//! What differs on Windows.

use std::os::windows::fs::OpenOptionsExt;

use crate::home::{Home, finish, project};

const SHARE_READ: u32 = 1;

#[test]
fn a_report_that_is_open_elsewhere_is_waited_for_and_then_named() {
    let home = Home::new("-n -c gs6932");
    home.write("s", "init\n").ok("run s --report r.json --unit OLD");
    let hold =
        || std::fs::File::options().read(true).share_mode(SHARE_READ).open(home.path("r.json")).unwrap();

    let held = hold();
    home.refuses("run s --report r.json --unit NEW", "open in another program");

    let child = home.command("run s --report r.json --unit NEW").spawn().unwrap();
    let is_waiting = || {
        std::fs::read_dir(home.path(""))
            .unwrap()
            .any(|entry| entry.unwrap().file_name().to_string_lossy().starts_with(".segctl-"))
    };
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(30);
    while !is_waiting() && std::time::Instant::now() < deadline {
        std::thread::yield_now();
    }
    drop(held);
    assert_eq!((finish(child).status, &home.read_json("r.json")["unit"]), (0, &"NEW".into()));
}

#[test]
fn paths_keep_their_backslashes_and_ignore_case() {
    let home = Home::new("-n -c gs6932");
    std::fs::create_dir(home.path("显示 data")).unwrap();
    let data = home.write("显示 data/bytes.txt", "3F").path("显示 data\\bytes.txt");
    home.write(
        "s",
        format!("write-ram --file \"{}\"\nwrite-ram --file .\\显示\\ data\\bytes.txt\n", data.display()),
    );
    assert_eq!(home.ok("run s --report NUL"), "40 / C0 3F / 40 / C0 3F");
    home.refuses("run s --report new.json --junit NEW.JSON", "already used");
    home.refuses("run s --report S", "already used");
}

#[test]
fn a_com_port_is_named_as_windows_names_it() {
    let home = Home::new("-c gs6932");
    for spelling in ["COM112", "com112", "serial:COM112"] {
        home.fails(&format!("-b {spelling} init"), 3, "serial:COM112 is not attached");
    }
}

#[test]
fn the_batch_test_passes_only_a_good_unit() {
    let home = Home::new("-b sim:chip");
    home.write("segctl.toml", "chip = 'tm1723'\n[settings]\nkey-pins = 1\n[keys]\nup = 'KS1:KI3'\n");
    std::fs::copy(project("scripts/test-panel.cmd"), home.path("test-panel.cmd")).unwrap();
    let test = |unit: &str, chip: &str| {
        let mut command = home.program("cmd");
        command
            .args(["/c", "test-panel.cmd", unit])
            .env("SEGCTL_BRIDGE", format!("sim:chip{chip}"))
            .env("SEGCTL_CHIP", chip);
        finish(command.env("VISUAL", "no").env("TIMEOUT", "2s").spawn().unwrap())
    };
    home.ok("sim tap up");
    home.write(
        "chip",
        home.read("chip").replace("\"queued_keys\":[", &format!("\"queued_keys\":[{}", "[],".repeat(20))),
    );
    let good = test("SN-1", "");
    assert_eq!(
        (good.status, &home.read_json("reports/SN-1.json")["outcome"]),
        (0, &"pass".into()),
        "{good:?}"
    );
    assert!(
        home.read("reports/SN-1.seg").contains("expect press all")
            && !home.read("reports/SN-1.seg").contains("encoder")
    );

    home.ok("sim press up");
    assert_eq!(test("SN-1", "").status, 1);
    assert_eq!(test("SN*", "").status, 2);
    assert!(home.path("reports/SN-1.json").exists());
    assert!(
        test("SN-2", "gs6932").err.contains("nobody can answer"),
        "a chip that cannot answer needs an operator"
    );
}
