#pragma once

#include <alsa/asoundlib.h>
#include <stdint.h>

enum { SP_BYTES, SP_CONNECTED, SP_DISCONNECTED, SP_PORT_CAME, SP_PORT_LEFT, SP_OVERFLOW };

// One event of the sequencer, or a piece of a long one, as it crosses the pipe.
typedef struct {
	int64_t time; // CLOCK_MONOTONIC, ns
	snd_seq_addr_t from, to;
	uint8_t kind, size, data[10];
} sp_event;

typedef struct {
	snd_seq_addr_t address;
	int card; // negative for a program
	char client[64], name[64];
} sp_source;

// sp_sources lists up to capacity ports that can be listened to, and returns their number.
int sp_sources(snd_seq_t *seq, sp_source *sources, int capacity);

// sp_listeners lists up to capacity ports that are connected to one, and returns their number.
int sp_listeners(snd_seq_t *seq, snd_seq_addr_t from, snd_seq_addr_t *to, int capacity);

// sp_pump copies events to fd until *stop is set. It runs no Go, so that the
// kernel's short queue is emptied however busy the rest of the process is.
void sp_pump(snd_seq_t *seq, int fd, int32_t *stop);
