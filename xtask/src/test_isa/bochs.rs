//! Runs programs on Bochs's Tiger Lake, since QEMU has no AVX-512.
//!
//! Bochs emulates a whole PC. It boots Linux from a CD whose initial file system holds the test
//! programs, their shared libraries and a shell script that runs them; the serial port is the output.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use xshell::{Shell, cmd};

use super::tally::Run;
use crate::debian::{self, Missing, Package};
use crate::optimised::{Artifact, Build};
use crate::workspace;

const BIOS: &str = "/usr/share/bochs/BIOS-bochs-latest";
const VGA_BIOS: &str = "/usr/share/bochs/VGABIOS-lgpl-latest";
const ISOLINUX: &str = "/usr/lib/ISOLINUX/isolinux.bin";
const LDLINUX: &str = "/usr/lib/syslinux/modules/bios/ldlinux.c32";
const PACKAGES: &[Package] = &[
    Package::Program("bochs", "bochs-bin"),
    Package::File("bochs-term", "/usr/share/doc/bochs-term"),
    Package::File("bochsbios", BIOS),
    Package::File("vgabios", VGA_BIOS),
    Package::File("isolinux", ISOLINUX),
    Package::File("syslinux-common", LDLINUX),
    Package::Program("genisoimage", "genisoimage"),
    Package::Program("cpio", "cpio"),
];
/// Packages that depend on a small kernel: Debian's, then Ubuntu's.
const KERNELS: [&str; 2] = ["linux-image-cloud-amd64", "linux-image-virtual"];
/// The cleared features are ones that Bochs announces and the kernel then fails on.
const KERNEL_LINE: &str = "console=ttyS0,115200 quiet mitigations=off \
    clearcpuid=xsaves,xsavec,pku,fsrm cryptomgr.notests";
/// Follows each program's output, with its exit status.
const ENDED: &str = "@@ ended with ";
const TIME_LIMIT: Duration = Duration::from_secs(60 * 60);

/// Requires the emulator, and a Linux kernel, which is unpacked and never installed.
pub fn require(sh: &Shell, install: bool) -> Result<()> {
    debian::require(sh, PACKAGES, install)?;
    if kernel()?.exists() {
        return Ok(());
    }
    if !install {
        let advice = "missing a kernel for Bochs: cargo xtask test-isa --install avx512";
        return Err(Missing(advice.into()).into());
    }
    debian::update(sh)?;
    let dependencies = cmd!(sh, "apt-cache depends").args(KERNELS).read()?;
    let mut lines = dependencies.lines();
    let version = lines.find_map(|line| line.trim().strip_prefix("Depends: linux-image-"));
    let version = version.context("apt knows no kernel package")?;
    let unpacked = debian::unpack(sh, &format!("linux-image-{version}"))?;
    sh.create_dir(workspace::cache()?)?;
    Ok(sh.copy_file(unpacked.join(format!("boot/vmlinuz-{version}")), kernel()?)?)
}

/// Runs the tests on one emulator per core, and gives `check` the level that each one detected.
pub fn run(build: &Build, check: impl Fn(&str) -> Result<()> + Sync) -> Result<Vec<Run>> {
    let machines = thread::available_parallelism()?
        .get()
        .min(build.tests.len());
    let run_share = |machine: usize| {
        let tests: Vec<_> = build.tests.iter().skip(machine).step_by(machines).collect();
        run_machine(&format!("bochs-{machine}"), &build.probe, &tests, &check)
    };
    thread::scope(|scope| {
        let shares: Vec<_> = (0..machines)
            .map(|m| scope.spawn(move || run_share(m)))
            .collect();
        let mut runs = Vec::new();
        for share in shares {
            runs.extend(share.join().expect("no panic")?);
        }
        Ok(runs)
    })
}

fn run_machine(
    name: &str,
    probe: &Path,
    tests: &[&Artifact],
    check: impl Fn(&str) -> Result<()>,
) -> Result<Vec<Run>> {
    let sh = Shell::new()?;
    sh.change_dir(workspace::scratch(&sh, name)?);
    let programs = tests.iter().map(|test| test.path.as_path());
    write_file_system(&sh, [probe].into_iter().chain(programs))?;
    write_cd(&sh)?;

    let mut machine = Machine::start(&sh)?;
    let (output, _) = machine.next_program()?;
    // The kernel's messages come before the probe's line.
    check(output.lines().last().unwrap_or_default())?;
    let run = |test: &&Artifact| {
        let start = Instant::now();
        let (output, succeeded) = machine.next_program()?;
        eprintln!("{:>5} s  {}", start.elapsed().as_secs(), test.package);
        Ok(Run {
            package: test.package.clone(),
            output,
            succeeded,
        })
    };
    tests.iter().map(run).collect()
}

