//go:build !nojack

package ports

// #include <stdlib.h>
// #include "jack_linux.h"
import "C"

import (
	"slices"
	"unsafe"

	"stringphone/internal/device/patch"
)

// graph returns nil without a server, and in a second StringPhone, whose clients
// JACK has renamed: the usual names then belong to the first.
func (j *jack) graph() patch.Graph {
	if j.client == nil || C.GoString(C.jack_get_client_name(C.sp_client(j.client))) != jackClientName {
		return nil
	}
	return jackGraph{C.sp_client(j.client)}
}

type jackGraph struct{ client *C.jack_client_t }

func (g jackGraph) Cables(client string) (cables []patch.Cable) {
	pattern := C.CString("^(" + client + ":.*|" + jackClientName + ":in)$")
	defer C.free(unsafe.Pointer(pattern))
	for _, name := range takeNames(C.jack_get_ports(g.client, pattern, nil, 0)) {
		port := g.port(name)
		if port == nil {
			continue
		}
		for _, peer := range takeNames(C.jack_port_get_all_connections(g.client, port)) {
			if C.jack_port_flags(port)&C.JackPortIsOutput != 0 {
				cables = append(cables, patch.Cable{From: name, To: peer})
			} else {
				cables = append(cables, patch.Cable{From: peer, To: name})
			}
		}
	}
	return cables
}

func (g jackGraph) Exists(c patch.Cable) bool { return g.port(c.From) != nil && g.port(c.To) != nil }

func (g jackGraph) Plug(c patch.Cable, connected bool) bool {
	port := g.port(c.From)
	if port == nil {
		return false
	}
	if slices.Contains(takeNames(C.jack_port_get_all_connections(g.client, port)), c.To) == connected {
		return true
	}
	from, to := C.CString(c.From), C.CString(c.To)
	defer C.free(unsafe.Pointer(from))
	defer C.free(unsafe.Pointer(to))
	if connected {
		return C.jack_connect(g.client, from, to) == 0
	}
	return C.jack_disconnect(g.client, from, to) == 0
}

func (g jackGraph) port(name string) *C.jack_port_t {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.jack_port_by_name(g.client, text)
}

// takeNames copies one of JACK's lists, which ends in NULL, and frees it.
func takeNames(list **C.char) (names []string) {
	if list == nil {
		return nil
	}
	defer C.jack_free(unsafe.Pointer(list))
	for entry := list; *entry != nil; entry = (**C.char)(unsafe.Add(unsafe.Pointer(entry), unsafe.Sizeof(*entry))) {
		names = append(names, C.GoString(*entry))
	}
	return names
}
