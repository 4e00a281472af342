//go:build desk

package desk

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

var inGuest = os.Getpid() == 1 && os.Getenv("KERNEL") != ""

// TestMain is also the guest's init.
func TestMain(m *testing.M) {
	if !inGuest {
		os.Exit(m.Run())
	}
	if err := enterHostFiles(); err != nil {
		fmt.Println(err)
	} else {
		m.Run()
	}
	_ = unix.IoctlSetInt(1, unix.TCSBRK, 1) // waits until the console has sent everything
	_ = unix.Reboot(unix.LINUX_REBOOT_CMD_POWER_OFF)
}

// enterHostFiles makes the host's files the root, read-only. Only /run and /dev can be written.
func enterHostFiles() error {
	modules, _ := filepath.Glob("/*.ko*") // numbered in the order of their dependencies
	for _, path := range modules {
		module, err := os.ReadFile(path)
		if err == nil {
			err = unix.InitModule(module, "")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	for _, m := range []struct{ kind, path, options string }{
		{"9p", "", "trans=virtio,version=9p2000.L,msize=512000,cache=loose"},
		{"proc", "/proc", ""}, {"sysfs", "/sys", ""}, {"devtmpfs", "/dev", ""}, {"tmpfs", "/dev/shm", ""},
		{"tmpfs", "/run", ""},
	} {
		_ = os.Mkdir("/host"+m.path, 0o755)
		if err := unix.Mount("host", "/host"+m.path, m.kind, 0, m.options); err != nil {
			return fmt.Errorf("mount %s: %w", m.kind, err)
		}
	}
	if err := unix.Chroot("/host"); err != nil {
		return err
	}
	return os.Chdir("/")
}

// TestRealKernel boots Debian's kernel with this very binary as its init, which then runs the TestGuest tests.
func TestRealKernel(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the guest runs this machine's programs, so that must be x86-64")
	}
	d := &desk{t, t.TempDir()}
	kernel, err := filepath.Abs("../../../bin/kernel")
	d.check(err)
	binary, err := filepath.Abs(*program)
	d.check(err)
	self, err := os.Executable()
	d.check(err)

	files := map[string]string{"init": self}
	plan := d.run("/sbin/modprobe",
		modprobeFlags(kernel, "--show-depends", "-a", "virtio_pci", "9pnet_virtio", "9p")...)
	seen := map[string]bool{}
	for line := range strings.Lines(plan) {
		if fields := strings.Fields(line); fields[0] == "insmod" && !seen[fields[1]] {
			seen[fields[1]] = true
			files[fmt.Sprintf("%02d-%s", len(files), filepath.Base(fields[1]))] = fields[1]
		}
	}
	var names strings.Builder
	for name, source := range files {
		d.check(os.Symlink(source, d.path(name)))
		fmt.Fprintln(&names, name)
	}
	pack := exec.Command("cpio", "--create", "--format=newc", "--dereference", "--file=initrd")
	pack.Dir, pack.Stdin = d.home, strings.NewReader(names.String())
	d.check(pack.Run())

	// With -icount the guest's clock counts instructions, so a busy host makes nothing late.
	qemu := exec.Command("qemu-system-x86_64", "-nodefaults", "-display", "none", "-nic", "none", "-no-reboot",
		"-m", "1024", "-cpu", "max", "-icount", "shift=0", "-serial", "stdio",
		"-kernel", filepath.Join(kernel, "vmlinuz"), "-initrd", d.path("initrd"),
		"-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap",
		"-append", fmt.Sprintf("console=ttyS0 quiet loglevel=0 panic=-1 mitigations=off cryptomgr.notests TMPDIR=/run "+
			"PATH=/usr/sbin:/usr/bin KERNEL=%q -- -test.v -test.run=%s -program %q", kernel, *guestTests, binary),
	)
	var console buffer
	qemu.Stdout, qemu.Stderr = io.MultiWriter(&console, t.Output()), t.Output()
	qemu.SysProcAttr = &unix.SysProcAttr{Pdeathsig: unix.SIGTERM}
	d.check(qemu.Run())
	if !strings.Contains(console.String(), "--- PASS") || !strings.Contains(console.String(), "\nPASS\r\n") {
		t.Error("the guest's tests did not pass")
	}
}

// modprobeFlags point modprobe at the one kernel in a folder.
func modprobeFlags(kernel string, more ...string) []string {
	version, _ := os.ReadFile(filepath.Join(kernel, "version"))
	return append([]string{"--dirname", kernel, "--set-version", strings.TrimSpace(string(version))}, more...)
}
