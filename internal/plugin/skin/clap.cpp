// The CLAP format.
#include <clap/entry.h>
#include <clap/ext/audio-ports.h>
#include <clap/ext/gui.h>
#include <clap/ext/latency.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>

#include <algorithm>
#include <cstdio>

#include "clap_render.h"
#include "instance.h"

namespace {

// CLAP hosts move a parameter in a straight line, so one with a taper is given as its position.
double toHost(uint32_t slot, double value) { return slots[slot].integer ? value : positionOf(slots[slot], value); }
double fromHost(uint32_t slot, double value) { return slots[slot].integer ? value : valueAt(slots[slot], value); }

struct Plugin {
    clap_plugin_t clap;
    const clap_host_t* host;
    const clap_host_params_t* hostParams = nullptr;
    std::atomic<bool> offline = false;

    bool editorShown = false;
    unsigned long parent = 0;
    std::string title{};
    double scale = 1;
    uint32_t width = 0, height = 0;  // 0 until the host has set them

    std::unique_ptr<Instance> instance{};  // last, since its thread uses the rest

    template <class T>
    const T* hostExtension(const char* id) const {
        return static_cast<const T*>(host->get_extension(host, id));
    }

    bool init() {
        hostParams = hostExtension<clap_host_params_t>(CLAP_EXT_PARAMS);
        instance = Instance::create([this] {
            if (hostParams) hostParams->request_flush(host);
            host->request_callback(host);
        });
        return instance != nullptr;
    }

    bool activate(double rate) {
        const uint32_t before = instance->latency;
        const bool started = instance->activate(rate);
        const auto* latency = hostExtension<clap_host_latency_t>(CLAP_EXT_LATENCY);
        if (!started) instance->deactivate();
        if (started && latency && before != instance->latency) latency->changed(host);
        return started;
    }

    void onMainThread() {
        const auto* state = hostExtension<clap_host_state_t>(CLAP_EXT_STATE);
        const bool replaced = instance->soundReplaced.exchange(false);
        if (replaced && state) state->mark_dirty(host);
        if (!editorShown || instance->editorOpen) return;
        editorShown = false;
        if (const auto* gui = hostExtension<clap_host_gui_t>(CLAP_EXT_GUI)) gui->closed(host, true);
    }

    void readNote(const clap_event_note_t& note) {
        constexpr uint8_t noteOff = 0x80, noteOn = 0x90, controller = 0xB0, allNotesOff = 123;
        const bool on = note.header.type == CLAP_EVENT_NOTE_ON;
        const auto velocity = static_cast<uint8_t>(std::clamp(std::lround(note.velocity * 127), on ? 1L : 0L, 127L));
        if (on && (note.channel < 0 || note.key < 0)) return;
        for (uint8_t channel = 0; channel < 16; channel++) {  // -1 stands for every channel or key
            if (note.channel >= 0 && note.channel != channel) continue;
            const uint8_t status = channel | (note.key < 0 ? controller : on ? noteOn : noteOff);
            const uint8_t bytes[] = {status, note.key < 0 ? allNotesOff : static_cast<uint8_t>(note.key & 127), velocity};
            instance->crossing.midi(note.header.time, bytes);
        }
    }

    void readEvent(const clap_event_header_t* event) {
        if (event->type == CLAP_EVENT_PARAM_VALUE) {
            const auto* change = reinterpret_cast<const clap_event_param_value_t*>(event);
            const uint32_t slot = change->param_id;
            if (slot < slotCount) instance->crossing.automate(event->time, slot, fromHost(slot, change->value));
        } else if (event->type == CLAP_EVENT_MIDI) {
            const uint8_t* bytes = reinterpret_cast<const clap_event_midi_t*>(event)->data;
            const bool twoBytes = (bytes[0] & 0xE0) == 0xC0;  // a program change or a channel pressure
            instance->crossing.midi(event->time, {bytes, twoBytes ? 2u : 3u});
        } else if (event->type == CLAP_EVENT_MIDI_SYSEX) {
            const auto* sysEx = reinterpret_cast<const clap_event_midi_sysex_t*>(event);
            instance->crossing.sysEx(event->time, {sysEx->buffer, sysEx->size});
        } else if (event->type <= CLAP_EVENT_NOTE_CHOKE) {
            readNote(*reinterpret_cast<const clap_event_note_t*>(event));
        }
    }

