// A small host for the tests of the plug-ins. It reaches what real hosts cannot be made to do from a script.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

struct Cue {
    uint32_t frame;
    std::vector<uint8_t> midi;  // or, if this is empty, a parameter change
    uint32_t slot;
    double value;  // as the format gives it
};

struct Cycle {
    float *in, *left, *right;  // in may be null
    uint32_t frames;
    std::vector<Cue> cues;
    bool offline;
    double tempo, beat;  // tempo is 0 if there is no transport
};

// One instance in one format.
class Loaded {
public:
    virtual ~Loaded() = default;
    virtual bool activate(double rate) = 0;
    virtual void deactivate() = 0;
    virtual void process(const Cycle& cycle) = 0;
    virtual uint32_t latency() = 0;
    virtual std::string save() = 0;
    virtual bool load(const std::string& state) = 0;
    virtual void openEditor(unsigned long parent) = 0;
    virtual void closeEditor() = 0;
    virtual void idle() = 0;

    std::string heard;  // what the plug-in has told the host: "begin:3 move:3 end:3 dirty closed"
    void hear(const char* what, uint32_t slot) { heard += what + (":" + std::to_string(slot)) + " "; }
};

// Each returns null if the plug-in refuses. library comes from dlopen.
std::unique_ptr<Loaded> loadLv2(void* library, double rate);
std::unique_ptr<Loaded> loadClap(void* library);
std::unique_ptr<Loaded> loadVst3(void* library);
