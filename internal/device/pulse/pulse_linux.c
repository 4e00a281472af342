#include "pulse_linux.h"

#include <stdio.h>
#include <stdlib.h>

#include "_cgo_export.h"

enum { OUTPUT_CHANNELS = 2 };

struct sp_pulse {
	pa_threaded_mainloop *loop;
	pa_context *context;
	pa_stream *stream;
	uintptr_t handle;
	uint32_t block, channels;
	float *samples; // one block of output
	sp_server *server;
	// The connection's thread publishes these, so that nobody has to take its lock during play.
	atomic_int running, underruns;
	_Atomic uint64_t latency_us;
};

static void on_context_state(pa_context *context, void *p) {
	(void)context;
	pa_threaded_mainloop_signal(((sp_pulse *)p)->loop, 0);
}

sp_pulse *sp_connect(const char *name, uintptr_t handle) {
	sp_pulse *p = calloc(1, sizeof *p);
	if (!p) {
		return NULL;
	}
	p->handle = handle;
	p->loop = pa_threaded_mainloop_new();
	p->context = p->loop ? pa_context_new(pa_threaded_mainloop_get_api(p->loop), name) : NULL;
	pa_context_state_t state = PA_CONTEXT_FAILED;
	if (p->context && pa_context_connect(p->context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL) == 0) {
		pa_context_set_state_callback(p->context, on_context_state, p);
		pa_threaded_mainloop_lock(p->loop);
		int started = pa_threaded_mainloop_start(p->loop) == 0;
		while (started) {
			state = pa_context_get_state(p->context);
			if (state == PA_CONTEXT_READY || !PA_CONTEXT_IS_GOOD(state)) {
				break;
			}
			pa_threaded_mainloop_wait(p->loop);
		}
		pa_threaded_mainloop_unlock(p->loop);
	}
	if (state != PA_CONTEXT_READY) {
		sp_disconnect(p);
		return NULL;
	}
	return p;
}

void sp_disconnect(sp_pulse *p) {
	if (p->context) {
		sp_stop(p);
		pa_threaded_mainloop_stop(p->loop);
		pa_context_disconnect(p->context);
		pa_context_unref(p->context);
	}
	if (p->loop) {
		pa_threaded_mainloop_free(p->loop);
	}
	free(p);
}

static void copy_name(char *to, const char *from) { snprintf(to, SP_NAME_BYTES, "%s", from ? from : ""); }

static void add_device(sp_pulse *p, sp_device device, const char *name, const char *description) {
	if (p->server->count < SP_MAX_DEVICES) {
		copy_name(device.name, name);
		copy_name(device.description, description);
		p->server->devices[p->server->count++] = device;
	}
}

static void on_server(pa_context *context, const pa_server_info *info, void *arg) {
	(void)context;
	sp_pulse *p = arg;
	if (info) {
		copy_name(p->server->default_sink, info->default_sink_name);
		copy_name(p->server->default_source, info->default_source_name);
	}
}

static void on_sink(pa_context *context, const pa_sink_info *info, int end, void *p) {
	(void)context;
	if (!end) {
		sp_device device = {.sink = 1, .rate = info->sample_spec.rate, .map = info->channel_map};
		device.on_card = info->card != PA_INVALID_INDEX;
		add_device(p, device, info->name, info->description);
	}
}

static void on_source(pa_context *context, const pa_source_info *info, int end, void *p) {
	(void)context;
	if (!end) {
		sp_device device = {.rate = info->sample_spec.rate, .map = info->channel_map};
		device.monitor = info->monitor_of_sink != PA_INVALID_INDEX;
		add_device(p, device, info->name, info->description);
	}
}

static void on_operation_state(pa_operation *operation, void *p) {
	(void)operation;
	pa_threaded_mainloop_signal(((sp_pulse *)p)->loop, 0);
}

// finish waits for an operation, and reports whether it succeeded.
static int finish(sp_pulse *p, pa_operation *operation) {
	if (!operation) {
		return 0;
	}
	pa_operation_set_state_callback(operation, on_operation_state, p);
	while (pa_operation_get_state(operation) == PA_OPERATION_RUNNING) {
		pa_threaded_mainloop_wait(p->loop);
	}
	int done = pa_operation_get_state(operation) == PA_OPERATION_DONE;
	pa_operation_unref(operation);
	return done;
}

int sp_describe(sp_pulse *p, sp_server *server) {
	pa_threaded_mainloop_lock(p->loop);
	p->server = server;
	server->count = 0;
	int done = finish(p, pa_context_get_server_info(p->context, on_server, p)) &&
	           finish(p, pa_context_get_sink_info_list(p->context, on_sink, p)) &&
	           finish(p, pa_context_get_source_info_list(p->context, on_source, p));
	p->server = NULL;
	pa_threaded_mainloop_unlock(p->loop);
	return !done;
}