    void exchangeEvents(const clap_input_events_t* in, const clap_output_events_t* out) {
        for (uint32_t i = 0, count = in ? in->size(in) : 0; i < count; i++) {
            const clap_event_header_t* event = in->get(in, i);
            if (event->space_id == CLAP_CORE_EVENT_SPACE_ID) readEvent(event);
        }
        if (!out) return;
        instance->values.reportEdits(
            [out](uint32_t slot, bool begins) {
                const uint16_t type = begins ? CLAP_EVENT_PARAM_GESTURE_BEGIN : CLAP_EVENT_PARAM_GESTURE_END;
                const clap_event_param_gesture_t event = {{sizeof event, 0, 0, type, CLAP_EVENT_IS_LIVE}, slot};
                out->try_push(out, &event.header);
            },
            [out](uint32_t slot, double value) {
                const clap_event_param_value_t event = {{sizeof event, 0, 0, CLAP_EVENT_PARAM_VALUE, CLAP_EVENT_IS_LIVE},
                                                        slot, nullptr, -1, -1, -1, -1, toHost(slot, value)};
                out->try_push(out, &event.header);
            });
    }

    clap_process_status process(const clap_process_t& p) {
        exchangeEvents(p.in_events, p.out_events);
        Transport transport;
        if (const clap_event_transport_t* t = p.transport) {
            if (t->flags & CLAP_TRANSPORT_HAS_TEMPO) transport.tempo = t->tempo;
            if (t->flags & CLAP_TRANSPORT_HAS_BEATS_TIMELINE) {
                transport.beat = static_cast<double>(t->song_pos_beats) / CLAP_BEATTIME_FACTOR;
                transport.playing = t->flags & CLAP_TRANSPORT_IS_PLAYING;
            }
        }
        if (p.audio_outputs_count == 0 || p.audio_outputs->channel_count < 2) return CLAP_PROCESS_ERROR;
        const bool hasInput = p.audio_inputs_count > 0 && p.audio_inputs->channel_count > 0 && p.audio_inputs->data32;
        float** out = p.audio_outputs->data32;
        instance->crossing.process(hasInput ? p.audio_inputs->data32[0] : nullptr, out[0], out[1], p.frames_count,
                                   transport, offline);
        p.audio_outputs->constant_mask = 0;
        return CLAP_PROCESS_CONTINUE;
    }

    bool load(const clap_istream_t* stream) {
        std::string state;
        char buffer[4096];
        for (int64_t got = 1; got > 0 && state.size() < MaxLength / 2;) {
            got = stream->read(stream, buffer, sizeof buffer);
            if (got < 0) return false;
            state.append(buffer, static_cast<size_t>(got));
        }
        const bool loaded = !state.empty() && instance->load(state);
        if (loaded && hostParams) hostParams->rescan(host, CLAP_PARAM_RESCAN_VALUES);
        return loaded;
    }

    bool save(const clap_ostream_t* stream) const {
        const std::string state = instance->save();
        for (std::string_view rest = state; !rest.empty();) {
            const int64_t written = stream->write(stream, rest.data(), rest.size());
            if (written <= 0) return false;
            rest.remove_prefix(static_cast<size_t>(written));
        }
        return true;
    }

    bool showEditor(bool show) {
        editorShown = show;
        if (show) {
            instance->openEditor(parent, title);
        } else {
            instance->closeEditor();
        }
        return true;
    }

