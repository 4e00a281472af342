// The VST3 format. One object is both the component and its controller.
#include <bit>
#include <cstdio>

#include "vst3_events.h"
#include "vst3_view.h"

namespace {

// Names and units are ASCII.
void widen(const std::string& text, v3_str_128 wide) {
    const size_t length = std::min<size_t>(text.size(), 127);
    std::copy_n(text.begin(), length, wide);
    wide[length] = 0;
}

class Plugin final
    : public Object<IComponent, IAudioProcessor, IProcessContextRequirements, IEditController, IMidiMapping> {
public:
    explicit Plugin(std::unique_ptr<Instance> instance) : instance(std::move(instance)) {}

    v3_result queryInterface(const v3_tuid iid, void** object) override {
        return offer(iid, object,
                     {{v3_funknown_iid, static_cast<IComponent*>(this)},
                      {v3_plugin_base_iid, static_cast<IComponent*>(this)},
                      {v3_component_iid, static_cast<IComponent*>(this)},
                      {v3_audio_processor_iid, static_cast<IAudioProcessor*>(this)},
                      {v3_process_context_requirements_iid, static_cast<IProcessContextRequirements*>(this)},
                      {v3_edit_controller_iid, static_cast<IEditController*>(this)},
                      {v3_midi_mapping_iid, static_cast<IMidiMapping*>(this)}});
    }

    v3_result initialize(IUnknown*) override { return V3_OK; }

    v3_result terminate() override {
        instance->deactivate();
        return setComponentHandler(nullptr);
    }

    // The component.

    int32_t getBusCount(int32_t media, int32_t direction) override { return media == V3_AUDIO || direction == V3_INPUT; }

    // Hosts offer an instrument's audio input only as a side chain.
    v3_result getBusInfo(int32_t media, int32_t direction, int32_t index, v3_bus_info* info) override {
        if (index < 0 || index >= getBusCount(media, direction)) return V3_INVALID_ARG;
        const bool voice = media == V3_AUDIO && direction == V3_INPUT;
        const int32_t channels = media == V3_EVENT ? 16 : voice ? std::popcount(voiceSpeakers) : 2;
        *info = {media, direction, channels, {}, voice ? V3_AUX : V3_MAIN, V3_DEFAULT_ACTIVE};
        widen(media == V3_EVENT ? "Keys" : voice ? "Voice" : "Output", info->bus_name);
        return V3_OK;
    }

    v3_result setActive(v3_bool active) override {
        const bool started = active && instance->activate(rate);
        if (!started) instance->deactivate();
        return started || !active ? V3_OK : V3_INTERNAL_ERR;
    }

    v3_result setState(IStream* stream) override {
        std::string state;
        char buffer[4096];
        for (int32_t got = 1; got > 0 && state.size() < MaxLength / 2;) {
            got = 0;
            stream->read(buffer, sizeof buffer, &got);  // some hosts report a short read as a failure
            state.append(buffer, static_cast<size_t>(std::max(got, 0)));
        }
        const bool loaded = !state.empty() && instance->load(state);
        return loaded ? V3_OK : V3_FALSE;
    }

    v3_result getState(IStream* stream) override {
        std::string state = instance->save();
        int32_t written = 0;
        return stream->write(state.data(), static_cast<int32_t>(state.size()), &written);
    }

    // The audio processor.

    // Of a stereo input, the left side is the voice.
    v3_result setBusArrangements(uint64_t* in, int32_t inCount, uint64_t* out, int32_t outCount) override {
        if (inCount > 1 || outCount != 1 || *out != stereo || (inCount == 1 && std::popcount(*in) > 2)) return V3_FALSE;
        if (inCount == 1 && *in != 0) voiceSpeakers = *in;
        return V3_TRUE;
    }

    v3_result getBusArrangement(int32_t direction, int32_t index, uint64_t* speakers) override {
        *speakers = direction == V3_INPUT ? voiceSpeakers : stereo;
        return index == 0 ? V3_OK : V3_INVALID_ARG;
    }

    uint32_t getLatencySamples() override { return instance->latency; }

    v3_result setupProcessing(v3_process_setup* setup) override {
        rate = setup->sample_rate;
        return canProcessSampleSize(setup->symbolic_sample_size);
    }

    v3_result setProcessing(v3_bool now) override {
        const bool was = processing.exchange(now);
        if (was && !now) interrupted = true;
        return V3_OK;
    }

    uint32_t getProcessContextRequirements() override {
        return V3_PROCESS_CTX_NEED_PROJECT_TIME | V3_PROCESS_CTX_NEED_TEMPO | V3_PROCESS_CTX_NEED_TRANSPORT_STATE;
    }

    v3_result process(v3_process_data* data) override {
        Crossing& crossing = instance->crossing;
        const bool resumed = interrupted.exchange(false);
        if (resumed) crossing.silence();
        readChanges(crossing, data->input_params);  // first, since MPE bends a channel before its note begins
        readEvents(crossing, data->input_events);
        if (data->nframes <= 0 || data->num_output_buses < 1 || data->outputs->num_channels < 2) {
            crossing.postpone();
            return V3_OK;
        }
        Transport transport;
        if (const v3_process_context* context = data->ctx) {
            if (context->state & V3_PROCESS_CTX_TEMPO_VALID) transport.tempo = context->bpm;
            if (context->state & V3_PROCESS_CTX_PROJECT_TIME_VALID) {
                transport.beat = context->project_time_quarters;
                transport.playing = context->state & V3_PROCESS_CTX_PLAYING;
            }
        }
        const bool hasInput = data->num_input_buses > 0 && data->inputs->num_channels > 0 && data->inputs->channel_buffers_32;
        float** out = data->outputs->channel_buffers_32;
        crossing.process(hasInput ? data->inputs->channel_buffers_32[0] : nullptr, out[0], out[1],
                         static_cast<uint32_t>(data->nframes), transport, data->process_mode == V3_OFFLINE);
        data->outputs->channel_silence_bitset = 0;
        return V3_OK;
    }

    // The controller.

    // Some hosts keep automation by a parameter's place in this list, so the slots come last, where the list can grow.
    int32_t getParameterCount() override { return controllerCount + slotCount; }

    v3_result getParameterInfo(int32_t index, v3_param_info* info) override {
        if (index < 0 || index >= getParameterCount()) return V3_INVALID_ARG;
        const auto place = static_cast<uint32_t>(index);
        *info = {};
        if (place < controllerCount) {
            info->param_id = firstController + place;
            info->flags = V3_PARAM_IS_HIDDEN;
            info->default_normalised_value = getParamNormalized(info->param_id);
            widen("MIDI CC " + std::to_string(place / controllersPerChannel + 1) + "|" +
                      std::to_string(place % controllersPerChannel), info->title);
            return V3_OK;
        }
        info->param_id = place - controllerCount;
        const Slot& slot = slots[info->param_id];
        widen(slot.name, info->title);
        widen(slot.name, info->short_title);
        widen(slot.unit, info->units);
        if (slot.integer && slot.travel.taper == Taper::Linear) {
            info->step_count = static_cast<int32_t>(slot.travel.high - slot.travel.low);
        }
        info->default_normalised_value = positionOf(slot, slot.initial);
        info->flags = V3_PARAM_CAN_AUTOMATE | (slot.choices ? V3_PARAM_IS_LIST : 0);
        if (info->param_id == SlotBypass) info->flags = V3_PARAM_CAN_AUTOMATE | V3_PARAM_IS_BYPASS;
        return V3_OK;
    }

    v3_result getParamStringByValue(v3_param_id id, double position, v3_str_128 text) override {
        widen(id < slotCount ? formatValue(slots[id], valueAt(slots[id], position)) : std::to_string(sevenBits(position)),
              text);
        return V3_OK;
    }

    v3_result getParamValueByString(v3_param_id id, int16_t* wide, double* position) override {
        std::string text;
        for (; *wide; wide++) text += static_cast<char>(*wide);
        const std::optional<double> value = id < slotCount ? parseValue(slots[id], text) : std::nullopt;
        if (value) *position = positionOf(slots[id], *value);
        return value ? V3_OK : V3_FALSE;
    }

    double normalizedParamToPlain(v3_param_id id, double position) override {
        return id < slotCount ? valueAt(slots[id], position) : position;
    }

    double plainParamToNormalized(v3_param_id id, double value) override {
        return id < slotCount ? positionOf(slots[id], value) : value;
    }

    double getParamNormalized(v3_param_id id) override {
        if (id < slotCount) return positionOf(slots[id], instance->values.get(id));
        return isController(id) && (id - firstController) % controllersPerChannel == pitchBend ? 0.5 : 0;
    }

    // While it processes, the same change comes with its frame, and this copy of it may be late.
    v3_result setParamNormalized(v3_param_id id, double position) override {
        if (id < slotCount && !processing) instance->values.setFromHost(id, valueAt(slots[id], position));
        return V3_OK;
    }

    v3_result getMidiControllerAssignment(int32_t bus, int16_t channel, int16_t number, v3_param_id* id) override {
        if (bus != 0 || channel < 0 || channel > 15 || number < 0 || number >= int{controllersPerChannel}) return V3_FALSE;
        *id = firstController + static_cast<uint32_t>(channel) * controllersPerChannel + static_cast<uint32_t>(number);
        return V3_TRUE;
    }

    v3_result setComponentHandler(IComponentHandler* newHandler) override {
        if (newHandler) newHandler->addRef();
        if (handler) handler->release();
        handler = newHandler;
        return V3_OK;
    }

    IPlugView* createView(const char*) override {
        return new View(static_cast<IComponent*>(this), *instance, [this] { reportEdits(); });
    }

private:
    void reportEdits() {
        if (!handler) return;
        instance->values.reportEdits(
            [this](uint32_t slot, bool begins) { begins ? handler->beginEdit(slot) : handler->endEdit(slot); },
            [this](uint32_t slot, double value) { handler->performEdit(slot, positionOf(slots[slot], value)); });
        const bool replaced = instance->soundReplaced.exchange(false);
        if (auto* project = replaced ? query<IComponentHandler2>(handler, v3_component_handler2_iid) : nullptr) {
            project->setDirty(true);
            project->release();
        }
    }

    static constexpr uint64_t stereo = V3_SPEAKER_L | V3_SPEAKER_R;

    const std::unique_ptr<Instance> instance;
    IComponentHandler* handler = nullptr;
    uint64_t voiceSpeakers = V3_SPEAKER_M;
    double rate = 48000;
    std::atomic<bool> processing = false, interrupted = false;
};

constexpr v3_tuid classId = V3_ID(0x53747269, 0x6E675068, 0x6F6E6520, 0x56535433);  // "StringPhone VST3"

class Factory final : public Object<IPluginFactory2> {
public:
    v3_result queryInterface(const v3_tuid iid, void** object) override {
        return offer(iid, object, {{v3_funknown_iid, this}, {v3_plugin_factory_iid, this}, {v3_plugin_factory_2_iid, this}});
    }

