package pipewire

import (
	"encoding/json"
	"reflect"
	"testing"
)

func TestTheGraphFollowsTheDump(t *testing.T) {
	s := newState()
	update := func(dump string) Graph {
		var objects []object
		if err := json.Unmarshal([]byte(dump), &objects); err != nil {
			t.Fatal(err)
		}
		s.update(objects)
		return s.graph()
	}
	got := update(`[
		{"id": 1, "type": "PipeWire:Interface:Metadata", "metadata": [
			{"key": "clock.rate", "value": 48000}, {"key": "clock.force-rate", "value": 0},
			{"key": "default.audio.sink", "value": {"name": "card"}}]},
		{"id": 2, "type": "PipeWire:Interface:Node", "info": {"props":
			{"node.name": "card", "node.description": 828, "media.class": "Audio/Sink", "device.id": 9}}},
		{"id": 3, "type": "PipeWire:Interface:Port", "info": {"direction": "input", "props":
			{"node.id": 2, "object.serial": 30, "format.dsp": "32 bit float mono audio", "audio.channel": "FL"}}},
		{"id": 4, "type": "PipeWire:Interface:Port", "info": {"direction": "input", "props":
			{"node.id": 2, "object.serial": 31, "format.dsp": "8 bit raw midi"}}}]`)
	card := Node{Name: "card", Description: "828", Sink: true, OnCard: true, Inputs: []Port{{30, "FL"}}}
	if want := (Graph{Nodes: []Node{card}, DefaultSink: "card", Rate: 48000}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	got = update(`[{"id": 2, "info": null}, {"id": 1, "type": "PipeWire:Interface:Metadata", "metadata": [
		{"key": "clock.force-rate", "value": 44100}, {"key": "default.audio.sink", "value": null}]}]`)
	if want := (Graph{Rate: 44100}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
