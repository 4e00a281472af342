package describe

import (
	"fmt"
	"strings"

	"stringphone/internal/plugin/protocol"
	"stringphone/presets"
)

const prefixes = `@prefix atom: <http://lv2plug.in/ns/ext/atom#> .
@prefix doap: <http://usefulinc.com/ns/doap#> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix props: <http://lv2plug.in/ns/ext/port-props#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .
@prefix units: <http://lv2plug.in/ns/extensions/units#> .

`

const manifest = prefixes + `<urn:stringphone:instrument> a lv2:Plugin ;
	lv2:binary <StringPhone.so> ;
	rdfs:seeAlso <StringPhone.ttl> .

<urn:stringphone:instrument#editor> a <http://kxstudio.sf.net/ns/lv2ext/external-ui#Widget> ;
	ui:binary <StringPhone.so> ;
	lv2:requiredFeature <http://lv2plug.in/ns/ext/instance-access> ;
	lv2:optionalFeature ui:touch, ui:idleInterface ;
	lv2:extensionData ui:idleInterface, ui:showInterface .
`

const pluginStart = prefixes + `<urn:stringphone:instrument> a lv2:Plugin, lv2:InstrumentPlugin ;
	doap:name "StringPhone" ;
	doap:maintainer [ foaf:name "StringPhone" ] ;
	rdfs:comment "An instrument played with the voice and the hands." ;
	lv2:optionalFeature <http://lv2plug.in/ns/ext/urid#map>, <http://lv2plug.in/ns/ext/state#threadSafeRestore> ;
	lv2:extensionData <http://lv2plug.in/ns/ext/state#interface> ;
	ui:ui <urn:stringphone:instrument#editor> ;
	lv2:port `

const switchRange = "lv2:minimum 0 ; lv2:maximum 1 ; lv2:portProperty lv2:toggled"

// fixedPorts come before the slots' ports. Projects store a port's index and symbol, so none may be added.
var fixedPorts = []struct{ name, facts string }{
	{"Voice", "a lv2:InputPort, lv2:AudioPort ; lv2:portProperty lv2:connectionOptional, lv2:isSideChain"},
	{"Left", "a lv2:OutputPort, lv2:AudioPort"},
	{"Right", "a lv2:OutputPort, lv2:AudioPort"},
	{"Events", "a lv2:InputPort, atom:AtomPort ; atom:bufferType atom:Sequence ; lv2:designation lv2:control ;\n" +
		"\t\tatom:supports <http://lv2plug.in/ns/ext/midi#MidiEvent>, <http://lv2plug.in/ns/ext/time#Position> ;\n" +
		"\t\tlv2:portProperty lv2:connectionOptional"},
	{"Notices", "a lv2:OutputPort, atom:AtomPort ; atom:bufferType atom:Sequence ; lv2:designation lv2:control ;\n" +
		"\t\tlv2:portProperty lv2:connectionOptional"},
	{"Latency", "a lv2:OutputPort, lv2:ControlPort ; lv2:designation lv2:latency ; units:unit units:frame ;\n" +
		"\t\tlv2:minimum 0 ; lv2:maximum 4096 ; lv2:portProperty lv2:reportsLatency, lv2:integer, props:notOnGUI"},
	{"Freewheel", "a lv2:InputPort, lv2:ControlPort ; lv2:designation lv2:freeWheeling ; lv2:default 0 ;\n" +
		"\t\t" + switchRange + ", props:notOnGUI"},
}

// pluginTurtle describes the ports. first holds a new instance's values.
func pluginTurtle(first protocol.Sound) string {
	var ports []string
	add := func(symbol, name, facts string) {
		const form = "[\n\t\tlv2:index %d ; lv2:symbol %q ; lv2:name %q ;\n\t\t%s\n\t]"
		ports = append(ports, fmt.Sprintf(form, len(ports), symbol, name, facts))
	}
	for _, port := range fixedPorts {
		add(strings.ToLower(port.name), port.name, port.facts)
	}
	const control = "a lv2:InputPort, lv2:ControlPort ; "
	for i, slot := range protocol.Slots {
		if i == protocol.SlotBypass {
			add("enabled", "Enabled", control+"lv2:designation lv2:enabled ; lv2:default 1 ; "+switchRange)
		} else {
			add(strings.ReplaceAll(slot.ID, ".", "_"), hostName(slot),
				control+controlFacts(slot.Param, first.Values[i]))
		}
	}
	return pluginStart + strings.Join(ports, ", ") + " .\n"
}

func controlFacts(p presets.Param, initial float64) string {
	facts := []string{
		fmt.Sprintf("rdfs:comment %q", p.Help),
		fmt.Sprintf("lv2:minimum %v ; lv2:maximum %v ; lv2:default %v", p.Min, p.Max, initial),
	}
	if p.Unit != "" {
		render := "%.2f " + strings.ReplaceAll(p.Unit, "%", "%%")
		facts = append(facts,
			fmt.Sprintf("units:unit [ a units:Unit ; rdfs:label %q ; units:symbol %[1]q ; units:render %q ]",
				p.Unit, render))
	}
	if p.Taper == presets.Logarithmic {
		facts = append(facts, "lv2:portProperty props:logarithmic")
	}
	if p.Integer {
		facts = append(facts, "lv2:portProperty lv2:integer")
	}
	if p.Choices != nil {
		facts = append(facts, "lv2:portProperty lv2:enumeration")
	}
	for value, choice := range p.Choices {
		facts = append(facts, fmt.Sprintf("lv2:scalePoint [ rdfs:label %q ; rdf:value %d ]", choice, value))
	}
	return strings.Join(facts, " ;\n\t\t")
}
