#include <linux/futex.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

#include "shared.h"

SharedBlock::SharedBlock() : file(memfd_create("stringphone", MFD_CLOEXEC)) {
    void* memory = MAP_FAILED;
    if (file >= 0 && ftruncate(file, sizeof(Block)) == 0) {
        memory = mmap(nullptr, sizeof(Block), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file, 0);
    }
    if (memory == MAP_FAILED) {
        const int error = errno;
        close(file);
        throw std::system_error(error, std::generic_category(), "there is no shared memory for the engine");
    }
    block = static_cast<Block*>(memory);
    mlock(block, offsetof(Block, Memory));  // it plays without, if that is refused
}

SharedBlock::~SharedBlock() {
    munmap(block, sizeof(Block));
    close(file);
}

void SharedBlock::submit() {
    std::atomic_ref(block->Request)++;
    syscall(SYS_futex, &block->Request, FUTEX_WAKE, 1);
}

bool SharedBlock::await(Clock::time_point deadline) {
    constexpr long nanoseconds = 1'000'000'000;
    // Waking a core that has gone idle costs more than most blocks do, so a real-time thread polls at first. It yields
    // meanwhile, in case the engine or another thread of the host waits for this core.
    const Clock::time_point pollUntil = std::min(deadline, Clock::now() + std::chrono::microseconds(200));
    while (block->Priority > 0 && !answered() && Clock::now() < pollUntil) sched_yield();
    for (;;) {
        const uint32_t reply = std::atomic_ref(block->Reply).load();
        if (reply == request()) return true;
        const long long left = std::chrono::nanoseconds(deadline - Clock::now()).count();
        if (left <= 0) return false;
        const timespec limit = {static_cast<time_t>(left / nanoseconds), static_cast<long>(left % nanoseconds)};
        syscall(SYS_futex, &block->Reply, FUTEX_WAIT, reply, &limit);
    }
}

uint32_t threadPriority() {
    sched_param parameters{};
    sched_getparam(0, &parameters);
    return static_cast<uint32_t>(parameters.sched_priority);
}
