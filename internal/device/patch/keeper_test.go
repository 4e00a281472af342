package patch

import (
	"maps"
	"slices"
	"testing"
)

var (
	fromMic    = Cable{"mic:out", "us:in"}
	toSpeakers = Cable{"us:out", "speakers:in"}
	toDAW      = Cable{"us:out", "daw:in"}
)

type graph struct {
	cables map[Cable]bool
	absent string // a client
}

func (g *graph) Cables(string) []Cable { return slices.Collect(maps.Keys(g.cables)) }

func (g *graph) Exists(c Cable) bool { return !belongs(c.From, g.absent) && !belongs(c.To, g.absent) }

func (g *graph) Plug(c Cable, connected bool) bool {
	if delete(g.cables, c); connected {
		g.cables[c] = true
	}
	return true
}

// start is an engine that has just connected itself.
func start(restore Patch, absent string) (*Keeper, *graph) {
	k, g := NewKeeper("us", "mic", "speakers", restore), &graph{map[Cable]bool{fromMic: true, toSpeakers: true}, absent}
	k.Scan(g)
	return k, g
}

func expect(t *testing.T, k *Keeper, g *graph, want Patch) {
	t.Helper()
	for range 4 {
		k.Scan(g)
	}
	if got := *k.Patch(); !got.equal(want) {
		t.Errorf("the patch is %v, want %v", got, want)
	}
}

func TestARewiringComesBackOnceItsPortsDo(t *testing.T) {
	rewired := Patch{Added: []Cable{toDAW}, Pulled: []Cable{toSpeakers}}
	k, g := start(Patch{}, "")
	g.Plug(toSpeakers, false)
	g.Plug(toDAW, true)
	expect(t, k, g, rewired)

	k, g = start(*k.Patch(), "daw")
	expect(t, k, g, rewired)
	if g.cables[toSpeakers] || g.cables[toDAW] {
		t.Errorf("without the DAW: %v", g.cables)
	}
	g.absent = ""
	expect(t, k, g, rewired)
	if !maps.Equal(g.cables, map[Cable]bool{fromMic: true, toDAW: true}) {
		t.Errorf("with the DAW: %v", g.cables)
	}

	g.Plug(toSpeakers, true)
	g.Plug(toDAW, false)
	expect(t, k, g, Patch{})
}

func TestAFailureIsNotTakenForARewiring(t *testing.T) {
	k, g := start(Patch{}, "")
	g.Plug(fromMic, false) // a client's cables go before its ports
	if k.Scan(g); !k.Patch().equal(Patch{}) {
		t.Errorf("a passing state was kept: %v", k.Patch())
	}
	g.absent = "mic"
	expect(t, k, g, Patch{})
	g.absent = ""
	expect(t, k, g, Patch{})

	clear(g.cables) // the server has thrown the engine out
	expect(t, k, g, Patch{})
}
