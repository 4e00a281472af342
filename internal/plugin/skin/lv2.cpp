// The LV2 format. The ports are those that describe/lv2.go lists.
#include <lv2/atom/util.h>
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <lv2/midi/midi.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <lv2/urid/urid.h>

#include <charconv>

#include "lv2.h"

namespace {

// Returns the double with the same digits as a float, so that a port at 0.3 is saved as 0.3.
double widen(float narrow) {
    char digits[32];
    double wide = narrow;
    std::from_chars(digits, std::to_chars(digits, std::end(digits), narrow).ptr, wide);
    return wide;
}

struct Plugin : Lv2Instance {
    Plugin(double rate, LV2_URID_Map* map) : rate(rate), map(map) {
        for (uint32_t slot = 0; slot < slotCount; slot++) lastControl[slot] = portValue(slot, slots[slot].initial);
    }

    template <class T>
    T* port(uint32_t index) const {
        return static_cast<T*>(ports[index]);
    }

    // A port counts only when it moves. So a parameter that an older project has no port value for keeps the value
    // that the project's preset file gives it.
    void readControls() {
        for (uint32_t slot = 0; slot < slotCount; slot++) {
            const float* control = port<float>(PortFirstSlot + slot);
            if (!control || *control == lastControl[slot] || std::isnan(*control)) continue;
            lastControl[slot] = *control;
            instance->values.setFromHost(slot, slot == SlotBypass ? *control <= 0 : widen(*control));
        }
    }

    std::optional<double> number(const LV2_Atom* atom) const {
        if (!atom) return std::nullopt;
        if (atom->type == floatType) return reinterpret_cast<const LV2_Atom_Float*>(atom)->body;
        if (atom->type == doubleType) return reinterpret_cast<const LV2_Atom_Double*>(atom)->body;
        if (atom->type == intType) return reinterpret_cast<const LV2_Atom_Int*>(atom)->body;
        if (atom->type == longType) return reinterpret_cast<const LV2_Atom_Long*>(atom)->body;
        return std::nullopt;
    }

    // Hosts count in the time signature's beats, and the engine in quarter notes.
    void readPosition(const LV2_Atom_Object* position, int64_t frame) {
        const auto get = [&](LV2_URID key) {
            const LV2_Atom* value = nullptr;
            lv2_atom_object_get(position, key, &value, 0);
            return number(value);
        };
        const double quarters = 4 / std::max(get(beatUnitKey).value_or(4), 1.0);
        const auto tempo = get(tempoKey), speed = get(speedKey), beat = get(beatKey);
        const auto bar = get(barKey), barBeat = get(barBeatKey), beatsPerBar = get(beatsPerBarKey);
        if (tempo) transport.tempo = *tempo * quarters;
        if (speed) transport.playing = *speed > 0;
        if (bar && barBeat && beatsPerBar) {
            transport.beat = (*bar * *beatsPerBar + *barBeat) * quarters;
        } else if (beat) {
            transport.beat = *beat * quarters;
        } else {
            return;
        }
        advance(-static_cast<double>(frame));
    }

    void advance(double frames) {
        if (transport.playing) transport.beat += frames / rate * transport.tempo / 60;
    }

    void readEvents() {
        const auto* events = port<const LV2_Atom_Sequence>(PortEvents);
        if (!events) return;
        LV2_ATOM_SEQUENCE_FOREACH(events, event) {
            const auto* object = reinterpret_cast<const LV2_Atom_Object*>(&event->body);
            if (event->body.type == midiType) {
                const auto* bytes = reinterpret_cast<const uint8_t*>(event + 1);
                instance->crossing.midi(static_cast<uint32_t>(event->time.frames), {bytes, event->body.size});
            } else if (event->body.type == objectType && object->body.otype == positionType) {
                readPosition(object, event->time.frames);
            }
        }
    }

    // Tells the host when the editor has changed what no port shows, such as a route.
    void writeNotices() {
        auto* notices = port<LV2_Atom_Sequence>(PortNotices);
        if (!notices) return;
        const uint32_t capacity = notices->atom.size;
        *notices = {{sizeof notices->body, sequenceType}, {}};
        const struct {
            LV2_Atom_Event event;
            LV2_Atom_Object_Body body;
        } changed = {{{0}, {sizeof changed.body, objectType}}, {0, stateChangedType}};
        if (capacity >= sizeof *notices + sizeof changed && instance->soundReplaced.exchange(false)) {
            std::memcpy(notices + 1, &changed, sizeof changed);
            notices->atom.size += sizeof changed;
        }
    }

