// This host calls through DPF's C structs, and so checks that the plug-in's C++ classes are laid out as they are.
#include <dlfcn.h>

#include <algorithm>
#include <tuple>

#include "host.h"
#include "vst3.h"

namespace {

template <class... Interfaces>
struct Local : Interfaces... {
    v3_result queryInterface(const v3_tuid, void**) override { return V3_NO_INTERFACE; }
    uint32_t addRef() override { return 1; }
    uint32_t release() override { return 1; }
};

struct Stream : Local<IStream> {
    std::string text;
    v3_result read(void* buffer, int32_t size, int32_t* done) override {
        *done = text.copy(static_cast<char*>(buffer), size);
        text.erase(0, *done);
        return V3_OK;
    }
    v3_result write(void* buffer, int32_t size, int32_t* done) override {
        text.append(static_cast<char*>(buffer), *done = size);
        return V3_OK;
    }
};

struct Queue : Local<IUnknown> {
    v3_param_id id = 0;
    std::vector<std::pair<int32_t, double>> points;
    virtual v3_param_id getId() { return id; }
    virtual int32_t getCount() { return points.size(); }
    virtual v3_result getPoint(int32_t i, int32_t* frame, double* value) { return std::tie(*frame, *value) = points[i], V3_OK; }
};

struct Changes : Local<IUnknown> {
    std::vector<Queue> queues;
    virtual int32_t getCount() { return queues.size(); }
    virtual Queue* getQueue(int32_t i) { return &queues[i]; }

    void add(v3_param_id id, uint32_t frame, double value) {
        auto queue = std::ranges::find(queues, id, &Queue::id);
        if (queue == queues.end()) queue = queues.emplace(queue);
        queue->id = id;
        queue->points.emplace_back(frame, value);
    }
};

struct Events : Local<IUnknown> {
    std::vector<v3_event> list;
    virtual uint32_t getCount() { return list.size(); }
    virtual v3_result getEvent(int32_t i, v3_event* event) { return *event = list[i], V3_OK; }
};

template <class T, class Object>
T** asC(Object* object) {
    return reinterpret_cast<T**>(object);
}

struct Vst3 : Loaded, Local<IComponentHandler, IComponentHandler2, IRunLoop> {
    ~Vst3() override {
        if (!component) return;
        closeEditor();
        v3_cpp_obj_terminate(component);
        v3_cpp_obj_unref(mapping);
        v3_cpp_obj_unref(controller);
        v3_cpp_obj_unref(processor);
        v3_cpp_obj_unref(component);
    }

    bool create(void* library) {
        auto** factory = reinterpret_cast<v3_plugin_factory** (*)()>(dlsym(library, "GetPluginFactory"))();
        v3_class_info info;
        v3_cpp_obj(factory)->get_class_info(factory, 0, &info);
        v3_cpp_obj(factory)->create_instance(factory, info.class_id, v3_component_iid, reinterpret_cast<void**>(&component));
        v3_cpp_obj_unref(factory);
        if (!component) return false;
        v3_cpp_obj_initialize(component, nullptr);
        v3_cpp_obj_query_interface(component, v3_audio_processor_iid, &processor);
        v3_cpp_obj_query_interface(component, v3_edit_controller_iid, &controller);
        v3_cpp_obj_query_interface(component, v3_midi_mapping_iid, &mapping);
        auto** handler = asC<v3_component_handler>(static_cast<IComponentHandler*>(this));
        return v3_cpp_obj(controller)->set_component_handler(controller, handler) == V3_OK;
    }

    v3_result queryInterface(const v3_tuid iid, void** object) override {
        *object = nullptr;
        if (v3_tuid_match(iid, v3_run_loop_iid)) *object = static_cast<IRunLoop*>(this);
        if (v3_tuid_match(iid, v3_component_handler2_iid)) *object = static_cast<IComponentHandler2*>(this);
        return *object ? V3_OK : V3_NO_INTERFACE;
    }
    v3_result beginEdit(v3_param_id id) override { return hear("begin", id), V3_OK; }
    v3_result performEdit(v3_param_id id, double) override { return hear("move", id), V3_OK; }
    v3_result endEdit(v3_param_id id) override { return hear("end", id), V3_OK; }
    v3_result restartComponent(int32_t) override { return V3_OK; }
    v3_result setDirty(v3_bool) override { return heard += "dirty ", V3_OK; }
    v3_result registerEventHandler(IUnknown*, int) override { return V3_FALSE; }
    v3_result unregisterEventHandler(IUnknown*) override { return V3_FALSE; }
    v3_result registerTimer(ITimerHandler* handler, uint64_t) override { return timer = handler, V3_OK; }
    v3_result unregisterTimer(ITimerHandler*) override { return timer = nullptr, V3_OK; }

