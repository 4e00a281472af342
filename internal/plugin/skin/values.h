// The value of every parameter. The host, the editor and the audio thread share it without a lock.
#pragma once

#include <array>
#include <atomic>
#include <cmath>

#include "slots.h"

class Values {
public:
    double get(uint32_t slot) const { return entries[slot].value; }
    uint32_t serial() const { return soundSerial; }

    Sound snapshot() const {
        Sound sound{};
        sound.Serial = soundSerial;
        for (uint32_t slot = 0; slot < slotCount; slot++) sound.Values[slot] = get(slot);
        return sound;
    }

    // Takes a value from the host, unless the player has that control in hand.
    void setFromHost(uint32_t slot, double value) {
        if (takesFromHost(slot, value)) entries[slot].value = clampValue(slots[slot], value);
    }

    // Hosts hand back the value that they were given, rounded. That is no change.
    bool takesFromHost(uint32_t slot, double value) const {
        constexpr double rounding = 1e-6;  // of the travel
        if (slot >= slotCount || entries[slot].held || entries[slot].edited) return false;
        const Slot& s = slots[slot];
        const double now = get(slot);
        if (s.integer || std::max(value, now) > s.travel.high || std::min(value, now) < s.travel.low) return true;
        return std::abs(positionOf(s, value) - positionOf(s, now)) > rounding;
    }

    // Takes a move of the editor's control, which stays in hand until letGo.
    void edit(uint32_t slot, double value) {
        entries[slot].held = true;
        entries[slot].value = clampValue(slots[slot], value);
        entries[slot].edited = true;
    }

    void letGo() {
        for (Entry& entry : entries) entry.held = false;
    }

    // Takes the values of a new sound. The serial rises first, so that the engine does not apply them to the old one.
    void load(const Sound& sound, bool fromEditor) {
        soundSerial++;
        for (uint32_t slot = 0; slot < slotCount; slot++) {
            if (fromEditor && !slots[slot].inPreset) continue;
            const bool changed = entries[slot].value.exchange(sound.Values[slot]) != sound.Values[slot];
            if (changed && fromEditor) entries[slot].edited = true;
        }
    }

    // Tells the host of the editor's moves, by touch(slot, begins) and move(slot, value). One thread at a time calls it.
    template <class Touch, class Move>
    void reportEdits(Touch touch, Move move) {
        for (uint32_t slot = 0; slot < slotCount; slot++) {
            Entry& entry = entries[slot];
            const bool held = entry.held, edited = entry.edited.exchange(false);
            if (edited && !entry.hostInGesture) touch(slot, true);
            if (edited) move(slot, entry.value.load());
            const bool inGesture = edited || entry.hostInGesture;
            if (inGesture && !held) touch(slot, false);
            entry.hostInGesture = inGesture && held;
        }
    }

private:
    struct Entry {
        std::atomic<double> value = 0;
        std::atomic<bool> held = false;    // by the player, in the editor
        std::atomic<bool> edited = false;  // and the host has yet to hear of it
        bool hostInGesture = false;
    };
    std::array<Entry, slotCount> entries;
    std::atomic<uint32_t> soundSerial = 0;
};
