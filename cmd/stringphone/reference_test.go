package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"stringphone/internal/file/atomicfile"
	"stringphone/presets"
)

var update = flag.Bool("update", false, "rewrite docs/parameters.md")

func reference() string {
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

func TestReferenceIsCurrent(t *testing.T) {
	const path = "../../docs/parameters.md"
	if *update {
		if err := atomicfile.Write(path, []byte(reference())); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != reference() {
		t.Errorf("docs/parameters.md is stale (%v): run make generate", err)
	}
}
