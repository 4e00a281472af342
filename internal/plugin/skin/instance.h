// One StringPhone in a host, whatever the format. It owns the sound, keeps an engine running, and opens the editor.
// Its methods are for any thread but the audio thread, which uses only values and crossing.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "crossing.h"
#include "program.h"

// Says what went wrong on standard error, where hosts keep their log.
void complain(const std::string& problem);

// The editor's size in a host's frame, in pixels at a scale of 1.
constexpr uint32_t editorWidth = 1180, editorHeight = 640, editorMinWidth = 950, editorMinHeight = 480;

class Instance {
public:
    // Returns null, after complaining, if the program cannot be found. onNews is called, on a thread of the instance,
    // when the editor has changed something or has closed.
    static std::unique_ptr<Instance> create(std::function<void()> onNews = [] {});
    ~Instance();

    // Starts a fresh engine, and waits for it.
    bool activate(double rate);
    void deactivate();

    // The saved state is a preset file. One that cannot be read changes nothing.
    std::string save();
    bool load(const std::string& state);

    // parent is the X11 window to fill, or 0 for a window of its own.
    void openEditor(unsigned long parent, const std::string& title);
    void closeEditor();

    Values values;
    Crossing crossing{values};
    std::atomic<uint32_t> latency = 0;        // frames; known once it has been activated
    std::atomic<bool> editorOpen = false;     // it becomes false when the player closes the editor
    std::atomic<bool> soundReplaced = false;  // by the editor; the host clears it when it marks the project as changed

private:
    Instance(Program found, std::function<void()> onNews);

    // These run under the mutex.
    Message sound() const { return {KindSound, bytesOf(values.snapshot()) + file}; }
    void wake();
    void supervise();
    void tendEngine();
    void startEngine();
    void loseEngine(const std::string& why);
    bool tendEditor();
    void fromEditor(const Message& message);
    void endEditor();

    const std::string program;
    const std::function<void()> onNews;
    int wakeEvent;

    std::mutex mutex;
    std::condition_variable engineSettled;
    bool ending = false;
    std::string file;                // the latest preset file; values override its parameters
    std::string savedFrom, savedAs;  // the payload of the sound that was last saved, and its state

    std::unique_ptr<Child> engine;
    bool active = false, ready = false;
    std::string problem;  // why there is no engine
    Clock::time_point nextStart, nextCheck;
    uint32_t watchedRequest = 0, stalledChecks = 0;

    std::unique_ptr<Child> editor;
    std::vector<std::string> editorArguments;

    std::thread supervisor;  // it starts every engine and editor, which end when it does
};
