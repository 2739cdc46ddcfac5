//! How much memory this process can hope to get: the least of what the machine has to spare, what
//! its control groups allow, and its resource limits.
//!
//! Linux tells the first two in a few short files, which are quicker to read than `sysinfo` is to
//! start. macOS and Windows are asked through that crate. Elsewhere a guess stands in.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

/// What is assumed of a system that does not say.
const GUESS: u64 = 8 << 30;

/// The memory that was available when this was first asked, in bytes.
pub fn available() -> usize {
    static BYTES: OnceLock<u64> = OnceLock::new();
    let bytes = *BYTES.get_or_init(|| {
        let spare = from_system().or_else(|| least_limit(read_start)).unwrap_or(GUESS);
        resource_limit().map_or(spare, |limit| limit.min(spare))
    });
    bytes.try_into().unwrap_or(usize::MAX)
}

#[cfg(any(target_os = "macos", windows))]
fn from_system() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(not(any(target_os = "macos", windows)))]
fn from_system() -> Option<u64> {
    None
}

#[cfg(all(unix, not(target_os = "openbsd")))]
fn resource_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|it| getrlimit(it).current).min()
}

#[cfg(not(all(unix, not(target_os = "openbsd"))))]
fn resource_limit() -> Option<u64> {
    None
}

/// What `ulimit -v` or `-d` allowed when this was first asked.
pub fn address_space_limit() -> Option<usize> {
    static BYTES: OnceLock<Option<u64>> = OnceLock::new();
    BYTES.get_or_init(resource_limit).and_then(|bytes| bytes.try_into().ok())
}

/// The bytes that may still be mapped, if `ulimit -v` bounds them and the system tells.
pub fn address_space_left() -> Option<usize> {
    address_space_limit()?;
    let number = |path: &str, label| number_after(&read_start(path.as_ref())?, label);
    let limit = number("/proc/self/limits", "Max address space")?;
    let used = number("/proc/self/status", "VmSize:")? << 10;
    limit.saturating_sub(used).try_into().ok()
}

/// One read is enough for these files, and start-up is spared the calls that would prove it.
fn read_start(path: &Path) -> Option<String> {
    let mut buffer = [0; 4096];
    let len = File::open(path).ok()?.read(&mut buffer).ok()?;
    Some(String::from_utf8_lossy(&buffer[..len]).into_owned())
}

fn least_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let text = |path: &str| read(path.as_ref()).unwrap_or_default();
    let spare = number_after(&text("/proc/meminfo"), "MemAvailable:").map(|kb| kb << 10);
    let groups = group_limit(&text("/proc/self/cgroup"), &read);
    spare.into_iter().chain(groups).min()
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// `groups` has lines of the form `number:controllers:path`. A group is also bound by those above
/// it, and a container sees its own group at the top, whatever the path says.
fn group_limit(groups: &str, read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let path_of = |controller: &str| {
        let mut lines = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        lines.find(|(names, _)| names.split(',').any(|name| name == controller)).map(|it| it.1)
    };
    let (top, file, path) = match path_of("memory") {
        Some(path) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", path),
        None => ("/sys/fs/cgroup", "memory.max", path_of("")?),
    };
    let folders = Path::new(path.trim_start_matches('/')).ancestors();
    let limits = folders.filter_map(|folder| read(&Path::new(top).join(folder).join(file)));
    limits.filter_map(|limit| limit.trim().parse().ok()).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    const MACHINE: (&str, &str) = ("/proc/meminfo", "MemTotal: 8000 kB\nMemAvailable:   4000 kB\n");

    fn limit_with(files: &[(&str, &str)]) -> Option<u64> {
        least_limit(|path| {
            files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string())
        })
    }

    #[test]
    fn a_bare_machine_gives_what_it_can_spare() {
        assert_eq!(limit_with(&[MACHINE]), Some(4000 << 10));
        assert_eq!(limit_with(&[]), None);
    }

    #[test]
    fn a_version_2_group_is_bound_by_its_parents() {
        let files = [
            MACHINE,
            ("/proc/self/cgroup", "0::/pod/job\n"),
            ("/sys/fs/cgroup/pod/job/memory.max", "max\n"),
            ("/sys/fs/cgroup/pod/memory.max", "70000\n"),
        ];
        assert_eq!(limit_with(&files), Some(70000));
    }

    #[test]
    fn a_version_1_container_finds_its_limit_at_the_top() {
        let files = [
            MACHINE,
            ("/proc/self/cgroup", "5:cpu,cpuacct:/\n4:memory:/docker/1f\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "90000\n"),
        ];
        assert_eq!(limit_with(&files), Some(90000));
    }
}
