#include <dlfcn.h>
#include <lv2/atom/forge.h>
#include <lv2/core/lv2.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/midi/midi.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <lv2/ui/ui.h>

#include <algorithm>

#include "host.h"
#include "protocol.h"

namespace {

struct Lv2 : Loaded {
    Lv2(void* library, double rate) : library(library) {
        plugin = reinterpret_cast<LV2_Descriptor_Function>(dlsym(library, "lv2_descriptor"))(0);
        const LV2_Feature mapping = {LV2_URID__map, &map}, *features[] = {&mapping, nullptr};
        handle = plugin->instantiate(plugin, rate, "", features);
        lv2_atom_forge_init(&forge, &map);
        for (uint32_t slot = 0; slot < slotCount; slot++) controls[PortFirstSlot + slot] = slots[slot].initial;
        controls[PortFirstSlot + SlotBypass] = 1;
        for (uint32_t port = PortLatency; handle && port < controls.size(); port++) {
            plugin->connect_port(handle, port, &controls[port]);
        }
    }
    ~Lv2() override {
        closeEditor();
        if (handle) plugin->cleanup(handle);
    }

    LV2_URID id(const char* uri) {
        if (std::ranges::find(uris, uri) == uris.end()) uris.push_back(uri);
        return 1 + (std::ranges::find(uris, uri) - uris.begin());
    }

    // LV2 has no way to refuse here.
    bool activate(double) override { return plugin->activate(handle), true; }
    void deactivate() override { plugin->deactivate(handle); }

    // The position is given in 6/8, whose beats are half as long as the engine's.
    void writePosition(const Cycle& cycle) {
        LV2_Atom_Forge_Frame position;
        lv2_atom_forge_frame_time(&forge, 0);
        lv2_atom_forge_object(&forge, &position, 0, id(LV2_TIME__Position));
        for (const auto& [key, value] : {std::pair{LV2_TIME__beatsPerMinute, 2 * cycle.tempo}, {LV2_TIME__speed, 1.0},
                                         {LV2_TIME__beatUnit, 8.0}, {LV2_TIME__beat, 2 * cycle.beat}}) {
            lv2_atom_forge_key(&forge, id(key));
            lv2_atom_forge_double(&forge, value);
        }
        lv2_atom_forge_pop(&forge, &position);
    }

    void process(const Cycle& cycle) override {
        LV2_Atom_Forge_Frame sequence;
        lv2_atom_forge_set_buffer(&forge, reinterpret_cast<uint8_t*>(events.data()), events.size() * sizeof events[0]);
        lv2_atom_forge_sequence_head(&forge, &sequence, 0);
        if (cycle.tempo > 0) writePosition(cycle);
        for (const Cue& cue : cycle.cues) {
            if (cue.midi.empty()) {
                controls[PortFirstSlot + cue.slot] = cue.slot == SlotBypass ? 1 - cue.value : cue.value;
                continue;
            }
            lv2_atom_forge_frame_time(&forge, cue.frame);
            lv2_atom_forge_atom(&forge, cue.midi.size(), id(LV2_MIDI__MidiEvent));
            lv2_atom_forge_write(&forge, cue.midi.data(), cue.midi.size());
        }
        lv2_atom_forge_pop(&forge, &sequence);
        controls[PortFreewheel] = cycle.offline;
        LV2_Atom_Sequence notices[8] = {{{sizeof notices, 0}, {}}};
        void* const buffers[] = {cycle.in, cycle.left, cycle.right, events.data(), notices};
        for (uint32_t port = PortVoice; port <= PortNotices; port++) plugin->connect_port(handle, port, buffers[port]);
        plugin->run(handle, cycle.frames);
        if (notices->atom.size > sizeof notices->body) heard += "dirty ";
    }

    uint32_t latency() override { return controls[PortLatency]; }

    auto* state() { return static_cast<const LV2_State_Interface*>(plugin->extension_data(LV2_STATE__interface)); }

    std::string save() override {
        const auto store = [](void* self, uint32_t, const void* value, size_t, uint32_t, uint32_t) {
            static_cast<Lv2*>(self)->text = static_cast<const char*>(value);
            return LV2_STATE_SUCCESS;
        };
        state()->save(handle, store, this, 0, nullptr);
        return text;
    }

    bool load(const std::string& saved) override {
        text = saved;
        const auto retrieve = [](void* opaque, uint32_t, size_t* size, uint32_t* type, uint32_t*) -> const void* {
            auto* self = static_cast<Lv2*>(opaque);
            *size = self->text.size() + 1;
            *type = self->id(LV2_ATOM__String);
            return self->text.c_str();
        };
        return state()->restore(handle, retrieve, this, 0, nullptr) == LV2_STATE_SUCCESS;
    }

    void openEditor(unsigned long) override {
        ui = reinterpret_cast<LV2UI_DescriptorFunction>(dlsym(library, "lv2ui_descriptor"))(0);
        const LV2_Feature access = {LV2_INSTANCE_ACCESS_URI, handle}, touching = {LV2_UI__touch, &touch};
        const LV2_Feature* features[] = {&access, &touching, nullptr};
        const auto write = [](void* opaque, uint32_t port, uint32_t, uint32_t, const void* value) {
            auto* self = static_cast<Lv2*>(opaque);
            self->controls[port] = *static_cast<const float*>(value);
            self->hear("move", port - PortFirstSlot);
        };
        LV2UI_Widget widget;
        editor = ui->instantiate(ui, plugin->URI, "", write, this, &widget, features);
        static_cast<const LV2UI_Show_Interface*>(ui->extension_data(LV2_UI__showInterface))->show(editor);
    }

    void closeEditor() override {
        if (editor) ui->cleanup(editor);
        editor = nullptr;
    }

    void idle() override {
        if (!editor) return;
        const int closed = static_cast<const LV2UI_Idle_Interface*>(ui->extension_data(LV2_UI__idleInterface))->idle(editor);
        if (closed) heard += "closed ";
    }

    void* library;
    const LV2_Descriptor* plugin;
    const LV2UI_Descriptor* ui = nullptr;
    void *handle, *editor = nullptr;
    std::vector<std::string> uris;
    LV2_URID_Map map = {this, [](void* self, const char* uri) { return static_cast<Lv2*>(self)->id(uri); }};
    LV2UI_Touch touch = {this, [](void* self, uint32_t port, bool begins) {
                             static_cast<Lv2*>(self)->hear(begins ? "begin" : "end", port - PortFirstSlot);
                         }};
    LV2_Atom_Forge forge;
    std::vector<uint64_t> events = std::vector<uint64_t>(1 << 16);
    std::vector<float> controls = std::vector<float>(PortFirstSlot + slotCount);
    std::string text;
};

}  // namespace

std::unique_ptr<Loaded> loadLv2(void* library, double rate) {
    auto loaded = std::make_unique<Lv2>(library, rate);
    return loaded->handle ? std::move(loaded) : nullptr;
}
