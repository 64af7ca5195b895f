//! From an error to its exit status and the next step.

use segctl_protocol::Feature;
use serde_json::json;

use crate::bridge::{self, Maker};
use crate::bus::{Fault, Line};
use crate::console::{ClosedPipe, Console};
use crate::jig::report::Outcome;
use crate::jig::{Failed, Unanswered};
use crate::os::files::WriteError;
use crate::os::interrupt::Interrupted;
use crate::sim;
use crate::text::quoted;

const CHECK_FAILED: u8 = 1;
pub const BAD_INPUT: u8 = 2;
const BRIDGE: u8 = 3;
const WIRING: u8 = 4;
const NOT_WRITTEN: u8 = 5;
/// What a shell shows for a program that SIGPIPE ended.
const CLOSED_PIPE: u8 = 141;

/// Errors have been reported already, and this is the status that they add up to.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Reported(pub u8);

pub struct Failure {
    pub status: u8,
    pub kind: &'static str,
    pub outcome: Outcome,
    /// The cause and the next step.
    pub message: String,
}

impl Failure {
    pub fn of(error: &anyhow::Error) -> Self {
        let bridge_error = error.downcast_ref::<bridge::Error>();
        let simulator = match bridge_error {
            Some(bridge::Error::Simulator(inner)) => Some(inner),
            _ => error.downcast_ref::<sim::Error>(),
        };
        let (status, kind, advice) = if let Some(simulator) = simulator {
            let is_mix_up = matches!(simulator, sim::Error::OtherChip { .. });
            let (status, kind) = if is_mix_up { (BAD_INPUT, "input") } else { (BRIDGE, "bridge") };
            (status, kind, Some(simulator_advice(simulator)))
        } else if let Some(bridge_error) = bridge_error {
            (BRIDGE, "bridge", Some(bridge_advice(bridge_error)))
        } else if let Some(fault) = error.downcast_ref::<Fault>() {
            (WIRING, "wiring", wiring_advice(fault).map(String::from))
        } else if let Some(signal) = error.downcast_ref::<Interrupted>() {
            (signal.status(), "interrupted", None)
        } else if error.is::<Failed>() || error.is::<Unanswered>() {
            (CHECK_FAILED, "check", None)
        } else if error.is::<ClosedPipe>() {
            (CLOSED_PIPE, "interrupted", None)
        } else if error.is::<WriteError>() {
            (NOT_WRITTEN, "output", Some("check the path, its permissions and the free space".to_owned()))
        } else {
            (BAD_INPUT, "input", error.downcast_ref().and_then(feature_advice).map(String::from))
        };
        let outcome = match status {
            CHECK_FAILED if error.is::<Unanswered>() => Outcome::Aborted,
            CHECK_FAILED => Outcome::Fail,
            128.. => Outcome::Aborted,
            _ => Outcome::Error,
        };
        let message = advice.map_or_else(|| format!("{error:#}"), |advice| format!("{error:#}; {advice}"));
        Self { status, kind, outcome, message }
    }

    /// Whether the process has been told to stop, by a signal or a closed pipe.
    pub fn is_stop(&self) -> bool {
        self.status >= 128
    }

    /// Whether the bridge has to be opened afresh before it is trusted again.
    pub fn spoils_link(&self) -> bool {
        matches!(self.status, BRIDGE | WIRING)
    }
}

/// Tells the user, and returns the exit status.
pub fn report(console: &Console, error: &anyhow::Error) -> u8 {
    if let Some(Reported(status)) = error.downcast_ref() {
        return *status;
    }
    let Failure { status, kind, message, .. } = Failure::of(error);
    if status != CLOSED_PIPE {
        // Standard output may be the very thing that failed.
        let _ = console
            .json_only(|| json!({ "type": "error", "status": status, "kind": kind, "message": message }));
        if kind == "interrupted" { console.note(message) } else { console.error(message) }
    }
    status
}

/// LCD and LED chips have different words for much the same thing.
fn feature_advice(error: &segctl_protocol::Error) -> Option<&'static str> {
    match error {
        segctl_protocol::Error::Lacks { feature: Feature::Brightness, .. } => {
            Some("an LCD is made darker or lighter with `bias --contrast N`, and its backlight with `pwm`")
        }
        segctl_protocol::Error::Lacks { feature: Feature::Bias, .. } => {
            Some("LEDs are dimmed with `brightness`")
        }
        _ => None,
    }
}

