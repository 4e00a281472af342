// A process of the stringphone program, and the messages to and from it. No method waits for the process.
#pragma once

#include <poll.h>
#include <sys/types.h>

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol.h"

struct Message {
    Kind kind;
    std::string payload;

    // The struct at the start of the payload.
    template <class T>
    T as() const {
        T value{};
        std::memcpy(&value, payload.data(), std::min(sizeof value, payload.size()));
        return value;
    }

    // The preset file of a KindSound.
    std::string file() const { return payload.substr(std::min(sizeof(Sound), payload.size())); }
};

template <class T>
std::string bytesOf(const T& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

class Child {
public:
    // Runs "PROGRAM plugin ROLE VERSION ARGUMENTS". shared, unless it is negative, becomes its descriptor 3.
    // The process ends with the calling thread. Throws std::system_error.
    Child(const std::string& program, const char* role, const std::vector<std::string>& arguments = {}, int shared = -1);
    ~Child();  // kills it
    Child(const Child&) = delete;

    void send(const Message& message);

    // Writes and reads what it can, and returns the next whole message.
    std::optional<Message> receive();

    bool ended() const { return closed; }
    pollfd pollable() const { return {socket, static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0}; }

private:
    void write();

    pid_t pid = 0;
    int socket = -1;
    bool closed = false;
    std::string unsent, received;
};
