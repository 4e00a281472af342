// All that the skin knows of the system's shared memory and wake-ups. The engine's side is child/shared_linux.go.
#pragma once

#include <atomic>
#include <chrono>

#include "protocol.h"

using Clock = std::chrono::steady_clock;

class SharedBlock {
public:
    SharedBlock();  // throws std::system_error
    ~SharedBlock();
    SharedBlock(const SharedBlock&) = delete;

    Block* operator->() const { return block; }
    int descriptor() const { return file; }  // for the engine to inherit

    uint32_t request() const { return std::atomic_ref(block->Request).load(); }
    bool answered() const { return std::atomic_ref(block->Reply).load() == request(); }

    // Hands the block to the engine.
    void submit();

    // Waits until the engine has answered or the deadline has passed, and returns answered().
    bool await(Clock::time_point deadline);

private:
    int file;
    Block* block;
};

// The calling thread's real-time priority, or 0 if it has none.
uint32_t threadPriority();
