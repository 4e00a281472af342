// The audio thread's part: it takes each block to the engine and brings the sound back. It never allocates or locks.
#pragma once

#include <span>

#include "shared.h"
#include "values.h"

struct Transport {
    double tempo = 0;  // BPM, or 0 if the host has none
    double beat = 0;   // quarter notes
    bool playing = false;
};

class Crossing {
public:
    explicit Crossing(Values& values) : values(values) {}

    // These queue an event for a frame of the next block. They may come in any order of frames.
    void midi(uint32_t frame, std::span<const uint8_t> bytes);
    void sysEx(uint32_t frame, std::span<const uint8_t> bytes);  // with or without its first and last byte
    void automate(uint32_t frame, uint32_t slot, double value);
    void silence() { add({0, EventSilence, 0, {}}); }

    // Makes a block of any length. in may be null, or the same as an output.
    void process(const float* in, float* left, float* right, uint32_t frames, Transport transport, bool offline);

    // Sets the queued values now, and leaves the other events for the start of the next block that the engine takes.
    void postpone();

    // Forgets the queued events. The audio thread must not be running.
    void clear() { count = 0; }

    SharedBlock block;
    std::atomic<bool> engineExpected = false;  // one runs or is starting, so an answer is worth waiting for
    std::atomic<bool> rendering = false;       // the latest block was offline

private:
    void add(Event event);
    bool await(Clock::time_point deadline);
    void handOver(uint32_t from, uint32_t frames, bool last);
    void applyValue(const Event& event);

    Values& values;
    std::array<Event, MaxEvents> queue;
    uint32_t count = 0, late = 0;
};
