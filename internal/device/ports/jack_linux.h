#include <jack/jack.h>
#include <stdint.h>

enum { SP_SLOTS = 64 };

// One message, as it crosses the pipe. A size of 0 means that some were lost.
typedef struct {
	int64_t time; // CLOCK_MONOTONIC, ns
	uint8_t slot, size, data[3];
} sp_record;

typedef struct sp_jack sp_jack;

// sp_open returns NULL if there is no server. It writes records to fd, which
// must not block.
sp_jack *sp_open(const char *name, int fd);
void sp_close(sp_jack *j);
int sp_alive(sp_jack *j);
jack_client_t *sp_client(sp_jack *j);

// sp_port returns a slot's input port, which it registers on first use.
jack_port_t *sp_port(sp_jack *j, int slot);

// sp_sources returns the names of all MIDI outputs, for jack_free.
const char **sp_sources(sp_jack *j);
