//go:build linux && !nojack

// The JACK library is loaded by path, so that one process can reach both a JACK
// server and PipeWire, whose library has the same name.

#define _GNU_SOURCE
#include "jack.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "_cgo_export.h"

#define FUNCTIONS(X) \
	X(activate) X(client_close) X(client_open) X(connect) X(disconnect) X(frames_since_cycle_start) X(free) \
	X(get_ports) X(get_sample_rate) X(midi_event_get) X(midi_get_event_count) X(midi_get_lost_event_count) \
	X(on_shutdown) X(port_by_id) X(port_by_name) X(port_flags) X(port_get_aliases) X(port_get_all_connections) \
	X(port_get_buffer) X(port_get_latency_range) X(port_name) X(port_name_size) X(port_register) \
	X(set_port_registration_callback) X(set_process_callback) X(set_xrun_callback)

struct sp_library {
#define DECLARE(name) __typeof__(jack_##name) *name;
	FUNCTIONS(DECLARE)
	const char *(*version)(void); // NULL in JACK 1
};

struct sp_client {
	sp_library *jack;
	jack_client_t *client;
	uintptr_t handle;
	int fd;
	atomic_int dead, xruns;
	_Atomic(jack_port_t *) ports[2][SP_MAX_PORTS]; // inputs, then outputs
	char lost[SP_MAX_PORTS];
};

#ifndef RTLD_DEEPBIND
#define RTLD_DEEPBIND 0
#endif

