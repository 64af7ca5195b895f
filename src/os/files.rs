//! Files that segctl writes.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A result could not be stored.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", .path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    pub fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self { path: path.to_owned(), cause }
    }
}

/// Turns a failure to write into bad input, for the check that is made before anything is sent.
pub fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> anyhow::Error {
    move |cause| anyhow::anyhow!("cannot write {}: {cause}; choose another path", path.display())
}

/// New content for a file, which takes its place all at once. Dropping it leaves the old file alone.
pub struct Replacement {
    writer: BufWriter<File>,
    /// The temporary file and its target; `None` for a device or pipe, which is written directly.
    rename: Option<(TempPath, PathBuf)>,
}

impl Replacement {
    pub fn of(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Some(found) if !found.is_file() => {
                return Ok(Self {
                    writer: BufWriter::new(File::options().append(true).open(path)?),
                    rename: None,
                });
            }
            _ => {}
        }
        // A link stays a link: its target is what gets replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        // Not `tempfile_in`, whose files only their owner can read.
        let made =
            tempfile::Builder::new().prefix(".segctl-").make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = made.into_parts();
        if let Some(found) = existing {
            file.set_permissions(found.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(file), rename: Some((temporary, target)) })
    }

    /// False for a device or a pipe.
    pub fn replaces(&self) -> bool {
        self.rename.is_some()
    }

    /// Puts the file in place, with its content safely on the disk.
    pub fn commit(mut self) -> io::Result<()> {
        self.writer.flush()?;
        if self.replaces() {
            self.writer.get_ref().sync_all()?;
        }
        self.commit_unsynced()
    }

    /// For files that are written many times a second and need not outlive a power cut.
    pub fn commit_unsynced(mut self) -> io::Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        self.rename.map_or(Ok(()), |(temporary, target)| Ok(temporary.persist(target)?))
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = Replacement::of(path)?;
    file.write_all(content)?;
    file.commit()
}

/// Whether two paths lead to one file, or would once it is written.
pub fn same_file(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    resolve(a).is_some() && resolve(a) == resolve(b)
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Where the simulator's default files and the shell's history live.
pub fn state_folder() -> PathBuf {
    let set = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let base = set("XDG_STATE_HOME")
        .or_else(|| set("LOCALAPPDATA"))
        .or_else(|| Some(env::home_dir()?.join(".local/state")));
    base.unwrap_or_else(env::temp_dir).join("segctl")
}