static void on_stream_state(pa_stream *stream, void *arg) {
	sp_pulse *p = arg;
	p->running = pa_stream_get_state(stream) == PA_STREAM_READY;
	pa_threaded_mainloop_signal(p->loop, 0);
}

static void on_underrun(pa_stream *stream, void *p) {
	(void)stream;
	((sp_pulse *)p)->underruns++;
}

static void on_timing(pa_stream *stream, void *p) {
	pa_usec_t latency;
	int negative;
	if (pa_stream_get_latency(stream, &latency, &negative) == 0) {
		((sp_pulse *)p)->latency_us = negative ? 0 : latency;
	}
}

static void on_writable(pa_stream *stream, size_t bytes, void *arg) {
	sp_pulse *p = arg;
	size_t block_bytes = p->block * OUTPUT_CHANNELS * sizeof(float);
	for (size_t written = 0; written < bytes; written += block_bytes) {
		pulseProcess(p->handle, p->samples, p->block, OUTPUT_CHANNELS);
		pa_stream_write(stream, p->samples, block_bytes, NULL, 0, PA_SEEK_RELATIVE);
	}
}

static void on_readable(pa_stream *stream, size_t bytes, void *arg) {
	sp_pulse *p = arg;
	const void *data;
	while (pa_stream_peek(stream, &data, &bytes) == 0 && bytes > 0) {
		if (data) { // otherwise there is a hole
			pulseProcess(p->handle, (float *)data, bytes / (p->channels * sizeof(float)), p->channels);
		}
		pa_stream_drop(stream);
	}
}

void sp_stop(sp_pulse *p) {
	pa_threaded_mainloop_lock(p->loop);
	if (p->stream) {
		pa_stream_set_state_callback(p->stream, NULL, NULL);
		pa_stream_set_write_callback(p->stream, NULL, NULL);
		pa_stream_set_read_callback(p->stream, NULL, NULL);
		pa_stream_disconnect(p->stream);
		pa_stream_unref(p->stream);
	}
	free(p->samples);
	p->stream = NULL;
	p->samples = NULL;
	p->running = 0;
	pa_threaded_mainloop_unlock(p->loop);
}

static int connect_stream(sp_pulse *p, sp_stream s) {
	uint32_t frame_bytes = p->channels * sizeof(float), any = (uint32_t)-1;
	pa_buffer_attr sizes = {
		.maxlength = any, .prebuf = any,
		.tlength = s.queue * frame_bytes, .minreq = s.block * frame_bytes, .fragsize = s.block * frame_bytes,
	};
	pa_stream_flags_t flags = PA_STREAM_ADJUST_LATENCY | PA_STREAM_AUTO_TIMING_UPDATE | PA_STREAM_INTERPOLATE_TIMING;
	if (!s.movable) {
		flags |= PA_STREAM_DONT_MOVE;
	}
	pa_stream_set_state_callback(p->stream, on_stream_state, p);
	pa_stream_set_latency_update_callback(p->stream, on_timing, p);
	if (!s.sink) {
		pa_stream_set_read_callback(p->stream, on_readable, p);
		return pa_stream_connect_record(p->stream, s.device, &sizes, flags);
	}
	pa_stream_set_write_callback(p->stream, on_writable, p);
	pa_stream_set_underflow_callback(p->stream, on_underrun, p);
	return pa_stream_connect_playback(p->stream, s.device, &sizes, flags, NULL, NULL);
}

int sp_start(sp_pulse *p, sp_stream s) {
	sp_stop(p);
	pa_threaded_mainloop_lock(p->loop);
	// A source is recorded with its own channel map. With any other the server
	// would mix or drop channels, and their numbers would no longer be the interface's.
	if (s.sink) {
		pa_channel_map_init_stereo(&s.map);
	}
	pa_sample_spec format = {.format = PA_SAMPLE_FLOAT32NE, .rate = s.rate, .channels = s.map.channels};
	p->block = s.block;
	p->channels = s.map.channels;
	p->samples = calloc(s.block * OUTPUT_CHANNELS, sizeof(float));
	p->stream = p->samples ? pa_stream_new(p->context, "StringPhone", &format, &s.map) : NULL;
	if (p->stream && connect_stream(p, s) == 0) {
		while (pa_stream_get_state(p->stream) == PA_STREAM_CREATING) {
			pa_threaded_mainloop_wait(p->loop);
		}
	}
	int error = p->running ? PA_OK : pa_context_errno(p->context);
	if (!p->running && error == PA_OK) {
		error = PA_ERR_UNKNOWN;
	}
	pa_threaded_mainloop_unlock(p->loop);
	return error;
}

int sp_running(sp_pulse *p) { return p->running; }

int sp_underruns(sp_pulse *p) { return p->underruns; }

uint64_t sp_latency_us(sp_pulse *p) { return p->latency_us; }
