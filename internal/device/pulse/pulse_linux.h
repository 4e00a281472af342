#pragma once

#include <pulse/pulseaudio.h>
#include <stdatomic.h>
#include <stdint.h>

enum { SP_NAME_BYTES = 512, SP_MAX_DEVICES = 128 };

typedef struct {
	char name[SP_NAME_BYTES], description[SP_NAME_BYTES];
	int sink, monitor, on_card;
	uint32_t rate;
	pa_channel_map map;
} sp_device;

typedef struct {
	char default_sink[SP_NAME_BYTES], default_source[SP_NAME_BYTES];
	int count;
	sp_device devices[SP_MAX_DEVICES];
} sp_server;

// A connection has a thread of its own, and at most one stream.
typedef struct sp_pulse sp_pulse;

// sp_connect returns NULL if there is no server. The handle comes back in every call to Go.
sp_pulse *sp_connect(const char *name, uintptr_t handle);
void sp_disconnect(sp_pulse *p);

// sp_describe returns 0 on success.
int sp_describe(sp_pulse *p, sp_server *server);

// The fields of Stream in Go.
typedef struct {
	const char *device;
	pa_channel_map map;
	int sink, movable;
	uint32_t rate, block, queue;
} sp_stream;

// sp_start opens a stream in place of any other, and returns PulseAudio's error code.
int sp_start(sp_pulse *p, sp_stream s);
void sp_stop(sp_pulse *p);

// sp_running is 0 if there is no stream, or the server has ended it.
int sp_running(sp_pulse *p);
int sp_underruns(sp_pulse *p);
uint64_t sp_latency_us(sp_pulse *p);