fn write_file_system<'a>(sh: &Shell, programs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let root = sh.create_dir("root")?;
    let add = |from: &Path, to: &str| -> Result<()> {
        let to = root.join(to.trim_start_matches('/'));
        sh.create_dir(to.parent().context("a path with no folder")?)?;
        Ok(sh.copy_file(from, to)?)
    };
    let add_program = |from: &Path, to: &str| -> Result<()> {
        let libraries = cmd!(sh, "ldd {from}").read()?;
        for library in libraries
            .split_whitespace()
            .filter(|word| word.starts_with('/'))
        {
            add(Path::new(library), library)?;
        }
        add(from, to)
    };
    add_program(Path::new("/bin/sh"), "/bin/sh")?;
    let mut script = String::from("#!/bin/sh\n");
    for (index, program) in programs.enumerate() {
        add_program(program, &format!("/program-{index}"))?;
        script += &format!("TERM=dumb /program-{index}\necho \"{ENDED}$?\"\n");
    }
    // The kernel panics when `init` ends, perhaps before the serial port has drained.
    sh.write_file("root/init", script + "read forever\n")?;
    cmd!(sh, "chmod +x root/init").quiet().run()?;

    let cd = sh.create_dir("cd")?;
    let _inside = sh.push_dir("root");
    let files = cmd!(sh, "find .").read()?;
    let archive = cmd!(sh, "cpio --quiet --create --format=newc -O {cd}/initrd");
    Ok(archive.stdin(files).quiet().run()?)
}

fn write_cd(sh: &Shell) -> Result<()> {
    sh.copy_file(kernel()?, "cd/vmlinuz")?;
    sh.copy_file(ISOLINUX, "cd")?;
    sh.copy_file(LDLINUX, "cd")?;
    let menu =
        format!("default linux\nlabel linux\nkernel vmlinuz\nappend initrd=initrd {KERNEL_LINE}\n");
    sh.write_file("cd/isolinux.cfg", menu)?;
    let boot = "-b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 -boot-info-table";
    let image = cmd!(sh, "genisoimage -quiet -o cd.iso").args(boot.split(' '));
    Ok(image.arg("cd").quiet().run()?)
}

fn kernel() -> Result<PathBuf> {
    Ok(workspace::cache()?.join("vmlinuz"))
}

/// A running Bochs, which is ended on drop.
struct Machine {
    process: Child,
    folder: PathBuf,
    started: Instant,
    /// How much of the serial output has been handed out.
    consumed: usize,
}

impl Machine {
    fn start(sh: &Shell) -> Result<Self> {
        let configuration = format!(
            "cpu: model=tigerlake, ips=200000000, ignore_bad_msrs=1\n\
             megs: 1024\n\
             romimage: file={BIOS}\n\
             vgaromimage: file={VGA_BIOS}\n\
             ata0-master: type=cdrom, path=cd.iso, status=inserted\n\
             boot: cdrom\n\
             com1: enabled=1, mode=file, dev=serial.txt\n\
             display_library: term\n\
             sound: driver=dummy\n\
             speaker: enabled=0\n\
             clock: sync=none\n\
             log: bochs.log\n"
        );
        sh.write_file("bochsrc", configuration)?;
        // Debian's build starts in its debugger, where `c` continues.
        sh.write_file("debugger", "c\n")?;
        let process = Command::from(cmd!(sh, "bochs-bin -q -f bochsrc -rc debugger"))
            .env("TERM", "xterm")
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(fs::File::create(sh.current_dir().join("stderr.txt"))?)
            .spawn()?;
        Ok(Self {
            process,
            folder: sh.current_dir(),
            started: Instant::now(),
            consumed: 0,
        })
    }

    /// Waits for the next program to end, and returns its output and whether it succeeded.
    fn next_program(&mut self) -> Result<(String, bool)> {
        let folder = self.folder.display();
        loop {
            let serial = fs::read(self.folder.join("serial.txt")).unwrap_or_default();
            let serial = String::from_utf8_lossy(&serial).replace('\r', "");
            if let Some((output, rest)) = serial[self.consumed..].split_once(ENDED)
                && let Some((status, rest)) = rest.split_once('\n')
            {
                self.consumed = serial.len() - rest.len();
                return Ok((output.into(), status == "0"));
            }
            if serial.contains("Kernel panic") || self.process.try_wait()?.is_some() {
                bail!("Bochs stopped early; see {folder}");
            }
            ensure!(
                self.started.elapsed() < TIME_LIMIT,
                "Bochs took too long; see {folder}"
            );
            thread::sleep(Duration::from_millis(500));
        }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
