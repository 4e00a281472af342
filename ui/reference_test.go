package ui

import (
	"fmt"
	"strings"
	"testing"

	"stringphone/internal/testrig/manual"
)

func TestReferenceOfParameters(t *testing.T) {
	var page strings.Builder
	page.WriteString(`# Parameters

<!-- Written by make generate, from presets/table_*.go and ui/sections.go. -->

The headings and the labels are those of the window's Sound and Routing pages. The IDs work in preset files, routes,
OSC and plug-in hosts, and after ` + "`--set`. The defaults are the preset `init`." + `
A dot (•) marks a parameter that a [route](presets.md#routes) can move on a single note.
`)
	for _, s := range sections() {
		fmt.Fprintf(&page, "\n## %s\n\n| Label | ID | Range | Default | Meaning |\n|---|---|---|---|---|\n", s.title)
		for _, p := range s.params() {
			values, label, help := strings.Join(p.Choices, ", "), p.Label, p.Help
			if p.Choices == nil {
				values = strings.TrimSpace(fmt.Sprintf("%s to %s %s", p.Format(p.Min), p.Format(p.Max), p.Unit))
			}
			if p.PerNote {
				label += " •"
			}
			if p.Models != nil && !strings.HasPrefix(p.ID, p.Models[0]+".") {
				help += " For " + strings.Join(p.Models, ", ") + "."
			}
			fmt.Fprintf(&page, "| %s | `%s` | %s | %s | %s |\n", label, p.ID, values, p.Format(p.Default), help)
		}
	}
	manual.Expect(t, "reference/parameters.md", page.String())
}
