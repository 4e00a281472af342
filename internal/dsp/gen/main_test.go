package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	all, err := files("../..")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range all {
		if got, err := os.ReadFile(name); err != nil || string(got) != want {
			t.Errorf("%s is stale (%v): run go generate ./internal/dsp", name, err)
		}
	}
}

func TestGoThatLanesCannotFollowIsRefused(t *testing.T) {
	const preamble = `package model
type T struct{ a float32; v [2]float32 }
func (s *T) bump() float32 { s.a++; return s.a }
func (s T) copied() float32 { s.a++; return s.a }
func (s *T) frame(x float32) float32 { `
	for body, refused := range map[string]bool{
		"if x > 0 { return s.bump() }; if x > 1 { return 1 } else { return 2 }": false,
		"if x > 0 { if s.a > 0 { return 1 } }; return 2":                        true,
		"if x > 0 { return 1 } else { s.a = 5 }; return 2":                      true,
		"for i := float32(0); i < 4; i++ { if i >= x { return i } }; return 9":  true,
		"for i := range s.v { if s.v[i] > 0 { return 1 } }; return 9":           true,
		"for i := float32(0); i < 4; i++ { if i >= x { break } }; return 9":     true,
		"for s.bump() < 3 { x++ }; return x":                                    true,
		"if x > 0 && s.bump() > 0 { x++ }; return x":                            true,
		"return s.copied()": true,
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "model.go"), []byte(preamble+body+" }"), 0o600); err != nil {
			t.Fatal(err)
		}
		s, err := readSource(dir, "model.go")
		if err != nil {
			t.Fatal(err)
		}
		func() {
			defer func() {
				why := recover()
				if (why != nil) != refused || refused && !strings.Contains(fmt.Sprint(why), "model.go:") {
					t.Errorf("%s: the refusal is %v", body, why)
				}
			}()
			assemble([]kernel{{"frames", frameSignature, func(b *builder) { vectorise(b, s, "T") }}}, newX86)
		}()
	}
}