sp_library *sp_load(const char *path) {
	// Without RTLD_DEEPBIND, PipeWire's library would call into the JACK library that PortAudio links.
	void *file = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
	sp_library *library = file ? calloc(1, sizeof *library) : NULL;
	if (!library) {
		return NULL;
	}
	int whole = 1;
#define FIND(name) \
	library->name = dlsym(file, "jack_" #name); \
	whole = whole && library->name;
	FUNCTIONS(FIND)
	library->version = dlsym(file, "jack_get_version_string");
	if (!whole) {
		free(library);
		return NULL;
	}
	return library;
}

int sp_is_pipewire(sp_library *library) { return library->version && strstr(library->version(), "PipeWire"); }

static void on_shutdown(void *c) { ((sp_client *)c)->dead = 1; }

static int on_xrun(void *c) {
	((sp_client *)c)->xruns++;
	return 0;
}

static void on_registration(jack_port_id_t id, int registered, void *c) {
	if (registered) {
		jackPortAppeared(((sp_client *)c)->handle, id);
	}
}

sp_client *sp_open(sp_library *jack, const char *name, uintptr_t handle) {
	sp_client *c = calloc(1, sizeof *c);
	if (!c) {
		return NULL;
	}
	c->jack = jack;
	c->handle = handle;
	c->client = jack->client_open(name, JackNoStartServer, NULL);
	if (!c->client) {
		free(c);
		return NULL;
	}
	jack->on_shutdown(c->client, on_shutdown, c);
	return c;
}

void sp_close(sp_client *c) {
	c->jack->client_close(c->client);
	free(c);
}

static int process_audio(jack_nframes_t frames, void *arg) {
	sp_client *c = arg;
	float *buffers[2][SP_MAX_PORTS];
	for (int output = 0; output < 2; output++) {
		for (int slot = 0; slot < SP_MAX_PORTS && c->ports[output][slot]; slot++) {
			buffers[output][slot] = c->jack->port_get_buffer(c->ports[output][slot], frames);
			if (!buffers[output][slot]) {
				return 0; // PipeWire is still setting the port up
			}
		}
	}
	jackProcess(c->handle, buffers[0], buffers[1], frames, c->jack->get_sample_rate(c->client));
	return 0;
}

int sp_run_audio(sp_client *c) {
	c->jack->set_xrun_callback(c->client, on_xrun, c);
	c->jack->set_port_registration_callback(c->client, on_registration, c);
	return c->jack->set_process_callback(c->client, process_audio, c) || c->jack->activate(c->client);
}

// Records are written in batches. A write of up to PIPE_BUF bytes is whole or fails.
typedef struct {
	sp_record records[128];
	int count;
} batch;

static void flush(sp_client *c, int slot, batch *b) {
	if (b->count > 0 && write(c->fd, b->records, b->count * sizeof *b->records) < 0) {
		c->lost[slot] = 1;
	}
	b->count = 0;
}

static void forward(sp_client *c, int slot, void *buffer, int64_t start, double frame_ns) {
	batch b;
	b.count = 0;
	if (c->lost[slot]) {
		b.records[b.count++] = (sp_record){.time = start, .slot = slot};
	}
	c->lost[slot] = c->jack->midi_get_lost_event_count(buffer) > 0;
	uint32_t count = c->jack->midi_get_event_count(buffer);
	jack_midi_event_t e;
	for (uint32_t i = 0; i < count && c->jack->midi_event_get(&e, buffer, i) == 0; i++) {
		for (size_t sent = 0; sent < e.size;) {
			sp_record *r = &b.records[b.count++];
			size_t left = e.size - sent;
			*r = (sp_record){.time = start + (int64_t)(e.time * frame_ns), .slot = slot};
			r->size = left < sizeof r->data ? left : sizeof r->data;
			memcpy(r->data, e.buffer + sent, r->size);
			sent += r->size;
			if (b.count == sizeof b.records / sizeof *r) {
				flush(c, slot, &b);
			}
		}
	}
	flush(c, slot, &b);
}

// process_midi runs no Go, so the Go scheduler can never make the server late.
// It keeps each message's place within the period.
static int process_midi(jack_nframes_t frames, void *arg) {
	sp_client *c = arg;
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	double frame_ns = 1e9 / c->jack->get_sample_rate(c->client);
	int64_t into_period = c->jack->frames_since_cycle_start(c->client) * frame_ns;
	int64_t start = now.tv_sec * INT64_C(1000000000) + now.tv_nsec - into_period;
	for (int slot = 0; slot < SP_MAX_PORTS; slot++) {
		jack_port_t *port = c->ports[0][slot];
		void *buffer = port ? c->jack->port_get_buffer(port, frames) : NULL;
		if (buffer) {
			forward(c, slot, buffer, start, frame_ns);
		}
	}
	return 0;
}

int sp_run_midi(sp_client *c, int fd) {
	c->fd = fd;
	return c->jack->set_process_callback(c->client, process_midi, c) || c->jack->activate(c->client);
}

int sp_register(sp_client *c, int output, int slot, const char *name, const char *type) {
	c->ports[output][slot] = c->jack->port_register(c->client, name, type, output ? JackPortIsOutput : JackPortIsInput, 0);
	return !c->ports[output][slot];
}

const char *sp_own_name(sp_client *c, int output, int slot) {
	jack_port_t *port = c->ports[output][slot];
	return port ? c->jack->port_name(port) : NULL;
}

int sp_alive(sp_client *c) { return !c->dead; }

int sp_xruns(sp_client *c) { return c->xruns; }

int sp_rate(sp_client *c) { return c->jack->get_sample_rate(c->client); }

const char **sp_ports(sp_client *c, const char *type, unsigned long flags) {
	return c->jack->get_ports(c->client, NULL, type, flags);
}

const char **sp_connections(sp_client *c, const char *name) {
	jack_port_t *port = c->jack->port_by_name(c->client, name);
	return port ? c->jack->port_get_all_connections(c->client, port) : NULL;
}

void sp_free(sp_client *c, const char **list) { c->jack->free(list); }

int sp_flags(sp_client *c, const char *name) {
	jack_port_t *port = c->jack->port_by_name(c->client, name);
	return port ? c->jack->port_flags(port) : -1;
}

int sp_aliases(sp_client *c, const char *name, char *first, char *second) {
	jack_port_t *port = c->jack->port_by_name(c->client, name);
	return port ? c->jack->port_get_aliases(port, (char *[]){first, second}) : 0;
}

int sp_name_size(sp_client *c) { return c->jack->port_name_size(); }

const char *sp_name_by_id(sp_client *c, uint32_t id) {
	jack_port_t *port = c->jack->port_by_id(c->client, id);
	return port ? c->jack->port_name(port) : NULL;
}

uint32_t sp_latency(sp_client *c, const char *name, int capture) {
	jack_port_t *port = c->jack->port_by_name(c->client, name);
	jack_latency_range_t range = {0, 0};
	if (port) {
		c->jack->port_get_latency_range(port, capture ? JackCaptureLatency : JackPlaybackLatency, &range);
	}
	return range.max;
}

int sp_plug(sp_client *c, const char *from, const char *to, int connected) {
	return (connected ? c->jack->connect : c->jack->disconnect)(c->client, from, to);
}
