//! `completions` and `man-pages`, both generated from the argument definitions.

use std::fs;
use std::path::{Path, PathBuf};

use clap_complete::Shell;
use segctl_protocol::Chip;

use crate::cli::definition;
use crate::os::files::{self, WriteError};
use crate::session::Action;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl completions bash > ~/.local/share/bash-completion/completions/segctl
  segctl completions fish > ~/.config/fish/completions/segctl.fish")]
pub struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn plan(self) -> Action {
        Action::task(move |session| {
            let mut script = Vec::new();
            clap_complete::generate(self.shell, &mut definition(), "segctl", &mut script);
            let script = String::from_utf8(script)?;
            session.console.print(
                if self.shell == Shell::PowerShell { with_chip_names(&script) } else { script }.trim_end(),
            )
        })
    }
}

/// The generator completes no values for PowerShell.
fn with_chip_names(script: &str) -> String {
    const ANCHOR: &str = "    $completions = @(switch";
    let names: Vec<String> =
        Chip::all().iter().flat_map(Chip::names).map(|name| format!("'{name}'")).collect();
    let addition = format!(
        r#"    $before = @($commandElements | Where-Object {{ $_.Extent.EndOffset -lt $cursorPosition }})
    if ($before.Count -gt 0 -and $before[-1].Extent.Text -in '-c', '--chip', 'chips') {{
        return @({}) |
            Where-Object {{ $_ -like "$wordToComplete*" }} |
            ForEach-Object {{ [CompletionResult]::new($_, $_, [CompletionResultType]::ParameterValue, $_) }}
    }}

{ANCHOR}"#,
        names.join(", ")
    );
    script.replacen(ANCHOR, &addition, 1)
}

/// Write the man pages into a folder
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl man-pages ~/.local/share/man/man1")]
pub struct ManPages {
    /// Created if it does not exist
    folder: PathBuf,
}

impl ManPages {
    pub fn plan(self) -> Action {
        Action::task(move |_| {
            fs::create_dir_all(&self.folder).map_err(WriteError::at(&self.folder))?;
            let mut command = definition().disable_help_subcommand(true);
            command.build();
            write_pages(&command, &self.folder)
        })
    }
}

fn write_pages(command: &clap::Command, folder: &Path) -> anyhow::Result<()> {
    let page = clap_mangen::Man::new(command.clone()).source(concat!("segctl ", env!("CARGO_PKG_VERSION")));
    let (path, mut roff) = (folder.join(page.get_filename()), Vec::new());
    page.render(&mut roff)?;
    files::replace(&path, &roff).map_err(WriteError::at(&path))?;
    command.get_subcommands().try_for_each(|subcommand| write_pages(subcommand, folder))
}
