#include <clap/entry.h>
#include <clap/ext/gui.h>
#include <clap/ext/latency.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>
#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>

#include "clap_render.h"
#include "host.h"

namespace {

union Event {
    clap_event_header_t header;
    clap_event_param_value_t value;
    clap_event_midi_t midi;
    clap_event_midi_sysex_t sysEx;
};

Event eventOf(const Cue& cue) {
    const auto header = [&cue](uint32_t size, uint16_t type) { return clap_event_header_t{size, cue.frame, 0, type, 0}; };
    const std::vector<uint8_t>& bytes = cue.midi;
    if (bytes.empty()) {
        return {.value = {header(sizeof Event::value, CLAP_EVENT_PARAM_VALUE), cue.slot, nullptr, -1, -1, -1, -1, cue.value}};
    }
    if (bytes[0] == 0xF0) {
        return {.sysEx = {header(sizeof Event::sysEx, CLAP_EVENT_MIDI_SYSEX), 0, bytes.data(), uint32_t(bytes.size())}};
    }
    return {.midi = {header(sizeof Event::midi, CLAP_EVENT_MIDI), 0, {bytes[0], bytes[1], bytes.back()}}};
}

struct Clap : Loaded {
    static Clap& of(const clap_host_t* host) { return *static_cast<Clap*>(host->host_data); }

    static const void* hostExtension(const clap_host_t*, const char* id) {
        static const clap_host_state_t state = {[](const clap_host_t* host) { of(host).heard += "dirty "; }};
        static const clap_host_gui_t gui = {nullptr, nullptr, nullptr, nullptr,
                                            [](const clap_host_t* host, bool) { of(host).heard += "closed "; }};
        if (!std::strcmp(id, CLAP_EXT_STATE)) return &state;
        return !std::strcmp(id, CLAP_EXT_GUI) ? &gui : nullptr;
    }

    explicit Clap(void* library) {
        const auto* entry = static_cast<const clap_plugin_entry_t*>(dlsym(library, "clap_entry"));
        entry->init("");
        const auto* factory = static_cast<const clap_plugin_factory_t*>(entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
        plugin = factory->create_plugin(factory, &host, factory->get_plugin_descriptor(factory, 0)->id);
    }
    ~Clap() override { plugin->destroy(plugin); }

    template <class T>
    const T* extension(const char* id) {
        return static_cast<const T*>(plugin->get_extension(plugin, id));
    }

    bool activate(double rate) override { return plugin->activate(plugin, rate, 1, 1 << 16); }
    void deactivate() override { plugin->deactivate(plugin); }

    static bool push(const clap_output_events_t* list, const clap_event_header_t* event) {
        const bool begins = event->type == CLAP_EVENT_PARAM_GESTURE_BEGIN, moves = event->type == CLAP_EVENT_PARAM_VALUE;
        const uint32_t slot = reinterpret_cast<const clap_event_param_gesture_t*>(event)->param_id;
        static_cast<Clap*>(list->ctx)->hear(begins ? "begin" : moves ? "move" : "end", slot);
        return true;
    }

    void process(const Cycle& cycle) override {
        using Events = std::vector<Event>;
        Events events;
        std::ranges::transform(cycle.cues, std::back_inserter(events), eventOf);
        const clap_input_events_t in = {
            &events, [](const clap_input_events_t* list) { return uint32_t(static_cast<Events*>(list->ctx)->size()); },
            [](const clap_input_events_t* list, uint32_t i) -> const clap_event_header_t* {
                return &static_cast<Events*>(list->ctx)->at(i).header;
            }};
        const clap_output_events_t out = {this, push};
        clap_event_transport_t transport{};
        transport.flags = CLAP_TRANSPORT_HAS_TEMPO | CLAP_TRANSPORT_HAS_BEATS_TIMELINE | CLAP_TRANSPORT_IS_PLAYING;
        transport.tempo = cycle.tempo;
        transport.song_pos_beats = std::llround(cycle.beat * CLAP_BEATTIME_FACTOR);
        float *voice = cycle.in, *sides[] = {cycle.left, cycle.right};
        clap_audio_buffer_t input = {&voice, nullptr, 1, 0, 0}, output = {sides, nullptr, 2, 0, 0};
        const clap_process_t block = {-1, cycle.frames, cycle.tempo > 0 ? &transport : nullptr, &input, &output,
                                      voice ? 1u : 0u, 1, &in, &out};
        render->set(plugin, cycle.offline);
        plugin->process(plugin, &block);
    }

    uint32_t latency() override { return extension<clap_plugin_latency_t>(CLAP_EXT_LATENCY)->get(plugin); }

    // Both streams move a few bytes at a time, as a host's may.
    static constexpr uint64_t sip = 100;

    std::string save() override {
        std::string text;
        const clap_ostream_t stream = {&text, [](const clap_ostream_t* to, const void* bytes, uint64_t size) -> int64_t {
            static_cast<std::string*>(to->ctx)->append(static_cast<const char*>(bytes), std::min(size, sip));
            return std::min(size, sip);
        }};
        extension<clap_plugin_state_t>(CLAP_EXT_STATE)->save(plugin, &stream);
        return text;
    }

    bool load(const std::string& state) override {
        std::string_view rest = state;
        const clap_istream_t stream = {&rest, [](const clap_istream_t* from, void* bytes, uint64_t size) -> int64_t {
            auto* left = static_cast<std::string_view*>(from->ctx);
            const size_t copied = left->copy(static_cast<char*>(bytes), std::min(size, sip));
            left->remove_prefix(copied);
            return copied;
        }};
        return extension<clap_plugin_state_t>(CLAP_EXT_STATE)->load(plugin, &stream);
    }

    void openEditor(unsigned long parent) override {
        const auto* gui = extension<clap_plugin_gui_t>(CLAP_EXT_GUI);
        const clap_window_t window = {CLAP_WINDOW_API_X11, {.x11 = parent}};
        gui->create(plugin, window.api, parent == 0);
        if (parent) gui->set_parent(plugin, &window);
        gui->show(plugin);
    }

    void closeEditor() override { extension<clap_plugin_gui_t>(CLAP_EXT_GUI)->destroy(plugin); }

    void idle() override {
        const bool wanted = callback.exchange(false);
        if (wanted) plugin->on_main_thread(plugin);
    }

    std::atomic<bool> callback = false;
    const clap_host_t host = {CLAP_VERSION_INIT, this, "test", "", "", "1", hostExtension, [](const clap_host_t*) {},
                              [](const clap_host_t*) {}, [](const clap_host_t* host) { of(host).callback = true; }};
    const clap_plugin_t* plugin;
    const ClapRender* render = nullptr;
};

}  // namespace

std::unique_ptr<Loaded> loadClap(void* library) {
    auto loaded = std::make_unique<Clap>(library);
    const bool started = loaded->plugin->init(loaded->plugin);
    if (!started) return nullptr;
    loaded->render = loaded->extension<ClapRender>(ClapRender::id);
    return loaded;
}
