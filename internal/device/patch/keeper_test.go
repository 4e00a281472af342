package patch

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

var (
	fromMic      = Cable{"mic:out", "us:in"}
	toSpeakers   = Cable{"us:out", "speakers:in"}
	toHeadphones = Cable{"us:out", "headphones:in"}
	toDAW        = Cable{"us:out", "daw:in"}
)

// desk is a server with a keeper on it.
type desk struct {
	*testing.T
	keeper    *Keeper
	cables    map[Cable]bool
	absent    string // a client
	fresh     []string
	automatic []Cable
}

func (d *desk) Exists(port string) bool { return !strings.HasPrefix(port, d.absent+":") }

func (d *desk) Connections(port string) (peers []string) {
	for c := range d.cables {
		if c.From == port {
			peers = append(peers, c.To)
		} else if c.To == port {
			peers = append(peers, c.From)
		}
	}
	return peers
}

func (d *desk) Plug(from, to string, connected bool) bool {
	delete(d.cables, Cable{from, to})
	if connected {
		d.cables[Cable{from, to}] = true
	}
	return true
}

func (d *desk) NewPorts() []string {
	fresh := d.fresh
	d.fresh = nil
	return fresh
}

func (d *desk) scan() { d.keeper.Scan(d, []string{"us:in"}, []string{"us:out"}, d.automatic) }

func start(t *testing.T, restore Patch, absent string) *desk {
	d := &desk{T: t, keeper: NewKeeper(restore), cables: map[Cable]bool{}, absent: absent}
	d.automatic = []Cable{fromMic, toSpeakers}
	d.scan()
	return d
}

func (d *desk) expect(patch Patch, cables ...Cable) {
	d.Helper()
	for range 5 {
		d.scan()
	}
	if got := *d.keeper.Patch(); !got.equal(patch) {
		d.Errorf("the patch is %v, want %v", got, patch)
	}
	if got := sorted(slices.Collect(maps.Keys(d.cables))); !slices.Equal(got, sorted(cables)) {
		d.Errorf("the cables are %v, want %v", got, cables)
	}
}

func TestARewiringComesBackOnceItsPortsDo(t *testing.T) {
	rewired := Patch{Added: []Cable{toDAW}, Pulled: []Cable{toSpeakers}}
	d := start(t, Patch{}, "")
	d.cables = map[Cable]bool{fromMic: true, toDAW: true}
	d.expect(rewired, fromMic, toDAW)

	d = start(t, *d.keeper.Patch(), "daw")
	d.expect(rewired, fromMic)
	d.absent = ""
	d.expect(rewired, fromMic, toDAW)

	d.cables = map[Cable]bool{fromMic: true, toSpeakers: true}
	d.expect(Patch{}, fromMic, toSpeakers)
}

func TestTheCablesFollowTheChosenDevice(t *testing.T) {
	d := start(t, Patch{}, "")
	d.cables[toDAW] = true
	d.automatic = []Cable{fromMic, toHeadphones}
	d.expect(Patch{Added: []Cable{toDAW}}, fromMic, toHeadphones, toDAW)
}

func TestAReplugIsNotTakenForARewiring(t *testing.T) {
	d := start(t, Patch{}, "")
	d.cables[toDAW] = true
	kept := Patch{Added: []Cable{toDAW}}
	d.expect(kept, fromMic, toSpeakers, toDAW)

	// Both leave and return between two scans.
	d.cables, d.fresh = map[Cable]bool{toSpeakers: true}, []string{fromMic.From, toDAW.To}
	d.expect(kept, fromMic, toSpeakers, toDAW)

	delete(d.cables, fromMic) // a client's cables go before its ports
	d.scan()
	d.absent = "mic"
	d.expect(kept, toSpeakers, toDAW)
	d.absent = ""
	d.expect(kept, fromMic, toSpeakers, toDAW)

	clear(d.cables) // the server has thrown the engine out
	d.expect(kept)
}
