#pragma once

#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdint.h>

enum { SP_MAX_PORTS = 64, SP_OUTPUTS = 2 };

// A piece of one MIDI port's byte stream, as it crosses the pipe. A size of 0
// means that some bytes were lost.
typedef struct {
	int64_t time; // CLOCK_MONOTONIC, ns
	uint8_t slot, size, data[6];
} sp_record;

typedef struct sp_library sp_library;
typedef struct sp_client sp_client;

// sp_load returns NULL if the library or one of its functions is missing.
sp_library *sp_load(const char *path);
int sp_is_pipewire(sp_library *library);

// sp_open returns NULL if there is no server. The handle comes back in every call to Go.
sp_client *sp_open(sp_library *library, const char *name, uintptr_t handle);
void sp_close(sp_client *c);

// One of these two starts the client. MIDI goes to fd as records; fd must not block.
int sp_run_audio(sp_client *c);
int sp_run_midi(sp_client *c, int fd);

// sp_register adds a port, and returns 0 on success. sp_own_name is NULL before that.
int sp_register(sp_client *c, int output, int slot, const char *name, const char *type);
const char *sp_own_name(sp_client *c, int output, int slot);

int sp_alive(sp_client *c);
int sp_xruns(sp_client *c);
int sp_rate(sp_client *c);

// These two return lists that end in NULL, for sp_free.
const char **sp_ports(sp_client *c, const char *type, unsigned long flags);
const char **sp_connections(sp_client *c, const char *port);
void sp_free(sp_client *c, const char **list);

// sp_flags is negative if there is no such port.
int sp_flags(sp_client *c, const char *port);
int sp_aliases(sp_client *c, const char *port, char *first, char *second);
int sp_name_size(sp_client *c);
const char *sp_name_by_id(sp_client *c, uint32_t id);
uint32_t sp_latency(sp_client *c, const char *port, int capture);
int sp_plug(sp_client *c, const char *from, const char *to, int connected);