    uint32_t scaled(uint32_t length) const { return static_cast<uint32_t>(length * scale); }
};

using Self = const clap_plugin_t*;
Plugin& plugin(Self self) { return *static_cast<Plugin*>(self->plugin_data); }

const clap_plugin_audio_ports_t audioPorts = {
    .count = [](Self, bool) { return 1u; },
    .get =
        [](Self, uint32_t index, bool input, clap_audio_port_info_t* info) {
            const clap_audio_port_info_t voice = {0, "Voice", CLAP_AUDIO_PORT_IS_MAIN, 1, CLAP_PORT_MONO, CLAP_INVALID_ID};
            const clap_audio_port_info_t out = {1, "Output", CLAP_AUDIO_PORT_IS_MAIN, 2, CLAP_PORT_STEREO, CLAP_INVALID_ID};
            *info = input ? voice : out;
            return index == 0;
        },
};

const clap_plugin_note_ports_t notePorts = {
    .count = [](Self, bool input) { return input ? 1u : 0u; },
    .get =
        [](Self, uint32_t index, bool input, clap_note_port_info_t* info) {
            *info = {0, CLAP_NOTE_DIALECT_MIDI | CLAP_NOTE_DIALECT_MIDI_MPE, CLAP_NOTE_DIALECT_MIDI_MPE, "Keys"};
            return input && index == 0;
        },
};

bool describeParam(Self, uint32_t slot, clap_param_info_t* info) {
    if (slot >= slotCount) return false;
    const Slot& s = slots[slot];
    *info = {slot, CLAP_PARAM_IS_AUTOMATABLE, nullptr, "", "", toHost(slot, s.min), toHost(slot, s.max),
             toHost(slot, s.initial)};
    if (s.integer) info->flags |= CLAP_PARAM_IS_STEPPED;
    if (slot == SlotBypass) info->flags |= CLAP_PARAM_IS_BYPASS;
    std::snprintf(info->name, sizeof info->name, "%s", s.name);
    return true;
}

const clap_plugin_params_t params = {
    .count = [](Self) { return slotCount; },
    .get_info = describeParam,
    .get_value =
        [](Self self, clap_id slot, double* value) {
            if (slot < slotCount) *value = toHost(slot, plugin(self).instance->values.get(slot));
            return slot < slotCount;
        },
    .value_to_text =
        [](Self, clap_id slot, double value, char* text, uint32_t size) {
            if (slot >= slotCount) return false;
            const Slot& s = slots[slot];
            std::snprintf(text, size, "%s%s%s", formatValue(s, fromHost(slot, value)).c_str(), *s.unit ? " " : "", s.unit);
            return true;
        },
    .text_to_value =
        [](Self, clap_id slot, const char* text, double* value) {
            const std::optional<double> parsed = slot < slotCount ? parseValue(slots[slot], text) : std::nullopt;
            if (parsed) *value = toHost(slot, *parsed);
            return parsed.has_value();
        },
    .flush =
        [](Self self, const clap_input_events_t* in, const clap_output_events_t* out) {
            plugin(self).exchangeEvents(in, out);
            plugin(self).instance->crossing.postpone();
        },
};

const clap_plugin_state_t state = {
    .save = [](Self self, const clap_ostream_t* stream) { return plugin(self).save(stream); },
    .load = [](Self self, const clap_istream_t* stream) { return plugin(self).load(stream); },
};

const clap_plugin_latency_t latency = {[](Self self) { return plugin(self).instance->latency.load(); }};

const ClapRender render = {
    .hasHardRealTimeRequirement = [](Self) { return false; },
    .set = [](Self self, int32_t mode) { return plugin(self).offline = mode == ClapRender::offline, true; },
};

bool isX11(Self, const char* api, bool floating) { return floating || (api && !std::strcmp(api, CLAP_WINDOW_API_X11)); }

const clap_plugin_gui_t gui = {
    .is_api_supported = isX11,
    .get_preferred_api =
        [](Self, const char** api, bool* floating) {
            *api = CLAP_WINDOW_API_X11;
            *floating = true;  // the computer's keys then play notes, and do not reach the host
            return true;
        },
    .create = isX11,
    .destroy =
        [](Self self) {
            plugin(self).showEditor(false);
            plugin(self).parent = 0;
        },
    .set_scale = [](Self self, double scale) { return plugin(self).scale = scale, true; },
    .get_size =
        [](Self self, uint32_t* width, uint32_t* height) {
            const Plugin& p = plugin(self);
            *width = p.width ? p.width : p.scaled(editorWidth);
            *height = p.height ? p.height : p.scaled(editorHeight);
            return true;
        },
    .can_resize = [](Self) { return true; },
    .get_resize_hints = [](Self, clap_gui_resize_hints_t* hints) { return *hints = {true, true, false, 0, 0}, true; },
    .adjust_size =
        [](Self self, uint32_t* width, uint32_t* height) {
            *width = std::max(*width, plugin(self).scaled(editorMinWidth));
            *height = std::max(*height, plugin(self).scaled(editorMinHeight));
            return true;
        },
    .set_size =
        [](Self self, uint32_t width, uint32_t height) {  // the editor follows its parent's size by itself
            plugin(self).width = width;
            plugin(self).height = height;
            return true;
        },
    .set_parent = [](Self self, const clap_window_t* window) { return plugin(self).parent = window->x11, true; },
    .set_transient = [](Self, const clap_window_t*) { return false; },
    .suggest_title = [](Self self, const char* title) { plugin(self).title = title; },
    .show = [](Self self) { return plugin(self).showEditor(true); },
    .hide = [](Self self) { return plugin(self).showEditor(false); },
};

const void* extension(Self, const char* id) {
    const std::pair<std::string_view, const void*> extensions[] = {
        {CLAP_EXT_AUDIO_PORTS, &audioPorts}, {CLAP_EXT_NOTE_PORTS, &notePorts}, {CLAP_EXT_PARAMS, &params},
        {CLAP_EXT_STATE, &state}, {CLAP_EXT_LATENCY, &latency}, {ClapRender::id, &render}, {CLAP_EXT_GUI, &gui},
    };
    for (const auto& [name, functions] : extensions) {
        if (name == id) return functions;
    }
    return nullptr;
}

const char* features[] = {"instrument", "synthesizer", "audio-effect", "stereo", nullptr};

const clap_plugin_descriptor_t descriptor = {
    CLAP_VERSION_INIT, "org.stringphone.instrument", "StringPhone", "StringPhone", "", "", "", release,
    "An instrument played with the voice and the hands", features,
};

const clap_plugin_t* create(const clap_plugin_factory_t*, const clap_host_t* host, const char* id) {
    if (std::strcmp(id, descriptor.id) != 0) return nullptr;
    const clap_plugin_t functions = {
        .desc = &descriptor,
        .plugin_data = nullptr,
        .init = [](Self self) { return plugin(self).init(); },
        .destroy = [](Self self) { delete &plugin(self); },
        .activate = [](Self self, double rate, uint32_t, uint32_t) { return plugin(self).activate(rate); },
        .deactivate = [](Self self) { plugin(self).instance->deactivate(); },
        .start_processing = [](Self) { return true; },
        .stop_processing = [](Self) {},
        .reset = [](Self self) { plugin(self).instance->crossing.silence(); },
        .process = [](Self self, const clap_process_t* block) { return plugin(self).process(*block); },
        .get_extension = extension,
        .on_main_thread = [](Self self) { plugin(self).onMainThread(); },
    };
    auto* made = new Plugin{functions, host};
    made->clap.plugin_data = made;
    return &made->clap;
}

const clap_plugin_factory_t factory = {
    .get_plugin_count = [](const clap_plugin_factory_t*) { return 1u; },
    .get_plugin_descriptor = [](const clap_plugin_factory_t*, uint32_t index) { return index ? nullptr : &descriptor; },
    .create_plugin = create,
};

}  // namespace

const clap_plugin_entry_t clap_entry = {
    .clap_version = CLAP_VERSION_INIT,
    .init = [](const char*) { return true; },
    .deinit = [] {},
    .get_factory = [](const char* id) -> const void* {
        return std::strcmp(id, CLAP_PLUGIN_FACTORY_ID) == 0 ? &factory : nullptr;
    },
};
