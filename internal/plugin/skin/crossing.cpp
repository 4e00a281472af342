#include "crossing.h"

#include <algorithm>
#include <cstring>

using namespace std::chrono_literals;

namespace {

// How long the host's thread may wait for a block.
Clock::duration patience(double seconds, uint32_t priority, bool offline) {
    constexpr double share = 0.75;  // of the block, which leaves the host time for the rest of its work
    if (offline) return 60s;
    // Some hosts render without saying so. They do it on an ordinary thread, which can promise no deadline anyway.
    const Clock::duration least = priority == 0 ? 200ms : 2ms;
    return std::max(least, std::chrono::duration_cast<Clock::duration>(share * seconds * 1s));
}

}  // namespace

void Crossing::midi(uint32_t frame, std::span<const uint8_t> bytes) {
    while (!bytes.empty()) {
        Event event = {frame, EventMIDI, static_cast<uint16_t>(std::min(bytes.size(), sizeof event.Bytes)), {}};
        std::memcpy(event.Bytes, bytes.data(), event.Number);
        bytes = bytes.subspan(event.Number);
        add(event);
    }
}

void Crossing::sysEx(uint32_t frame, std::span<const uint8_t> bytes) {
    constexpr uint8_t start[] = {0xF0}, end[] = {0xF7};
    if (bytes.empty()) return;
    if (bytes.front() != *start) midi(frame, start);
    midi(frame, bytes);
    if (bytes.back() != *end) midi(frame, end);
}

void Crossing::automate(uint32_t frame, uint32_t slot, double value) {
    // A parameter that returns to its present value after an earlier event does change.
    const auto sameSlot = [slot](const Event& e) { return e.Kind == EventValue && e.Number == slot; };
    if (!values.takesFromHost(slot, value) && std::none_of(queue.begin(), queue.begin() + count, sameSlot)) return;
    Event event = {frame, EventValue, static_cast<uint16_t>(slot), {}};
    value = clampValue(slots[slot], value);
    std::memcpy(event.Bytes, &value, sizeof value);
    add(event);
}

// A full queue is emptied, and the keys are released, since a note-off may have been in it.
void Crossing::add(Event event) {
    if (count == queue.size()) postpone();
    if (count == queue.size()) {
        queue[0] = {0, EventRelease, 0, {}};
        count = 1;
    }
    uint32_t at = count++;
    for (; at > 0 && queue[at - 1].Frame > event.Frame; at--) queue[at] = queue[at - 1];
    queue[at] = event;
}

void Crossing::applyValue(const Event& event) {
    double value;
    std::memcpy(&value, event.Bytes, sizeof value);
    values.setFromHost(event.Number, value);
}

void Crossing::postpone() {
    uint32_t kept = 0;
    for (Event event : std::span(queue).first(count)) {
        event.Frame = 0;
        if (event.Kind == EventValue) {
            applyValue(event);
        } else {
            queue[kept++] = event;
        }
    }
    count = kept;
}

// Puts the values and the events of a part of the host's block into shared memory.
void Crossing::handOver(uint32_t from, uint32_t frames, bool last) {
    for (uint32_t slot = 0; slot < slotCount; slot++) block->Values[slot] = values.get(slot);
    block->Sound = values.serial();  // after the values, so that new ones never pass for the old sound's
    uint32_t taken = 0;
    for (; taken < count && (last || queue[taken].Frame < from + frames); taken++) {
        Event event = queue[taken];
        event.Frame = std::min(event.Frame - from, frames);
        block->Events[taken] = event;
        if (event.Kind == EventValue) applyValue(event);
    }
    block->EventCount = taken;
    std::copy(queue.begin() + taken, queue.begin() + count, queue.begin());
    count -= taken;
}

// Stops waiting early if the engine cannot be started.
bool Crossing::await(Clock::time_point deadline) {
    while (engineExpected && !block.await(std::min(deadline, Clock::now() + 100ms)) && Clock::now() < deadline) {
    }
    return block.answered();
}

void Crossing::process(const float* in, float* left, float* right, uint32_t frames, Transport transport, bool offline) {
    rendering = offline;
    const double rate = std::max(block->Rate, 1u);
    const uint32_t priority = offline ? 0 : threadPriority();
    const Clock::time_point deadline = Clock::now() + patience(frames / rate, priority, offline);
    // Live, an engine that is still busy with an earlier block is not waited for again.
    bool onTime = engineExpected && (offline ? await(deadline) : block.answered());
    uint32_t done = 0;
    while (onTime && done < frames) {
        const uint32_t length = std::min(frames - done, MaxFrames);
        handOver(done, length, done + length == frames);
        block->Frames = length;
        block->Offline = offline;
        block->Priority = priority;
        block->Late = late;
        block->Playing = transport.playing;
        block->Tempo = transport.tempo;
        block->Beat = transport.beat + (transport.playing ? done / rate * transport.tempo / 60 : 0);
        if (in) {
            std::copy_n(in + done, length, block->In);
        } else {
            std::fill_n(block->In, length, 0.0f);
        }
        block.submit();
        onTime = await(deadline);
        if (!onTime) break;
        std::copy_n(block->Left, length, left + done);
        std::copy_n(block->Right, length, right + done);
        done += length;
    }
    postpone();
    if (done < frames) {
        late++;
        std::fill(left + done, left + frames, 0.0f);
        std::fill(right + done, right + frames, 0.0f);
    }
}
