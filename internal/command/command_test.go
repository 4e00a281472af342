package command

import (
	"bytes"
	"encoding/gob"
	"reflect"
	"strings"
	"testing"

	"stringphone/midiin"
	"stringphone/presets"
)

func TestEveryCommandAndFactoryPresetSurvivesGob(t *testing.T) {
	sent := []Command{
		MIDI(midiin.NoteOn.On(3, 60, 100)), Set(7, 0.25), Do(Panic), SetTransport(Transport{96, -4, true}),
	}
	entries, _ := presets.Library{}.List()
	for _, entry := range entries {
		sound, err := Compile(entry.Preset)
		if err != nil {
			t.Fatal(err)
		}
		sent = append(sent, Load(sound))
	}
	var pipe bytes.Buffer
	var received []Command
	if err := gob.NewEncoder(&pipe).Encode(sent); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&pipe).Decode(&received); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(received, sent) || received[1] != Set(7, 0.25) || len(entries) == 0 {
		t.Errorf("received %+v", received)
	}
}

func TestParamIndexFindsAnIDOrNamesTheNearest(t *testing.T) {
	if i, err := ParamIndex("Reverb.Mix"); err != nil || presets.Params()[i].ID != "reverb.mix" {
		t.Errorf("got %d, %v", i, err)
	}
	if i, err := ParamIndex("reverb.mx"); i != -1 || err == nil || !strings.Contains(err.Error(), "reverb.mix") {
		t.Errorf("got %d, %v", i, err)
	}
}
