package ports

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
)

// listing is a port as CoreMIDI or WinMM lists it. Its position in the list shifts as others come and go.
type listing struct {
	name string // empty if the port vanished while it was being listed
	path string // of its device, or empty if that is not known
}

// identify makes a port of each listing, in order, with an ID that does not depend on the other devices.
// Twins without paths cannot be followed through the list, so when one comes or goes all get new IDs.
func identify(found []listing) []port {
	total, seen := map[listing]int{}, map[listing]int{}
	for _, l := range found {
		total[l]++
	}
	ports := make([]port, len(found))
	for i, l := range found {
		seen[l]++
		place := fmt.Sprintf("#%d", seen[l])
		if l.path != "" { // A path holds the device's serial number or its socket, and is too long to show.
			device := fmt.Sprintf("%04X", uint16(crc32.ChecksumIEEE([]byte(strings.ToLower(l.path)))))
			place = strings.TrimSuffix(device+" "+place, " #1")
		}
		id := fmt.Sprintf("%s, %s, %d of %d", l.name, l.path, seen[l], total[l])
		ports[i] = port{id: id, name: strings.ToValidUTF8(l.name, "?"), place: place}
	}
	return ports
}

// named returns a copy of the ports without those that have no name.
func named(ports []port) []port {
	return slices.DeleteFunc(slices.Clone(ports), func(p port) bool { return p.name == "" })
}
