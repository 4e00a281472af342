package pcm

import (
	"context"
	"math"
	"slices"
	"testing"

	"stringphone/internal/testrig/musictest"
)

func tone(rate, frames int, hz float64) []float32 {
	stereo := make([]float32, 2*frames)
	for i := range frames {
		x := float32(0.5 * math.Sin(2*math.Pi*hz*float64(i)/float64(rate)))
		stereo[2*i], stereo[2*i+1] = x, -x
	}
	return stereo
}

func open(t *testing.T, path string, resident int64) *Buffer {
	buffer, err := Open(context.Background(), path, resident)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(buffer.Close)
	return buffer
}

func TestHeadReadsBetweenFramesAtAnyRate(t *testing.T) {
	for _, c := range []struct {
		from, to  int
		hz, level float64
	}{
		{44100, 48000, 1000, 0.5}, {44100, 48000, 17000, 0.5}, {48000, 44100, 17000, 0.5}, {8000, 192000, 3000, 0.5},
		{192000, 22050, 8000, 0.5}, {96000, 44100, 26000, 0}, // above the output's band, it must not fold back
	} {
		h := NewReader(open(t, musictest.Write(t, "x.wav", c.from, tone(c.from, 2*pageFrames, c.hz)), Resident), c.to)
		const origin = pageFrames - 100.37
		got := make([]float32, 2*MaxBlock)
		h.Read(got, origin, 3)
		for i := range MaxBlock {
			want := c.level * math.Sin(2*math.Pi*c.hz*(origin+float64(i+3)*h.Ratio)/float64(c.from))
			if miss := max(math.Abs(float64(got[2*i])-want), math.Abs(float64(got[2*i+1])+want)); miss > 1e-4 {
				t.Fatalf("%v: frame %d is off by %.1f dBFS", c, i, 20*math.Log10(miss))
			}
		}
	}
}

func TestLongSongIsFetchedInBoundedMemory(t *testing.T) {
	const frames = (keptPages + 20) * pageFrames
	path := musictest.Write(t, "x.wav", 48000, slices.Repeat(tone(48000, 10007, 440), frames/10007))
	whole, long := NewReader(open(t, path, Resident), 48000), NewReader(open(t, path, 0), 48000)
	if long.Has(5*pageFrames, 1) {
		t.Fatal("it was decoded ahead of need")
	}
	got, want := make([]float32, 2*MaxBlock), make([]float32, 2*MaxBlock)
	for at := int64(frames - 3*pageFrames - 100); at > 0; at -= pageFrames {
		if err := long.buffer.Fetch([]Span{{at, at + MaxBlock}}); err != nil {
			t.Fatal(err)
		}
		long.Read(got, 0, at)
		whole.Read(want, 0, at)
		if !slices.Equal(got, want) {
			t.Fatalf("the sound at frame %d differs", at)
		}
	}
	if long.Has(frames-3*pageFrames, 1) || len(long.buffer.held) > keptPages {
		t.Errorf("it holds %d pages", len(long.buffer.held))
	}
}

func TestPackSurvivesBadSamples(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	p := pack([]float32{nan, 1.5, inf, -0.25}, 1)
	for i, want := range []float32{0, 0, 1.5, 1.5, 0, 0, -0.25, -0.25} {
		if got := float32(p.samples[i]) * p.scale; got != want {
			t.Errorf("sample %d is %g, want %g", i, got, want)
		}
	}
}
