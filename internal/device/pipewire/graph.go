// Package pipewire tells what JACK's API cannot: which of PipeWire's nodes are
// sinks and sources, and which are the desktop's defaults. It reads the output
// of pw-dump, which comes with the server.
package pipewire

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Graph is the state of the server.
type Graph struct {
	Nodes                      []Node // by falling priority
	DefaultSink, DefaultSource string // names of nodes; the source may be a sink, and then means its monitor
	Rate                       int    // Hz, while no client asks for another
}

// Node is a device or a program that has audio ports.
type Node struct {
	Name, Description string
	Sink, Source      bool // neither is set for a program
	OnCard            bool // it is hardware
	Inputs, Outputs   []Port
}

// Port is one channel of a node.
type Port struct {
	Serial  uint32
	Channel string // FL, FR, MONO, AUX0…
}

// object is the part of pw-dump's output that matters here.
type object struct {
	ID   int    `json:"id"`
	Type string `json:"type"` // empty once the object has gone
	Info struct {
		Direction string     `json:"direction"`
		Props     properties `json:"props"`
	} `json:"info"`
	Metadata []struct {
		Key   string          `json:"key"`
		Value json.RawMessage `json:"value"`
	} `json:"metadata"`
}

type properties struct {
	Name        text   `json:"node.name"`
	Description text   `json:"node.description"`
	Class       text   `json:"media.class"`
	Priority    int    `json:"priority.session"`
	Card        *int   `json:"device.id"`
	Node        int    `json:"node.id"`
	Index       int    `json:"port.id"`
	Serial      uint32 `json:"object.serial"`
	Format      text   `json:"format.dsp"`
	Channel     text   `json:"audio.channel"`
}

// text is a property that pw-dump writes without quotes if it looks like a number.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(t)) != nil {
		*t = text(data)
	}
	return nil
}

// state gathers pw-dump's updates.
type state struct {
	nodes, ports map[int]object
	metadata     map[string]json.RawMessage
}

func newState() *state {
	return &state{nodes: map[int]object{}, ports: map[int]object{}, metadata: map[string]json.RawMessage{}}
}

func (s *state) update(objects []object) {
	for _, o := range objects {
		switch strings.TrimPrefix(o.Type, "PipeWire:Interface:") {
		case "":
			delete(s.nodes, o.ID)
			delete(s.ports, o.ID)
		case "Node":
			s.nodes[o.ID] = o
		case "Port":
			s.ports[o.ID] = o
		case "Metadata":
			for _, entry := range o.Metadata {
				s.metadata[entry.Key] = entry.Value
			}
		}
	}
}

func (s *state) graph() Graph {
	g := Graph{
		DefaultSink: s.nodeName("default.audio.sink"), DefaultSource: s.nodeName("default.audio.source"),
		Rate: cmp.Or(s.number("clock.force-rate"), s.number("clock.rate")),
	}
	nodes := slices.SortedFunc(maps.Values(s.nodes), func(a, b object) int {
		p, q := a.Info.Props, b.Info.Props
		return cmp.Or(cmp.Compare(q.Priority, p.Priority), cmp.Compare(p.Serial, q.Serial))
	})
	ports := slices.SortedFunc(maps.Values(s.ports), func(a, b object) int {
		return cmp.Compare(a.Info.Props.Index, b.Info.Props.Index)
	})
	for _, o := range nodes {
		if node := newNode(o, ports); len(node.Inputs)+len(node.Outputs) > 0 {
			g.Nodes = append(g.Nodes, node)
		}
	}
	return g
}

func newNode(o object, ports []object) Node {
	p := o.Info.Props
	class := string(p.Class)
	duplex := class == "Audio/Duplex"
	node := Node{
		Name: string(p.Name), Description: string(cmp.Or(p.Description, p.Name)), OnCard: p.Card != nil,
		Sink:   duplex || strings.HasPrefix(class, "Audio/Sink"),
		Source: duplex || strings.HasPrefix(class, "Audio/Source"),
	}
	for _, port := range ports {
		q := port.Info.Props
		switch {
		case q.Node != o.ID || !strings.HasSuffix(string(q.Format), "audio"):
		case port.Info.Direction == "input":
			node.Inputs = append(node.Inputs, Port{q.Serial, string(q.Channel)})
		default:
			node.Outputs = append(node.Outputs, Port{q.Serial, string(q.Channel)})
		}
	}
	return node
}

// nodeName and number return the zero value for a key that is missing.
func (s *state) nodeName(key string) string {
	var value struct {
		Name string `json:"name"`
	}
	_ = json.Unmarshal(s.metadata[key], &value)
	return value.Name
}

func (s *state) number(key string) int {
	var value int
	_ = json.Unmarshal(s.metadata[key], &value)
	return value
}
