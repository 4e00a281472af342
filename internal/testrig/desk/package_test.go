//go:build desk

package desk

import (
	"net/mail"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestThePackageNamesWhatItNeeds(t *testing.T) {
	d := &desk{T: t}
	t.Chdir("../../..")
	t.Setenv("CGO_ENABLED", "1") // The tests themselves are built without it, to run in the guest.
	deb, err := filepath.Abs(strings.TrimSpace(d.run("sh", ".ci/package")))
	d.check(err)
	if _, err := mail.ParseAddress(strings.TrimSpace(d.run("dpkg-deb", "--field", deb, "Maintainer"))); err != nil {
		t.Errorf("Maintainer: %v", err)
	}
	d.expect(d.run("dpkg-deb", "--field", deb, "Recommends"), "pipewire-jack", "rtkit")
	if exec.Command("pkg-config", "--atleast-version=1.1", "sndfile").Run() == nil {
		d.expect(d.run("dpkg-deb", "--field", deb, "Depends"), "libsndfile1 (>= 1.1.0)")
	}
}