fn bridge_advice(error: &bridge::Error) -> String {
    use bridge::Error::*;
    let advice = match error {
        NoneAttached { .. } => {
            "plug in an FT232H or CH341A, name a UART with --bridge serial:PORT, or work without hardware using --bridge sim or --dry-run"
        }
        NoUsb(_) => "LIBUSB_DEBUG=2 shows why; --bridge sim and --dry-run work without USB",
        NotSerial { .. } => "`segctl list` shows the ports",
        NoSerialPort { .. } if cfg!(target_os = "linux") => {
            "plug it in and check `segctl list`; if it vanishes at once and `dmesg` names brltty, remove that package"
        }
        NotAttached { .. } | NoSerialPort { .. } => {
            "plug it in and check `segctl list`, or work without one using --bridge sim or --dry-run"
        }
        Ambiguous(_) => "choose one with --bridge",
        UartMode(_) => {
            "move its mode jumper to SPI/I2C (pins 1-2 on the black board) and plug it in again, or use it with --bridge serial:PORT"
        }
        Unsupported { .. } => {
            "use an FT232H, FT2232H or FT4232H, or this part as a UART with --bridge serial:PORT"
        }
        NoLibrary { maker: Maker::Wch, .. } if !cfg!(windows) => "leave out --driver vendor",
        NoLibrary { maker, .. } if !cfg!(windows) => {
            return format!("install {}, or leave out --driver vendor", maker.driver());
        }
        NoLibrary { maker, .. } | NoDriver { maker, .. } => {
            return format!(
                "install {} and leave --driver at auto, or give the part WinUSB with Zadig",
                maker.driver()
            );
        }
        Denied(_) if cfg!(target_os = "linux") => {
            "copy the udev rule scripts/70-segctl.rules to /etc/udev/rules.d/ and plug the bridge in again \
             (over SSH, also join the group plugdev)"
        }
        Denied(_) => "close whatever is using it; if FTDI's own serial driver is installed, remove that",
        SerialDenied(_) if cfg!(target_os = "linux") => {
            "join the group dialout (uucp on some systems) and log in again"
        }
        SerialDenied(_) => "run as a user who may open it",
        Busy(_) | Hidden(_) | TtyInUse { .. } => {
            "close that program (another segctl, a terminal, flashrom) and try again"
        }
        HeldFromVendor(_) => {
            "FTDI's library cannot detach ftdi_sio: unbind it or run `sudo rmmod ftdi_sio`, and check the udev rule; \
             or leave out --driver vendor"
        }
        Silent | Garbled(_) => "plug it in again, and try another cable or a port without a hub",
        Unplugged | Transfer(_) => "check its cable and run the command again",
        NoBreak => "wire without one: CLK to TXD and STB to DTR, with --pins clk=txd,stb=dtr",
        Simulator(_) => "",
    };
    advice.to_owned()
}

fn simulator_advice(error: &sim::Error) -> String {
    let reset = |path: &std::path::Path, options: &str| {
        let bridge = format!("sim:{}", path.display());
        format!("reset it with `segctl {options}-b {} sim reset`", quoted(&bridge))
    };
    match error {
        sim::Error::Damaged { path, .. } => reset(path, ""),
        sim::Error::Newer { path, .. } => format!("upgrade segctl, or {}", reset(path, "")),
        sim::Error::OtherChip { path, wanted, .. } => {
            format!("use another file, or {}", reset(path, &format!("-c {wanted} ")))
        }
        sim::Error::Locked(_) => "close that program and try again".to_owned(),
        sim::Error::Io { .. } => "choose another with --bridge sim:FILE".to_owned(),
    }
}

fn wiring_advice(fault: &Fault) -> Option<&'static str> {
    Some(match fault {
        Fault::NoAck { .. } => {
            "check the chip's power, CLK, DIO and the DIO strap with `segctl doctor`, or lower --clock"
        }
        Fault::StuckHigh(_) => {
            "check that CTS is joined to DIO, and use a Schottky diode, not a resistor; see `segctl doctor`"
        }
        Fault::SlowRise => "fit a stronger pull-up (1k to 10k to VDD), or lower --clock",
        Fault::StuckLow(Line::Data) => {
            "look for a missing or weak pull-up, a short to ground or an unpowered chip; `segctl doctor` tells which"
        }
        Fault::StuckLow(_) => "look for a short to ground, or with --open-drain a missing pull-up",
        Fault::ImpossibleReply(_) => {
            "it is probably absent or unpowered, or a wire is off; run `segctl doctor`"
        }
        Fault::Diagnosed(_) => return None,
    })
}
