// Package describe writes the files from which `make plugins` builds: the protocol and the table of parameters as a
// C++ header, and LV2's description of the plug-in.
package describe

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/plugin/protocol"
)

// Version returns what a skin and a program must have in common: the release, and a digest of the protocol and of
// the parameters.
func Version(release string) (string, error) {
	first, _, err := protocol.ReadState(nil)
	digest := sha256.Sum256(fmt.Append(nil, protocol.Revision, declarations(first)))
	return fmt.Sprintf("%s+%x", release, digest[:4]), err
}

// Write puts protocol.h, manifest.ttl and StringPhone.ttl in a folder.
func Write(folder, release string) error {
	version, versionErr := Version(release)
	first, _, err := protocol.ReadState(nil)
	write := func(name, text string) error { return atomicfile.Write(filepath.Join(folder, name), []byte(text)) }
	return errors.Join(versionErr, err,
		write("protocol.h", fmt.Sprintf(headerStart, release, version)+declarations(first)),
		write("manifest.ttl", manifest),
		write("StringPhone.ttl", pluginTurtle(first)))
}

// hostName returns a parameter's name in a host's flat list, where its label alone would not tell it from others.
func hostName(slot protocol.Slot) string {
	group, _, grouped := strings.Cut(slot.ID, ".")
	switch {
	case !grouped:
		return slot.Label
	case group == "eq" || strings.HasPrefix(group, "lfo"):
		return strings.ToUpper(group) + ": " + slot.Label
	}
	return strings.ToUpper(group[:1]) + group[1:] + ": " + slot.Label
}
