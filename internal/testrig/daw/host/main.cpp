// Reads a command from each line of standard input, and answers it with a line. The commands are in the table below.
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <functional>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <map>
#include <sstream>
#include <thread>
#include <utility>

#include "host.h"

namespace {

using Clock = std::chrono::steady_clock;

std::istringstream arguments;
void* library = nullptr;
std::string libraryPath;
std::vector<std::unique_ptr<Loaded>> instances;
Loaded* current = nullptr;
double rate = 48000, tempo = 0, beat = 0;
std::vector<Cue> cues;

template <class T>
T next() {
    T value{};
    arguments >> value;
    return value;
}

std::string nextPath() {
    std::string path;
    arguments >> std::quoted(path);
    return path;
}

std::string readFile(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

std::string answer(bool ok) { return ok ? "ok" : "refused"; }

std::string add() {
    libraryPath = nextPath();
    rate = next<double>();
    if (!library) library = dlopen(libraryPath.c_str(), RTLD_NOW);
    if (!library) return dlerror();
    std::unique_ptr<Loaded> loaded = dlsym(library, "clap_entry")         ? loadClap(library)
                                     : dlsym(library, "GetPluginFactory") ? loadVst3(library)
                                                                          : loadLv2(library, rate);
    if (loaded) current = instances.emplace_back(std::move(loaded)).get();
    return answer(!instances.empty());
}

std::string unload() {
    instances.clear();
    dlclose(library);
    library = dlopen(libraryPath.c_str(), RTLD_NOW | RTLD_NOLOAD);
    return library ? "still loaded" : "ok";
}

// run MODE FRAMES IN OUT BLOCK...: plays the current instance, and takes the block sizes in turn. IN holds float32
// samples, and "" leaves the input unconnected. OUT gets the left side and then the right. MODE is offline; live, in
// real time; empty, which is live with no plug-in; or sparse, which is live with a block of any size every 128 frames.
// The answer has the median and the longest time of a block in microseconds, and the count of blocks that were late.
std::string run() {
    const auto mode = next<std::string>();
    const auto frames = next<uint32_t>();
    const std::string inPath = nextPath(), outPath = nextPath();
    std::vector<float> in(frames), out(2 * frames);
    readFile(inPath).copy(reinterpret_cast<char*>(in.data()), frames * sizeof(float));
    const std::vector<uint32_t> sizes{std::istream_iterator<uint32_t>(arguments), {}};
    std::vector<double> times;
    int late = 0;
    Clock::time_point due = Clock::now();
    for (uint32_t at = 0; at < frames;) {
        const uint32_t size = std::min(sizes[times.size() % sizes.size()], frames - at);
        Cycle cycle = {inPath.empty() ? nullptr : &in[at], &out[at], &out[frames + at], size, {}, mode == "offline", tempo, beat};
        for (Cue cue : cues) {
            cue.frame -= at;
            if (cue.frame < size) cycle.cues.push_back(cue);
        }
        const auto period = std::chrono::nanoseconds(std::llround(1e9 * (mode == "sparse" ? 128 : size) / rate));
        if (!cycle.offline) std::this_thread::sleep_until(due);
        const Clock::time_point began = Clock::now();
        if (mode != "empty") current->process(cycle);
        const Clock::time_point ended = Clock::now();
        times.push_back(std::chrono::duration<double, std::micro>(ended - began).count());
        due += period;
        if (ended > due || ended - began > period * 3 / 4) late++;  // by then the skin has given up on the engine
        due = std::max(due, ended);
        current->idle();
        beat += size / rate * tempo / 60;
        at += size;
    }
    cues.clear();
    std::ofstream(outPath).write(reinterpret_cast<char*>(out.data()), out.size() * sizeof(float));
    std::ranges::sort(times);
    return std::to_string(times[times.size() / 2]) + " " + std::to_string(times.back()) + " " + std::to_string(late);
}

std::string cueMidi() {
    Cue& cue = cues.emplace_back(Cue{next<uint32_t>(), {}, 0, 0});
    for (int byte; arguments >> byte;) cue.midi.push_back(byte);
    return "ok";
}

// Opens the editor, in a new window of the given size unless that is 0, and answers with that window's ID.
std::string openEditor() {
    const auto width = next<unsigned>(), height = next<unsigned>();
    Window parent = 0;
    if (Display* display = width ? XOpenDisplay(nullptr) : nullptr) {
        parent = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, width, height, 0, 0, 0);
        XMapWindow(display, parent);
        XSync(display, False);
    }
    current->openEditor(parent);
    return std::to_string(parent);
}

std::string setPriority() {
    const sched_param priority = {next<int>()};
    return answer(sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority) == 0);
}

const std::map<std::string, std::function<std::string()>> commands = {
    {"add", add},  // LIBRARY RATE
    {"use", [] { return answer(current = instances.at(next<size_t>()).get()); }},
    {"unload", unload},
    {"activate", [] { return answer(current->activate(rate = next<double>())); }},
    {"deactivate", [] { return current->deactivate(), "ok"; }},
    {"latency", [] { return std::to_string(current->latency()); }},
    {"load", [] { return answer(current->load(readFile(nextPath()))); }},
    {"save", [] { return answer((std::ofstream(nextPath()) << current->save()).good()); }},
    {"midi", cueMidi},  // FRAME BYTE..., for the next run
    {"set", [] { return cues.push_back({next<uint32_t>(), {}, next<uint32_t>(), next<double>()}), "ok"; }},  // FRAME SLOT VALUE
    {"transport", [] { return tempo = next<double>(), beat = next<double>(), "ok"; }},
    {"run", run},
    {"priority", setPriority},
    {"editor", openEditor},  // WIDTH HEIGHT
    {"close", [] { return current->closeEditor(), "ok"; }},
    {"heard", [] { return std::exchange(current->heard, ""); }},
};

}  // namespace

int main() {
    for (std::string line; std::getline(std::cin, line);) {
        arguments = std::istringstream(line);
        std::cout << commands.at(next<std::string>())() << std::endl;
    }
    instances.clear();
}
