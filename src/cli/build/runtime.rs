//! Where a generated project finds the cekko crate.

use std::fs;
use std::path::Path;

pub struct Runtime {
    /// The key of the dependency that says where it is: `path` or `git`.
    pub key: &'static str,
    pub place: String,
    /// The versions of the crate's own dependencies that it was tested with, if they are at hand.
    pub lock_file: Option<String>,
}

impl Runtime {
    /// With neither a path nor a URL, this is the source that the running binary was built from.
    pub fn choose(path: Option<&Path>, git: Option<&Path>) -> Result<Self, String> {
        match (path, git) {
            (Some(path), _) if path.canonicalize().is_ok_and(|it| it.to_str().is_none()) => Err(
                format!("cargo cannot use {}, which is not UTF-8 (--runtime-path)", path.display()),
            ),
            (Some(path), _) => Self::in_folder(path).ok_or_else(|| {
                format!("{} does not hold the cekko crate (--runtime-path)", path.display())
            }),
            (None, Some(url)) => Self::in_repository(url).ok_or_else(|| {
                let examples = "such as https://host/path or ssh://git@host/path";
                format!(
                    "{} is neither a folder nor a URL, {examples} (--runtime-git)",
                    url.display()
                )
            }),
            (None, None) => Self::in_folder(env!("CARGO_MANIFEST_DIR").as_ref()).ok_or_else(|| {
                "the source that this cekko was built from is gone; say where the cekko crate is \
                 with --runtime-path DIR or --runtime-git URL"
                    .into()
            }),
        }
    }

    fn in_folder(folder: &Path) -> Option<Self> {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        manifest.lines().find(|line| line.trim() == r#"name = "cekko""#)?;
        let place = folder.canonicalize().ok()?.to_str()?.to_owned();
        let lock_file = fs::read_to_string(folder.join("Cargo.lock")).ok();
        Some(Runtime { key: "path", place, lock_file })
    }

    /// Cargo takes a local repository only as a `file:` URL.
    fn in_repository(url: &Path) -> Option<Self> {
        let place = if let Some(url) = url.to_str().filter(|url| url.contains("://")) {
            url.to_owned()
        } else {
            let folder = url.canonicalize().ok().filter(|it| it.is_dir())?;
            let escaped =
                |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
                    true => char::from(byte).to_string(),
                    false if cfg!(windows) && byte == b'\\' => "/".into(),
                    false => format!("%{byte:02X}"),
                };
            let bytes = folder.as_os_str().as_encoded_bytes();
            format!("file://{}", String::from_iter(bytes.iter().map(escaped)))
        };
        Some(Runtime { key: "git", place, lock_file: None })
    }
}
