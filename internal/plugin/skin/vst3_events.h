// VST3's notes and parameter changes, as MIDI and automation.
#pragma once

#include <algorithm>

#include "crossing.h"
#include "vst3.h"

// VST3 has no controllers. A host turns them into parameters, of which each channel has these.
constexpr uint32_t channelPressure = 128, pitchBend = 129, controllersPerChannel = 130;
constexpr uint32_t controllerCount = 16 * controllersPerChannel;
constexpr v3_param_id firstController = 1 << 16;  // far above the slots

inline bool isController(v3_param_id id) { return id >= firstController && id < firstController + controllerCount; }

inline uint8_t sevenBits(double share, long least = 0) {
    return static_cast<uint8_t>(std::clamp(std::lround(share * 127), least, 127L));
}

inline void sendMessage(Crossing& crossing, uint32_t frame, int status, int channel, int first, int second) {
    const uint8_t bytes[] = {static_cast<uint8_t>(status | (channel & 15)), static_cast<uint8_t>(first & 127),
                             static_cast<uint8_t>(second & 127)};
    crossing.midi(frame, {bytes, status == 0xD0 ? 2u : 3u});
}

inline void sendController(Crossing& crossing, uint32_t frame, v3_param_id id, double share) {
    const int channel = static_cast<int>((id - firstController) / controllersPerChannel);
    const uint32_t number = (id - firstController) % controllersPerChannel;
    if (number == pitchBend) {
        const int bend = static_cast<int>(std::clamp(std::lround(share * 16383), 0L, 16383L));
        sendMessage(crossing, frame, 0xE0, channel, bend, bend >> 7);
    } else if (number == channelPressure) {
        sendMessage(crossing, frame, 0xD0, channel, sevenBits(share), 0);
    } else {
        sendMessage(crossing, frame, 0xB0, channel, static_cast<int>(number), sevenBits(share));
    }
}

inline void readChanges(Crossing& crossing, v3_param_changes** changes) {
    for (int32_t i = 0, count = changes ? v3_cpp_obj(changes)->get_param_count(changes) : 0; i < count; i++) {
        v3_param_value_queue** queue = v3_cpp_obj(changes)->get_param_data(changes, i);
        if (!queue) continue;
        const v3_param_id id = v3_cpp_obj(queue)->get_param_id(queue);
        for (int32_t point = 0, points = v3_cpp_obj(queue)->get_point_count(queue); point < points; point++) {
            int32_t offset = 0;
            double position = 0;
            if (v3_cpp_obj(queue)->get_point(queue, point, &offset, &position) != V3_OK) continue;
            const auto frame = static_cast<uint32_t>(std::max(offset, 0));
            if (id < slotCount) crossing.automate(frame, id, valueAt(slots[id], position));
            if (isController(id)) sendController(crossing, frame, id, position);
        }
    }
}

inline void readEvents(Crossing& crossing, v3_event_list** list) {
    for (uint32_t i = 0, count = list ? v3_cpp_obj(list)->get_event_count(list) : 0; i < count; i++) {
        v3_event e{};
        if (v3_cpp_obj(list)->get_event(list, static_cast<int32_t>(i), &e) != V3_OK) continue;
        const auto frame = static_cast<uint32_t>(std::max(e.sample_offset, 0));
        if (e.type == V3_EVENT_NOTE_ON) {
            const uint8_t velocity = sevenBits(e.note_on.velocity, e.note_on.velocity > 0);
            sendMessage(crossing, frame, 0x90, e.note_on.channel, e.note_on.pitch, velocity);
        } else if (e.type == V3_EVENT_NOTE_OFF) {
            sendMessage(crossing, frame, 0x80, e.note_off.channel, e.note_off.pitch, sevenBits(e.note_off.velocity));
        } else if (e.type == V3_EVENT_POLY_PRESSURE) {
            const v3_event_poly_pressure& key = e.poly_pressure;
            sendMessage(crossing, frame, 0xA0, key.channel, key.pitch, sevenBits(key.pressure));
        } else if (e.type == V3_EVENT_DATA && e.data.type == 0) {
            crossing.sysEx(frame, {e.data.bytes, e.data.size});
        }
    }
}
