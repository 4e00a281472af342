#include "sequencer_linux.h"

#include <poll.h>
#include <time.h>

int sp_sources(snd_seq_t *seq, sp_source *sources, int capacity) {
	const unsigned readable = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
	const unsigned midi = SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_SYNTH | SND_SEQ_PORT_TYPE_APPLICATION;
	snd_seq_client_info_t *client;
	snd_seq_port_info_t *port;
	snd_seq_client_info_alloca(&client);
	snd_seq_port_info_alloca(&port);
	int count = 0;
	snd_seq_client_info_set_client(client, SND_SEQ_CLIENT_SYSTEM);
	while (snd_seq_query_next_client(seq, client) >= 0) {
		snd_seq_port_info_set_client(port, snd_seq_client_info_get_client(client));
		snd_seq_port_info_set_port(port, -1);
		while (count < capacity && snd_seq_query_next_port(seq, port) >= 0) {
			unsigned can = snd_seq_port_info_get_capability(port) & (readable | SND_SEQ_PORT_CAP_NO_EXPORT);
			if (can == readable && (snd_seq_port_info_get_type(port) & midi)) {
				sp_source *s = &sources[count++];
				s->address = *snd_seq_port_info_get_addr(port);
				s->card = snd_seq_client_info_get_card(client);
				snprintf(s->client, sizeof s->client, "%s", snd_seq_client_info_get_name(client));
				snprintf(s->name, sizeof s->name, "%s", snd_seq_port_info_get_name(port));
			}
		}
	}
	return count;
}

int sp_listeners(snd_seq_t *seq, snd_seq_addr_t from, snd_seq_addr_t *to, int capacity) {
	snd_seq_query_subscribe_t *query;
	snd_seq_query_subscribe_alloca(&query);
	snd_seq_query_subscribe_set_root(query, &from);
	snd_seq_query_subscribe_set_type(query, SND_SEQ_QUERY_SUBS_READ);
	int count = 0;
	for (; count < capacity; count++) {
		snd_seq_query_subscribe_set_index(query, count);
		if (snd_seq_query_port_subscribers(seq, query) < 0) {
			break;
		}
		to[count] = *snd_seq_query_subscribe_get_addr(query);
	}
	return count;
}

typedef struct {
	int fd, count;
	sp_event events[128]; // a write of up to PIPE_BUF bytes is never split
} batch;

static void flush(batch *b) {
	while (b->count > 0 && write(b->fd, b->events, b->count * sizeof *b->events) < 0 && errno == EINTR) {
	}
	b->count = 0;
}

static void add(batch *b, sp_event e) {
	b->events[b->count++] = e;
	if (b->count == sizeof b->events / sizeof e) {
		flush(b);
	}
}

static void translate(batch *b, snd_midi_event_t *decoder, const snd_seq_event_t *from, int64_t time) {
	sp_event e = {.time = time, .kind = SP_BYTES, .from = from->source, .to = from->dest};
	uint8_t decoded[12]; // a parameter number with its value is four controllers
	const uint8_t *bytes = decoded;
	long size = 0;
	switch (from->type) {
	case SND_SEQ_EVENT_PORT_SUBSCRIBED:
	case SND_SEQ_EVENT_PORT_UNSUBSCRIBED:
		e.kind = from->type == SND_SEQ_EVENT_PORT_SUBSCRIBED ? SP_CONNECTED : SP_DISCONNECTED;
		e.from = from->data.connect.sender;
		e.to = from->data.connect.dest;
		add(b, e);
		break;
	case SND_SEQ_EVENT_PORT_START:
	case SND_SEQ_EVENT_PORT_EXIT:
		e.kind = from->type == SND_SEQ_EVENT_PORT_START ? SP_PORT_CAME : SP_PORT_LEFT;
		e.from = from->data.addr;
		add(b, e);
		break;
	case SND_SEQ_EVENT_SYSEX:
		bytes = from->data.ext.ptr;
		size = snd_seq_ev_is_variable(from) ? from->data.ext.len : 0;
		break;
	default:
		size = snd_midi_event_decode(decoder, decoded, sizeof decoded, from); // negative if it is not MIDI
	}
	for (; size > 0; bytes += e.size, size -= e.size) {
		e.size = size < (long)sizeof e.data ? size : (long)sizeof e.data;
		memcpy(e.data, bytes, e.size);
		add(b, e);
	}
}

void sp_pump(snd_seq_t *seq, int fd, int32_t *stop) {
	enum { STOP_CHECK_MS = 250 };
	snd_midi_event_t *decoder;
	struct pollfd input;
	if (snd_seq_poll_descriptors(seq, &input, 1, POLLIN) != 1 || snd_midi_event_new(0, &decoder) < 0) {
		return;
	}
	snd_midi_event_no_status(decoder, 1);
	batch b = {.fd = fd};
	while (!__atomic_load_n(stop, __ATOMIC_RELAXED)) {
		snd_seq_event_t *event;
		int result = snd_seq_event_input(seq, &event);
		struct timespec now;
		clock_gettime(CLOCK_MONOTONIC, &now);
		if (result >= 0) {
			translate(&b, decoder, event, now.tv_sec * INT64_C(1000000000) + now.tv_nsec);
		} else if (result == -ENOSPC) {
			add(&b, (sp_event){.kind = SP_OVERFLOW});
		} else {
			flush(&b);
			poll(&input, 1, STOP_CHECK_MS);
		}
	}
	snd_midi_event_free(decoder);
}
