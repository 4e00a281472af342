#include "instance.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include <cstdio>

using namespace std::chrono_literals;

namespace {

// An engine is hung after so many checks on one block. Counting them, and not the time, forgives a pause of the
// whole machine.
constexpr auto checkPeriod = 200ms;
constexpr uint32_t liveChecks = 5, patientChecks = 100;

constexpr auto retryPause = 1s;  // after an engine that did not start

}  // namespace

void complain(const std::string& problem) { std::fprintf(stderr, "StringPhone: %s\n", problem.c_str()); }

std::unique_ptr<Instance> Instance::create(std::function<void()> onNews) {
    try {
        return std::unique_ptr<Instance>(new Instance(findProgram(), std::move(onNews)));
    } catch (const std::exception& error) {
        complain(error.what());
        return nullptr;
    }
}

Instance::Instance(Program found, std::function<void()> onNews)
    : program(found.path), onNews(std::move(onNews)), wakeEvent(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      file(found.firstSound.file()) {
    values.load(found.firstSound.as<Sound>(), false);
    supervisor = std::thread(&Instance::supervise, this);
}

Instance::~Instance() {
    std::unique_lock lock(mutex);
    ending = true;
    wake();
    lock.unlock();
    supervisor.join();
    close(wakeEvent);
}

void Instance::wake() { eventfd_write(wakeEvent, 1); }

bool Instance::activate(double rate) {
    deactivate();
    std::unique_lock lock(mutex);
    crossing.clear();
    crossing.block->Rate = static_cast<uint32_t>(std::lround(rate));
    crossing.block->Resume = 0;
    crossing.block->Reply = crossing.block->Request;
    active = true;
    problem.clear();
    nextStart = {};
    wake();
    engineSettled.wait(lock, [this] { return ready || !problem.empty(); });
    return ready;
}

void Instance::deactivate() {
    const std::lock_guard lock(mutex);
    active = ready = crossing.engineExpected = false;
    engine.reset();
}

std::string Instance::save() {
    std::unique_lock lock(mutex);
    const Message now = sound();
    if (now.payload == savedFrom) return savedAs;
    lock.unlock();
    try {
        const std::string state = convert(program, now).file();
        lock.lock();
        savedFrom = now.payload;
        return savedAs = state;
    } catch (const std::exception& error) {
        complain(std::string("the sound was saved without its latest slider moves: ") + error.what());
        return now.file();
    }
}

bool Instance::load(const std::string& state) {
    try {
        const Message loaded = convert(program, {KindState, state});
        const std::lock_guard lock(mutex);
        file = loaded.file();
        values.load(loaded.as<Sound>(), false);
        if (engine) engine->send(sound());
        if (editor) editor->send(sound());
        wake();
        return true;
    } catch (const std::exception& error) {
        complain(error.what());
        return false;
    }
}

void Instance::openEditor(unsigned long parent, const std::string& title) {
    const std::lock_guard lock(mutex);
    editorArguments = {std::to_string(parent), title};
    editorOpen = true;
    wake();
}

void Instance::closeEditor() {
    const std::lock_guard lock(mutex);
    endEditor();
}

void Instance::endEditor() {
    if (editor && engine) engine->send({KindGone, ""});
    editor.reset();
    editorOpen = false;
    values.letGo();
}

void Instance::supervise() {
    std::unique_lock lock(mutex);
    while (!ending) {
        tendEngine();
        const bool news = tendEditor();
        const pollfd nothing = {-1, 0, 0};
        pollfd waiting[] = {
            {wakeEvent, POLLIN, 0}, engine ? engine->pollable() : nothing, editor ? editor->pollable() : nothing};
        lock.unlock();
        if (news) onNews();
        poll(waiting, std::size(waiting), static_cast<int>(checkPeriod.count()));
        eventfd_t ignored;
        eventfd_read(wakeEvent, &ignored);
        lock.lock();
    }
    engine.reset();
    editor.reset();
}

void Instance::tendEngine() {
    while (const std::optional<Message> message = engine ? engine->receive() : std::nullopt) {
        if (message->kind == KindReady) {
            latency = message->as<uint32_t>();
            ready = crossing.engineExpected = true;
            problem.clear();
            engineSettled.notify_all();
        } else if (message->kind == KindProblem) {
            loseEngine(message->payload);
        } else if (editor) {
            editor->send(*message);
        }
    }
    if (engine && Clock::now() >= nextCheck) {
        nextCheck = Clock::now() + checkPeriod;
        const uint32_t request = crossing.block.request();
        const bool stalled = !ready || (request == watchedRequest && !crossing.block.answered());
        stalledChecks = stalled ? stalledChecks + 1 : 0;
        watchedRequest = request;
        const uint32_t limit = ready && !crossing.rendering ? liveChecks : patientChecks;
        if (stalledChecks >= limit) loseEngine("the engine stopped answering");
    }
    if (engine && engine->ended()) loseEngine("the engine stopped");
    if (active && !engine && Clock::now() >= nextStart) startEngine();
}

void Instance::startEngine() {
    stalledChecks = 0;
    try {
        engine = std::make_unique<Child>(program, "engine", std::vector<std::string>{}, crossing.block.descriptor());
        engine->send(sound());
    } catch (const std::exception& error) {
        loseEngine(error.what());
    }
}

// An engine that had played is replaced at once. One that never did is tried again after a pause.
void Instance::loseEngine(const std::string& why) {
    engine.reset();
    if (why != problem) complain(why);
    if (ready) {
        crossing.block->Resume = 1;
    } else {
        crossing.engineExpected = false;
        nextStart = Clock::now() + retryPause;
    }
    ready = false;
    problem = why;
    engineSettled.notify_all();
}

// Returns whether the host has something to learn.
bool Instance::tendEditor() {
    bool news = false;
    if (editorOpen && !editor) {
        try {
            editor = std::make_unique<Child>(program, "editor", editorArguments);
            editor->send(sound());
        } catch (const std::exception& error) {
            complain(error.what());
        }
    }
    while (const std::optional<Message> message = editor ? editor->receive() : std::nullopt) {
        fromEditor(*message);
        news = news || (message->kind != KindPoll && message->kind != KindPlay);
    }
    if (editorOpen && (!editor || editor->ended())) {
        endEditor();
        news = true;
    }
    return news;
}

void Instance::fromEditor(const Message& message) {
    switch (message.kind) {
    case KindEdit:
        if (const Edit edit = message.as<Edit>(); edit.Slot < slotCount) {
            values.edit(static_cast<uint32_t>(edit.Slot), edit.Value);
        }
        break;
    case KindLetGo:
        values.letGo();
        break;
    case KindSound:
        file = message.file();
        values.load(message.as<Sound>(), true);
        soundReplaced = true;
        if (engine) engine->send(sound());
        break;
    case KindProblem:
        complain(message.payload);
        break;
    case KindPoll:
        editor->send({KindValues, bytesOf(values.snapshot())});
        if (!ready) editor->send({KindProblem, problem.empty() ? "the host has switched the plug-in off" : problem});
        [[fallthrough]];
    default:
        if (ready) engine->send(message);
    }
}
