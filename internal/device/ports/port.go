package ports

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// port is a source of MIDI, as its driver knows it.
type port struct {
	driver  driver
	id      string   // unique within the driver, for as long as the port is there
	name    string   // what a musician would call it
	aliases []string // other names that choose it, such as that of earlier releases
	place   string   // tells it from a twin

	exclusive bool // while it is open, no other program can have it

	// These describe a port of ALSA.
	client  string
	raw     string // the pattern of its card's raw devices
	through bool   // it passes on what other programs send to it

	// These describe a port of JACK.
	bridge  bool     // it may repeat one of ALSA's
	patched bool     // the player has connected it to the instrument's own port
	feeds   []string // the names of the bridges to ALSA that it is connected to
}

// tellTwinsApart adds the place to the names that occur twice. Every port also
// answers to its name with its place, so that a saved choice outlives the twin.
func tellTwinsApart(ports []port) []port {
	count := map[string]int{}
	for _, p := range ports {
		count[p.name]++
	}
	for i := range ports {
		if p := &ports[i]; p.place != "" {
			placed := fmt.Sprintf("%s (%s)", p.name, p.place)
			p.aliases = append(p.aliases, placed)
			if count[p.name] > 1 {
				p.name = placed
			}
		}
	}
	return ports
}

// alsaAddress ends a name as aconnect and RtMidi show it. It changes from one plugging to the next.
var alsaAddress = regexp.MustCompile(` \d+:\d+$`)

// matches reports whether the player's words choose the port.
func (p port) matches(words string) bool {
	words = strings.ToLower(alsaAddress.ReplaceAllString(words, ""))
	return slices.ContainsFunc(p.names(),
		func(name string) bool { return strings.Contains(strings.ToLower(name), words) })
}

// winmmIndex ends a name as release 1.0 saved it on Windows. It changes as other devices come and go.
var winmmIndex = regexp.MustCompile(` \d+$`)

// chosenBy returns the ports that the player's words choose. The whole name of an exclusive port
// chooses that one alone, although it may be a part of others.
func chosenBy(words string, ports []port) []port {
	exactly := func(name string) func(port) bool {
		return func(p port) bool { return p.exclusive && strings.EqualFold(p.name, name) }
	}
	partly := func(p port) bool { return p.matches(words) }
	for _, test := range []func(port) bool{exactly(words), partly, exactly(winmmIndex.ReplaceAllString(words, ""))} {
		if slices.ContainsFunc(ports, test) {
			return slices.DeleteFunc(slices.Clone(ports), func(p port) bool { return !test(p) })
		}
	}
	return nil
}

func (p port) key() portKey { return portKey{p.driver, p.id} }

func (p port) names() []string { return append([]string{p.name}, p.aliases...) }

// repeatsAny reports whether the port is JACK's copy of one of the others.
func (p port) repeatsAny(others []port) bool { return slices.ContainsFunc(others, p.repeats) }

func (p port) repeats(other port) bool { return p.bridge && mentions(p.names(), other.client) }

var punctuation = regexp.MustCompile(`[^a-z0-9]`)

// mentions reports whether one of a bridge's names holds that of an ALSA client.
// Each kind of bridge changes the punctuation in its own way.
func mentions(names []string, client string) bool {
	bare := func(s string) string { return punctuation.ReplaceAllString(strings.ToLower(s), "") }
	client = bare(client)
	holdsClient := func(name string) bool { return strings.Contains(bare(name), client) }
	return client != "" && slices.ContainsFunc(names, holdsClient)
}

// arrivesOtherwise reports whether the port's messages would be heard twice if it
// were opened. all is every port, and open those that are already being heard.
func (p port) arrivesOtherwise(all, open []port) bool {
	feedsOpenThrough := func(other port) bool { return other.through && mentions(p.feeds, other.client) }
	patchedCopy := func(other port) bool { return other.patched && other.repeats(p) }
	return p.patched || p.repeatsAny(open) || slices.ContainsFunc(all, patchedCopy) ||
		mentions(p.feeds, clientName) || slices.ContainsFunc(open, feedsOpenThrough)
}
