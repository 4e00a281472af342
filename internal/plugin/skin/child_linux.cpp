#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <system_error>

#include "child.h"

namespace {

constexpr int sharedDescriptor = 3;

// A DAW that brings its own libraries names them in these variables, and they would not suit the program.
std::vector<char*> environment() {
    std::vector<char*> kept;
    for (char** entry = environ; entry && *entry; entry++) {
        const std::string_view variable = *entry;
        if (!variable.starts_with("LD_LIBRARY_PATH=") && !variable.starts_with("LD_PRELOAD=")) kept.push_back(*entry);
    }
    kept.push_back(nullptr);
    return kept;
}

// Gives the child none of the host's files, signal masks or terminal signals. Returns an error number.
int spawn(pid_t* pid, std::vector<std::string> words, int socket, int shared) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, socket, STDIN_FILENO);
    if (shared >= 0) posix_spawn_file_actions_adddup2(&files, shared, sharedDescriptor);
    posix_spawn_file_actions_addclosefrom_np(&files, shared >= 0 ? sharedDescriptor + 1 : sharedDescriptor);

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP |
                                              POSIX_SPAWN_SETSCHEDULER);  // to the default, an ordinary thread's

    std::vector<char*> argv;
    for (std::string& word : words) argv.push_back(word.data());
    argv.push_back(nullptr);
    const int error = posix_spawn(pid, argv[0], &files, &attributes, argv.data(), environment().data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

}  // namespace

Child::Child(const std::string& program, const char* role, const std::vector<std::string>& arguments, int shared) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot connect to " + program);
    }
    std::vector<std::string> words = {program, "plugin", role, version};
    words.insert(words.end(), arguments.begin(), arguments.end());
    const int error = spawn(&pid, words, ends[1], shared);
    close(ends[1]);
    socket = ends[0];
    if (error != 0) {
        close(socket);
        throw std::system_error(error, std::generic_category(), "cannot start " + program);
    }
}

Child::~Child() {
    // A host may reap all its children, and the ID may then be another process's.
    if (waitpid(pid, nullptr, WNOHANG) == 0) {
        kill(pid, SIGKILL);
        while (waitpid(pid, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
    close(socket);
}

void Child::send(const Message& message) {
    unsent += bytesOf(Header{message.kind, static_cast<uint32_t>(message.payload.size())}) + message.payload;
    write();
}

void Child::write() {
    while (!unsent.empty()) {
        const ssize_t sent = ::send(socket, unsent.data(), unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        if (sent <= 0) break;
        unsent.erase(0, static_cast<size_t>(sent));
    }
    if (unsent.size() > 2 * MaxLength) closed = true;  // it has long stopped reading
}

std::optional<Message> Child::receive() {
    write();
    for (;;) {
        Header header{};
        if (received.size() >= sizeof header) std::memcpy(&header, received.data(), sizeof header);
        if (received.size() >= sizeof header + header.Length) {
            Message message = {static_cast<Kind>(header.Kind), received.substr(sizeof header, header.Length)};
            received.erase(0, sizeof header + header.Length);
            return message;
        }
        char buffer[16384];
        const ssize_t got = recv(socket, buffer, sizeof buffer, MSG_DONTWAIT);
        if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR) || header.Length > MaxLength) closed = true;
        if (got <= 0 || closed) return std::nullopt;
        received.append(buffer, static_cast<size_t>(got));
    }
}
