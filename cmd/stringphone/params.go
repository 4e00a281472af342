package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/presets"
)

func newParamsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "params",
		Short:   "List the parameters that --set and presets take",
		Example: "  stringphone params\n  stringphone params --json",
		Args:    noArgs(flagsOnly),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return outputJSON(cmd, paramsJSON())
			}
			rows := [][]string{{"ID", "RANGE", "DEFAULT", "MEANING"}}
			for _, p := range presets.Params() {
				rows = append(rows, []string{p.ID, paramRange(p), p.Format(p.Default), p.Help})
			}
			return outputTable(cmd, rows)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func paramRange(p presets.Param) string {
	if p.Choices != nil {
		return strings.Join(p.Choices, ", ")
	}
	return strings.TrimSpace(fmt.Sprintf("%s to %s %s", p.Format(p.Min), p.Format(p.Max), p.Unit))
}

// paramJSON has either Min and Max, or Choices.
type paramJSON struct {
	ID      string          `json:"id"`
	Label   string          `json:"label"`
	Help    string          `json:"help"`
	Unit    string          `json:"unit,omitempty"`
	Default json.RawMessage `json:"default"`
	Min     json.Number     `json:"min,omitempty"`
	Max     json.Number     `json:"max,omitempty"`
	Integer bool            `json:"integer,omitempty"`
	Choices []string        `json:"choices,omitempty"`
	Models  []string        `json:"models,omitempty"`
}

func paramsJSON() (list []paramJSON) {
	for _, p := range presets.Params() {
		entry := paramJSON{ID: p.ID, Label: p.Label, Help: p.Help, Unit: p.Unit, Choices: p.Choices, Models: p.Models}
		if p.Choices != nil {
			entry.Default = fmt.Appendf(nil, "%q", p.Format(p.Default))
		} else {
			entry.Default = []byte(p.Format(p.Default))
			entry.Min, entry.Max, entry.Integer = json.Number(p.Format(p.Min)), json.Number(p.Format(p.Max)), p.Integer
		}
		list = append(list, entry)
	}
	return list
}