    void run(uint32_t frames) {
        readControls();
        readEvents();
        const float* freewheel = port<float>(PortFreewheel);
        instance->crossing.process(port<float>(PortVoice), port<float>(PortLeft), port<float>(PortRight), frames,
                                   transport, freewheel && *freewheel > 0);
        advance(frames);
        writeNotices();
        if (float* latency = port<float>(PortLatency)) *latency = static_cast<float>(instance->latency);
    }

    // A host with no map, such as lv2apply, has no events or state either.
    LV2_URID id(const char* uri) const { return map ? map->map(map->handle, uri) : 0; }

    const double rate;
    LV2_URID_Map* const map;
    const LV2_URID midiType = id(LV2_MIDI__MidiEvent), objectType = id(LV2_ATOM__Object),
                   sequenceType = id(LV2_ATOM__Sequence), stringType = id(LV2_ATOM__String),
                   floatType = id(LV2_ATOM__Float), doubleType = id(LV2_ATOM__Double), intType = id(LV2_ATOM__Int),
                   longType = id(LV2_ATOM__Long), positionType = id(LV2_TIME__Position),
                   stateChangedType = id(LV2_STATE__StateChanged), tempoKey = id(LV2_TIME__beatsPerMinute),
                   speedKey = id(LV2_TIME__speed), beatKey = id(LV2_TIME__beat), barKey = id(LV2_TIME__bar),
                   barBeatKey = id(LV2_TIME__barBeat), beatsPerBarKey = id(LV2_TIME__beatsPerBar),
                   beatUnitKey = id(LV2_TIME__beatUnit), presetKey = id("urn:stringphone:instrument#preset");
    std::array<void*, PortFirstSlot + slotCount> ports{};
    std::array<float, slotCount> lastControl;
    Transport transport;
};

Plugin* plugin(LV2_Handle handle) { return static_cast<Plugin*>(static_cast<Lv2Instance*>(handle)); }

LV2_Handle instantiate(const LV2_Descriptor*, double rate, const char*, const LV2_Feature* const* features) {
    auto* map = static_cast<LV2_URID_Map*>(lv2_features_data(features, LV2_URID__map));
    auto made = std::make_unique<Plugin>(rate, map);
    return made->instance ? static_cast<Lv2Instance*>(made.release()) : nullptr;
}

LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle to, uint32_t,
                      const LV2_Feature* const*) {
    const Plugin* p = plugin(handle);
    const std::string state = p->instance->save();
    return store(to, p->presetKey, state.c_str(), state.size() + 1, p->stringType,
                 LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
}

LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle from, uint32_t,
                         const LV2_Feature* const*) {
    const Plugin* p = plugin(handle);
    size_t size = 0;
    uint32_t type = 0, flags = 0;
    const auto* state = static_cast<const char*>(retrieve(from, p->presetKey, &size, &type, &flags));
    if (!state) return LV2_STATE_SUCCESS;  // a preset of port values alone
    if (type != p->stringType) return LV2_STATE_ERR_BAD_TYPE;
    return p->instance->load({state, strnlen(state, size)}) ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

const LV2_State_Interface stateInterface = {save, restore};

const LV2_Descriptor descriptor = {
    .URI = "urn:stringphone:instrument",
    .instantiate = instantiate,
    .connect_port =
        [](LV2_Handle handle, uint32_t index, void* data) {
            if (index < plugin(handle)->ports.size()) plugin(handle)->ports[index] = data;
        },
    .activate = [](LV2_Handle handle) { plugin(handle)->instance->activate(plugin(handle)->rate); },
    .run = [](LV2_Handle handle, uint32_t frames) { plugin(handle)->run(frames); },
    .deactivate = [](LV2_Handle handle) { plugin(handle)->instance->deactivate(); },
    .cleanup = [](LV2_Handle handle) { delete plugin(handle); },
    .extension_data = [](const char* uri) -> const void* {
        return std::strcmp(uri, LV2_STATE__interface) == 0 ? &stateInterface : nullptr;
    },
};

}  // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) { return index == 0 ? &descriptor : nullptr; }