    v3_result getFactoryInfo(v3_factory_info* info) override {
        *info = {"StringPhone", "", "", 0};
        return V3_OK;
    }

    int32_t countClasses() override { return 1; }

    v3_result getClassInfo(int32_t index, v3_class_info* info) override {
        *info = {V3_ID_COPY(classId), INT32_MAX, "Audio Module Class", "StringPhone"};
        return index == 0 ? V3_OK : V3_INVALID_ARG;
    }

    v3_result getClassInfo2(int32_t index, v3_class_info_2* info) override {
        *info = {V3_ID_COPY(classId), INT32_MAX, "Audio Module Class", "StringPhone", 0, "Instrument|Synth",
                 "StringPhone", "", "VST 3.7.4"};
        std::snprintf(info->version, sizeof info->version, "%s", ::release);
        return index == 0 ? V3_OK : V3_INVALID_ARG;
    }

    v3_result createInstance(const v3_tuid id, const v3_tuid iid, void** object) override {
        *object = nullptr;
        std::unique_ptr<Instance> instance = v3_tuid_match(id, classId) ? Instance::create() : nullptr;
        if (!instance) return V3_NO_INTERFACE;
        auto* plugin = new Plugin(std::move(instance));
        const v3_result result = plugin->queryInterface(iid, object);
        plugin->release();
        return result;
    }
};

}  // namespace

#pragma GCC visibility push(default)
extern "C" {
bool ModuleEntry(void*) { return true; }
bool ModuleExit() { return true; }
IPluginFactory2* GetPluginFactory() { return new Factory; }
}
#pragma GCC visibility pop
