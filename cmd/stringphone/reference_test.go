package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/file/atomicfile"
	"stringphone/presets"
)

var update = flag.Bool("update", false, "rewrite docs/parameters.md and docs/bank.md")

func parameterReference() string {
	var b strings.Builder
	b.WriteString(`# Parameters

<!-- Written by make generate, from presets/table.go. -->

These IDs work in preset files, in routes and after ` + "`--set`" + `. The defaults are the preset ` + "`init`" + `.
A dot (•) marks a parameter that a [route](presets.md#routes) can move on a single note.

| ID | Range | Default | Per note | Models | Meaning |
|---|---|---|---|---|---|
`)
	for _, p := range presets.Params() {
		fmt.Fprintf(&b, "| `%s` | %s | %s | %s | %s | %s |\n",
			p.ID, paramRange(p), p.Format(p.Default), map[bool]string{true: "•"}[p.PerNote], strings.Join(p.Models, ", "), p.Help)
	}
	return b.String()
}

// bankReference lists the factory presets by how they are played.
func bankReference() string {
	entries, _ := presets.Library{}.List()
	entries = slices.DeleteFunc(entries, func(e presets.Entry) bool { return e.Name == "init" })
	var b strings.Builder
	fmt.Fprintf(&b, `# The factory bank

<!-- Written by make generate, from presets/factory. -->

There are %d presets, and `+"`init`"+`, a blank to start your own from. [Presets](presets.md#the-factory-bank)
gives the rules that they keep.
`, len(entries))
	for _, group := range []struct {
		title, tag string
		follows    bool
	}{{"The voice with keys", "voice", false}, {"The voice alone", "voice", true}, {"Keys", "keys", false}} {
		fmt.Fprintf(&b, "\n## %s\n\n| Preset | Model | How to play it | Macros | Tags |\n|---|---|---|---|---|\n",
			group.title)
		for _, e := range entries {
			p := e.Preset
			if p.Tags[0] == group.tag && slices.Contains(p.Tags, "follow") == group.follows {
				fmt.Fprintf(&b, "| `%s` | %s | %s | %s | %s |\n", e.Name, p.Model(), p.Description,
					strings.Join(p.MacroNames[:], ", "), strings.Join(p.Tags[1:], ", "))
			}
		}
	}
	return b.String()
}

func TestReferenceIsCurrent(t *testing.T) {
	for name, want := range map[string]string{"parameters.md": parameterReference(), "bank.md": bankReference()} {
		path := "../../docs/" + name
		if *update {
			if err := atomicfile.Write(path, []byte(want)); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("docs/%s is stale (%v): run make generate", name, err)
		}
	}
}
