package engine

import (
	"reflect"
	"strings"
)

// binding connects some parameters to the one part of the engine that uses them.
type binding struct {
	refresh func()
	stale   bool // one of its parameters has changed since refresh last ran
}

// bind calls apply with the settings S now, and again whenever one of them changes.
// Each field of S names its parameter in a tag:
//
//	Mix   float64 `param:"reverb.mix"`
//	Order int     `param:"formant.order"`
//	RMS   bool    `param:"comp.detector=rms"` // true while that choice is selected
//
// The names are resolved here, once. A wrong one panics, so any test that builds an engine finds it.
func bind[S any](ps *parameters, apply func(S)) {
	var settings S
	var copyFields []func()
	b := &binding{}
	for field, value := range reflect.ValueOf(&settings).Elem().Fields() {
		id, choice, _ := strings.Cut(field.Tag.Get("param"), "=")
		p := ps.find(id)
		p.bindings = append(p.bindings, b)
		switch to := value.Addr().Interface().(type) {
		case *float64:
			copyFields = append(copyFields, func() { *to = p.value })
		case *bool:
			selected, err := p.Parse(choice)
			if err != nil {
				panic(err)
			}
			copyFields = append(copyFields, func() { *to = p.value == selected })
		default:
			if !value.CanInt() {
				panic("engine: cannot bind " + id + " to a " + field.Type.String())
			}
			copyFields = append(copyFields, func() { value.SetInt(int64(p.value)) })
		}
	}
	b.refresh = func() {
		for _, copyField := range copyFields {
			copyField()
		}
		apply(settings)
	}
	b.refresh()
	ps.bindings = append(ps.bindings, b)
}
