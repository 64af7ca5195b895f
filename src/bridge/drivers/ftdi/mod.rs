//! FT232H, FT2232H and FT4232H, through their MPSSE engine.

mod mpsse;
mod port;

use std::time::Duration;

use ftdi_embedded_hal::FtHal;
use ftdi_embedded_hal::ftdi_mpsse::MpsseSettings;
pub use port::Port;

use super::Bridge;
use crate::bridge::error::Error;
use crate::bridge::pins::Header;
use crate::bridge::transports::GRACE;
use crate::bus::{Levels, Readback, Rest, Step};

/// Pin commands may take several times what is budgeted for them.
const SLOWDOWN: u32 = 4;
/// Behind a USB isolator the bytes of a slow batch take longer to arrive than to run.
const FULL_SPEED_BYTE: Duration = Duration::from_micros(2);

pub struct Ftdi {
    hal: FtHal<Port>,
    encoder: mpsse::Encoder,
}

impl Ftdi {
    /// `floats` says that the part has the opcode which makes pins open drain.
    pub fn start(port: Port, floats: bool, header: Header, rest: Rest) -> Result<(Self, Levels), Error> {
        // With mask 0 every pin starts as an input, so nothing falls before the first pin command.
        let settings =
            MpsseSettings { read_timeout: GRACE, write_timeout: GRACE, ..MpsseSettings::default() };
        let hal = FtHal::init(port, &settings).map_err(port::bridge_error)?;
        let (encoder, setup) = mpsse::Encoder::start(header, rest, floats);
        let mut bridge = Self { hal, encoder };
        let levels = bridge.exchange(&setup, Duration::ZERO)?.levels;
        Ok((bridge, levels))
    }

    /// The HAL's own pin calls cost two transfers each and cannot turn DIO round, so whole batches go past them.
    fn exchange(&mut self, batch: &mpsse::Batch, planned: Duration) -> Result<Readback, Error> {
        let timeout = GRACE + planned * SLOWDOWN + FULL_SPEED_BYTE * batch.commands.len() as u32;
        let reply = self.hal.with_device(|port| port.exchange(batch, timeout))?;
        batch.readback(&reply)
    }
}

impl Bridge for Ftdi {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        let batch = self.encoder.encode(steps);
        self.exchange(&batch, Duration::from_nanos(steps.iter().map(|step| step.duration_ns()).sum()))
    }
}
