use serde_json::json;

use crate::bridge;
use crate::cli::Session;
use crate::cli::planner::Action;
use crate::view::columns;

/// List the attached bridges, each row starting with its --bridge selector
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl list")]
pub struct List;

impl List {
    pub fn plan(self) -> Action {
        Action::task(list)
    }
}

fn list(session: &mut Session) -> anyhow::Result<()> {
    let (host, console) = (&*session.setup.host, &session.console);
    let attached = bridge::attached(host)?;
    let mut rows: Vec<Vec<String>> = Vec::new();
    for found in &attached.bridges {
        let (selector, device) = (found.selector.to_string(), &found.device);
        let serial = device
            .serial
            .as_ref()
            .map_or("no serial number".to_owned(), |serial| format!("serial number {serial}"));
        console.json_only(|| {
            json!({ "type": "bridge", "selector": selector, "kind": found.kind.name(), "usb_port": device.port, "serial": device.serial })
        })?;
        rows.push(vec![
            selector,
            format!("{} on USB port {}, {serial}", found.kind.name().to_uppercase(), device.port),
        ]);
    }
    for port in host.serial_ports() {
        let selector = format!("serial:{}", port.path);
        console.json_only(|| json!({ "type": "bridge", "selector": selector, "kind": "serial", "usb_port": null, "serial": null }))?;
        rows.push(vec![selector, format!("USB-UART {}", port.description)]);
    }
    if rows.is_empty() {
        console.note("no bridge is attached; --bridge sim and --dry-run work without one");
    } else if !console.json {
        console.result(|| columns(&rows), || json!(null))?;
    }
    for port in attached.in_uart_mode {
        console.note(crate::cli::failure::Failure::of(&bridge::Error::UartMode(port).into()).message);
    }
    Ok(())
}
