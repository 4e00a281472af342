#include "program.h"

#include <dlfcn.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <sstream>

namespace fs = std::filesystem;
using namespace std::chrono_literals;

Message convert(const std::string& program, const Message& request) {
    Child child(program, "convert");
    child.send(request);
    const auto deadline = std::chrono::steady_clock::now() + 20s;
    while (std::chrono::steady_clock::now() < deadline) {
        const std::optional<Message> answer = child.receive();
        if (answer && answer->kind == KindSound) return *answer;
        if (answer) throw std::runtime_error(answer->payload);
        if (child.ended()) throw std::runtime_error(program + " is of another version, or it does not start");
        pollfd waiting = child.pollable();
        poll(&waiting, 1, 100);
    }
    throw std::runtime_error(program + " does not answer");
}

namespace {

// The folder that holds StringPhone.lv2, StringPhone.clap or StringPhone.vst3, after any links.
fs::path pluginFolder() {
    Dl_info info{};
    dladdr(reinterpret_cast<void*>(&pluginFolder), &info);
    std::error_code ignored;
    fs::path path = fs::canonical(info.dli_fname, ignored);
    const auto isBundle = [&path] {
        return path.extension() == ".lv2" || path.extension() == ".clap" || path.extension() == ".vst3";
    };
    while (path.has_relative_path() && !isBundle()) path = path.parent_path();
    return path.parent_path();
}

std::vector<fs::path> folders() {
    const fs::path own = pluginFolder();
    // Beside the plug-in; above it, as bin is to bin/plugins; and as /usr/bin is to /usr/lib/lv2.
    std::vector<fs::path> list = {own, own.parent_path(), own.parent_path().parent_path() / "bin"};
    if (const char* home = getenv("HOME")) list.push_back(fs::path(home) / ".local/bin");
    std::istringstream path(getenv("PATH") ? getenv("PATH") : "");
    for (std::string folder; std::getline(path, folder, ':');) list.push_back(folder);
    list.insert(list.end(), {"/usr/local/bin", "/usr/bin"});
    return list;
}

// Another user's file, as in a shared folder, is not run.
bool mayRun(const fs::path& path) {
    struct stat file, folder;
    if (!path.is_absolute() || stat(path.c_str(), &file) != 0 || stat(path.parent_path().c_str(), &folder) != 0) {
        return false;
    }
    const bool trusted = file.st_uid == getuid() || file.st_uid == 0 || !(folder.st_mode & S_IWOTH);
    return trusted && S_ISREG(file.st_mode) && access(path.c_str(), X_OK) == 0;
}

}  // namespace

Program findProgram() {
    std::string refusal;
    for (const fs::path& folder : folders()) {
        const fs::path path = folder / "stringphone";
        if (!mayRun(path)) continue;
        try {
            return {path, convert(path, {KindState, ""})};
        } catch (const std::runtime_error& error) {
            if (refusal.empty()) refusal = error.what();
        }
    }
    if (refusal.empty()) refusal = "the program stringphone, which makes the plug-in's sound, was not found";
    throw std::runtime_error(refusal + "; install the program and the plug-in from one release, or put the program in " +
                             pluginFolder().string());
}
