package route

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/testrig/seeded"
)

const (
	bar  = 1024
	bars = 24
)

func someJumps(t *rapid.T) []jumps.Jump {
	all := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) jumps.Jump {
		beat := rapid.Int64Range(0, 3).Draw(t, "beat") * bar / 4
		from := rapid.Int64Range(0, bars-1).Draw(t, "from")
		to := (from + rapid.Int64Range(1, bars-1).Draw(t, "by")) % bars
		return jumps.Jump{From: from*bar + beat, To: to*bar + beat, Score: rapid.Float64Range(0, 1).Draw(t, "score")}
	}), 0, 9).Draw(t, "jumps")
	slices.SortFunc(all, func(a, b jumps.Jump) int { return cmp.Compare(a.From, b.From) })
	return all
}

// bruteForce tries every order of jumps.
func bruteForce(all []jumps.Jump, from Start, target int64) int64 {
	least := int64(math.MaxInt32)
	if from.Frame <= target {
		least = target - from.Frame
	}
	for i, j := range all {
		if j.From >= from.Frame && j.From >= from.Landed+bar {
			others := slices.Delete(slices.Clone(all), i, i+1)
			least = min(least, j.From-from.Frame+bruteForce(others, Start{j.To, j.To}, target))
		}
	}
	return least
}

func TestRouteIsTheShortest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all, target := someJumps(t), rapid.Int64Range(0, bars).Draw(t, "target")*bar
		from := Start{rapid.Int64Range(0, bars*bar).Draw(t, "start"), -bar}
		hops, frames, ok := Shortest(all, bar, from, target)
		want := bruteForce(all, from, target)
		if ok != (want < math.MaxInt32) || ok && frames != want {
			t.Fatalf("got %d frames (%v) by %v, want %d", frames, ok, hops, want)
		}
		for _, j := range hops {
			if j.From < from.Frame || j.From < from.Landed+bar || !slices.Contains(all, j) {
				t.Fatalf("%v cannot be taken from %v", j, from)
			}
			from = Start{j.To, j.To}
		}
	})
}

func TestTheBetterOfTwoEqualRoutesIsTaken(t *testing.T) {
	all := []jumps.Jump{{From: 2 * bar, To: 10 * bar, Score: 0.4}, {From: 3 * bar, To: 11 * bar, Score: 0.9}}
	if hops, _, _ := Shortest(all, bar, Start{}, 12*bar); !slices.Equal(hops, all[1:]) {
		t.Errorf("took %v", hops)
	}
}

func TestLoopNeverLeavesItsSection(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start := rapid.Int64Range(0, bars-1).Draw(t, "start")
		end := rapid.Int64Range(start+1, bars).Draw(t, "end")
		l := NewLoop(someJumps(t), bar, start*bar, end*bar, 0.75)
		from, low, high := Start{l.Start, l.Start}, l.End, l.Start
		for range 200 {
			j := l.Next(from)
			if j.From < from.Frame+bar || j.From > l.End || j.To < l.Start || !slices.Contains(l.Jumps, j) {
				t.Fatalf("from %v it took %v", from, j)
			}
			from, low, high = Start{j.To, j.To}, min(low, j.To), max(high, j.From)
		}
		if 2*(high-low) < l.End-l.Start {
			t.Fatalf("it kept to %d to %d", low, high)
		}
	})
}

func TestMain(m *testing.M) { seeded.Main(m, 100) }