    bool activate(double rate) override {
        v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, 1 << 16, rate};
        v3_cpp_obj(processor)->setup_processing(processor, &setup);
        const v3_result result = v3_cpp_obj(component)->set_active(component, true);
        v3_cpp_obj(processor)->set_processing(processor, true);
        return result == V3_OK;
    }

    void deactivate() override {
        v3_cpp_obj(processor)->set_processing(processor, false);
        v3_cpp_obj(component)->set_active(component, false);
    }

    void translate(const Cue& cue, Changes& changes, Events& events) {
        const std::vector<uint8_t>& bytes = cue.midi;
        if (bytes.empty()) return changes.add(cue.slot, cue.frame, cue.value);
        const int16_t kind = bytes[0] & 0xF0, channel = bytes[0] & 15;
        if (kind == 0xB0 || kind == 0xD0 || kind == 0xE0) {
            v3_param_id id;
            const int16_t number = kind == 0xB0 ? bytes[1] : kind == 0xD0 ? 128 : 129;
            v3_cpp_obj(mapping)->get_midi_controller_assignment(mapping, 0, channel, number, &id);
            return changes.add(id, cue.frame, kind == 0xE0 ? (bytes[1] + 128 * bytes[2]) / 16383.0 : bytes.back() / 127.0);
        }
        v3_event& event = events.list.emplace_back();
        event.sample_offset = cue.frame;
        event.type = kind == 0x90 ? V3_EVENT_NOTE_ON : kind == 0x80 ? V3_EVENT_NOTE_OFF : V3_EVENT_DATA;
        if (kind == 0x90) event.note_on = {channel, bytes[1], 0, bytes[2] / 127.0f, 0, -1};
        if (kind == 0x80) event.note_off = {channel, bytes[1], bytes[2] / 127.0f, -1, 0};
        if (kind == 0xF0) event.data = {uint32_t(bytes.size()), 0, bytes.data()};
    }

    void process(const Cycle& cycle) override {
        Changes changes;
        Events events;
        for (const Cue& cue : cycle.cues) translate(cue, changes, events);
        v3_process_context context{};
        context.state = V3_PROCESS_CTX_PLAYING | V3_PROCESS_CTX_TEMPO_VALID | V3_PROCESS_CTX_PROJECT_TIME_VALID;
        context.bpm = cycle.tempo;
        context.project_time_quarters = cycle.beat;
        float *voice = cycle.in, *sides[] = {cycle.left, cycle.right};
        v3_audio_bus_buffers input = {1, 0, {&voice}}, output = {2, 0, {sides}};
        v3_process_data data = {cycle.offline ? V3_OFFLINE : V3_REALTIME, V3_SAMPLE_32, int32_t(cycle.frames), voice ? 1 : 0,
                                1, &input, &output, asC<v3_param_changes>(&changes), nullptr, asC<v3_event_list>(&events),
                                nullptr, cycle.tempo > 0 ? &context : nullptr};
        v3_cpp_obj(processor)->process(processor, &data);
    }

    uint32_t latency() override { return v3_cpp_obj(processor)->get_latency_samples(processor); }

    std::string save() override {
        Stream stream;
        v3_cpp_obj(component)->get_state(component, asC<v3_bstream>(&stream));
        return stream.text;
    }

    bool load(const std::string& state) override {
        Stream stream;
        stream.text = state;
        return v3_cpp_obj(component)->set_state(component, asC<v3_bstream>(&stream)) == V3_OK;
    }

    void openEditor(unsigned long parent) override {
        view = v3_cpp_obj(controller)->create_view(controller, "editor");
        v3_cpp_obj(view)->set_frame(view, asC<v3_plugin_frame>(static_cast<IRunLoop*>(this)));
        v3_cpp_obj(view)->attached(view, reinterpret_cast<void*>(parent), V3_VIEW_PLATFORM_TYPE_X11);
    }

    void closeEditor() override {
        if (!view) return;
        v3_cpp_obj(view)->removed(view);
        v3_cpp_obj_unref(std::exchange(view, nullptr));
    }

    void idle() override {
        if (timer) timer->onTimer();
    }

    v3_component** component = nullptr;
    v3_audio_processor** processor = nullptr;
    v3_edit_controller** controller = nullptr;
    v3_midi_mapping** mapping = nullptr;
    v3_plugin_view** view = nullptr;
    ITimerHandler* timer = nullptr;
};

}  // namespace

std::unique_ptr<Loaded> loadVst3(void* library) {
    auto loaded = std::make_unique<Vst3>();
    const bool created = loaded->create(library);
    return created ? std::move(loaded) : nullptr;
}
