//go:build !nojack

// JACK's real-time thread runs only this C, so the Go scheduler can never make
// the server late. Unlike RtMidi's JACK back end it keeps each message's place
// within the period, and needs no special build flags.

#include "jack_linux.h"

#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

struct sp_jack {
	jack_client_t *client;
	int fd;
	atomic_int dead;
	_Atomic(jack_port_t *) ports[SP_SLOTS];
	char lost[SP_SLOTS];
};

// A write of up to PIPE_BUF bytes is whole or fails.
enum { BATCH = 128 };

static void forward(sp_jack *j, int slot, void *buffer, int64_t start, double frame_ns) {
	sp_record batch[BATCH];
	int n = 0;
	if (j->lost[slot]) {
		batch[n++] = (sp_record){.time = start, .slot = slot};
		j->lost[slot] = 0;
	}
	uint32_t count = jack_midi_get_event_count(buffer);
	for (uint32_t i = 0; i <= count; i++) {
		if (n == BATCH || (i == count && n > 0)) {
			j->lost[slot] |= write(j->fd, batch, n * sizeof *batch) < 0;
			n = 0;
		}
		jack_midi_event_t e;
		if (i < count && jack_midi_event_get(&e, buffer, i) == 0 && e.size >= 2 && e.size <= 3 && e.buffer[0] < 0xF0) {
			batch[n] = (sp_record){.time = start + (int64_t)(e.time * frame_ns), .slot = slot, .size = e.size};
			memcpy(batch[n++].data, e.buffer, e.size);
		}
	}
}

static int process(jack_nframes_t frames, void *arg) {
	sp_jack *j = arg;
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	double frame_ns = 1e9 / jack_get_sample_rate(j->client);
	int64_t start = now.tv_sec * INT64_C(1000000000) + now.tv_nsec - (int64_t)(jack_frames_since_cycle_start(j->client) * frame_ns);
	for (int slot = 0; slot < SP_SLOTS; slot++) {
		jack_port_t *port = j->ports[slot];
		if (port) {
			forward(j, slot, jack_port_get_buffer(port, frames), start, frame_ns);
		}
	}
	return 0;
}

static void on_shutdown(void *arg) { ((sp_jack *)arg)->dead = 1; }

sp_jack *sp_open(const char *name, int fd) {
	sp_jack *j = calloc(1, sizeof *j);
	if (!j || !(j->client = jack_client_open(name, JackNoStartServer, NULL))) {
		free(j);
		return NULL;
	}
	j->fd = fd;
	jack_on_shutdown(j->client, on_shutdown, j);
	if (fd >= 0 && (jack_set_process_callback(j->client, process, j) || jack_activate(j->client))) {
		sp_close(j);
		return NULL;
	}
	return j;
}

void sp_close(sp_jack *j) {
	jack_client_close(j->client);
	free(j);
}

int sp_alive(sp_jack *j) { return !j->dead; }

jack_client_t *sp_client(sp_jack *j) { return j->client; }

jack_port_t *sp_port(sp_jack *j, int slot) {
	if (!j->ports[slot]) {
		char name[32] = "in";
		if (slot > 0) {
			snprintf(name, sizeof name, "keyboard_%d", slot);
		}
		j->ports[slot] = jack_port_register(j->client, name, JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
	}
	return j->ports[slot];
}

const char **sp_sources(sp_jack *j) { return jack_get_ports(j->client, NULL, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput); }
