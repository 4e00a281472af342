//go:build linux

package main

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

//go:embed peers
var sources embed.FS

const (
	rounds      = 21
	roundBlocks = 4 * rate / block
	optimise    = "g++ -std=c++17 -O3 -march=native -ffast-math -o peer "
)

// contender is one implementation of the chain.
type contender struct {
	name  string
	run   func() (nanoseconds, level float64, err error)
	times []float64
}

// peer builds a C++ program in a folder of its own.
func peer(dir, name string, commands ...string) (*contender, error) {
	dir = filepath.Join(dir, strings.ReplaceAll(name, " ", ""))
	files, err := fs.Sub(sources, "peers")
	if err != nil {
		return nil, err
	}
	if err := os.CopyFS(dir, files); err != nil {
		return nil, err
	}
	fmt.Fprintln(os.Stderr, "building", name)
	for _, command := range commands {
		words := strings.Fields(command)
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir, cmd.Stderr = dir, os.Stderr
		if err := cmd.Run(); err != nil {
			return nil, fmt.Errorf("%s: %w", command, err)
		}
	}
	return &contender{name: name, run: func() (nanoseconds, level float64, err error) {
		out, err := exec.Command(filepath.Join(dir, "peer"), strconv.Itoa(roundBlocks)).Output()
		if err == nil {
			_, err = fmt.Sscan(string(out), &nanoseconds, &level)
		}
		return nanoseconds, level, err
	}}, nil
}

// contenders returns the engine, then the peers, and last the bare chain, which does less work.
func contenders(dir string) ([]*contender, error) {
	ours, err := newChain()
	if err != nil {
		return nil, err
	}
	all := []*contender{{name: "StringPhone", run: func() (float64, float64, error) {
		return ours.run(roundBlocks), ours.level(), nil
	}}}
	// Each chain has the vector options that ran it fastest of those tried.
	// -t 0 lifts the time limit of the Faust compiler, which a busy machine would reach.
	for _, recipe := range [][]string{
		{"Faust scalar", "faust -t 0 chain.dsp -o chain.h", optimise + "faust.cpp"},
		{"Faust -vec", "faust -t 0 -vec -lv 0 -vs 16 -dfs chain.dsp -o chain.h", optimise + "faust.cpp"},
		{"STK", optimise + "stk.cpp -lstk"},
		{"Faust -vec, bare", "faust -t 0 -vec -lv 1 -vs 32 -pn bare chain.dsp -o chain.h",
			optimise + "-DBARE faust.cpp"},
	} {
		c, err := peer(dir, recipe[0], recipe[1:]...)
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func compare() error {
	dir, err := os.MkdirTemp("", "stringphone-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	all, err := contenders(dir)
	if err != nil {
		return err
	}
	for range rounds {
		for _, c := range all {
			nanoseconds, level, err := c.run()
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			if !(level > 1e-3 && level < 4) {
				return fmt.Errorf("%s is silent or has blown up: its RMS amplitude is %g", c.name, level)
			}
			c.times = append(c.times, nanoseconds)
		}
	}
	fmt.Println(`The peers are given the gate, the LPC analysis, a gliding lattice and the limiter.
The lattice's second channel, its upper band, the diffusers and a dense matrix count against StringPhone.
"Bare" has none of all that, so it does less work.`)
	fmt.Printf("%-17s %10s %22s\n", "ns a frame", "median", "10th to 90th percentile")
	for _, c := range all {
		fmt.Printf("%-17s %10.1f %12.1f to %.1f\n", c.name, c.median(), quantile(c.times, 0.1), quantile(c.times, 0.9))
	}
	ours, peers, bare := all[0], all[1:len(all)-1], all[len(all)-1]
	fastest := slices.MinFunc(peers, func(a, b *contender) int { return cmp.Compare(a.median(), b.median()) })
	printRatio("ratio to the bare chain", bare, ours)
	printRatio("ratio to the fastest peer", fastest, ours)
	return nil
}

func (c *contender) median() float64 { return quantile(c.times, 0.5) }

// printRatio prints how many times as long a peer takes, with the spread of that between rounds.
func printRatio(what string, peer, ours *contender) {
	ratios := make([]float64, rounds)
	for i := range ratios {
		ratios[i] = peer.times[i] / ours.times[i]
	}
	fmt.Printf("%s: %.2f (10th to 90th percentile of the rounds: %.2f to %.2f)\n",
		what, quantile(ratios, 0.5), quantile(ratios, 0.1), quantile(ratios, 0.9))
}
