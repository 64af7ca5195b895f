//! A UART's modem lines through the operating system.

use std::io::{self, Write};
use std::time::Duration;

use super::{GRACE, Input, Modem, Output};

const BAUD: u32 = 9600;
/// One character at that rate, with room for the adapter to start it late.
const CHARACTER_TIME: Duration = Duration::from_millis(3);

pub fn open(path: &str) -> serialport::Result<Box<dyn Modem>> {
    Ok(Box::new(serialport::new(path, BAUD).timeout(GRACE).open()?))
}

impl Modem for Box<dyn serialport::SerialPort> {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()> {
        Ok(match output {
            Output::Dtr => self.write_data_terminal_ready(!high),
            Output::Rts => self.write_request_to_send(!high),
            Output::Txd if high => self.clear_break(),
            Output::Txd => self.set_break(),
        }?)
    }

    fn get(&mut self, input: Input) -> io::Result<bool> {
        let asserted = match input {
            Input::Cts => self.read_clear_to_send(),
            Input::Dsr => self.read_data_set_ready(),
            Input::Dcd => self.read_carrier_detect(),
            Input::Ri => self.read_ring_indicator(),
        };
        Ok(!asserted?)
    }

    /// FF is a start bit and nothing else. Waiting beats draining, which has no deadline.
    fn pulse(&mut self) -> io::Result<()> {
        self.write_all(&[0xFF])?;
        std::thread::sleep(CHARACTER_TIME);
        Ok(())
    }
}
