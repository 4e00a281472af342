// VST3's interfaces as C++ classes. The structs and the IDs come from the C headers in dpf-source. A class's virtual
// functions lie in the order of its C struct, which is how the system's C++ compiler lays a COM interface out.
#pragma once

#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>
#include <travesty/view.h>

#include <atomic>
#include <initializer_list>
#include <utility>

struct IUnknown {
    virtual v3_result queryInterface(const v3_tuid iid, void** object) = 0;
    virtual uint32_t addRef() = 0;
    virtual uint32_t release() = 0;
};

struct IPluginBase : IUnknown {
    virtual v3_result initialize(IUnknown* context) = 0;
    virtual v3_result terminate() = 0;
};

struct IStream : IUnknown {
    virtual v3_result read(void* buffer, int32_t size, int32_t* done) = 0;
    virtual v3_result write(void* buffer, int32_t size, int32_t* done) = 0;
};

struct IComponent : IPluginBase {
    virtual v3_result getControllerClassId(v3_tuid) { return V3_NOT_IMPLEMENTED; }
    virtual v3_result setIoMode(int32_t) { return V3_NOT_IMPLEMENTED; }
    virtual int32_t getBusCount(int32_t media, int32_t direction) = 0;
    virtual v3_result getBusInfo(int32_t media, int32_t direction, int32_t index, v3_bus_info* info) = 0;
    virtual v3_result getRoutingInfo(v3_routing_info*, v3_routing_info*) { return V3_NOT_IMPLEMENTED; }
    virtual v3_result activateBus(int32_t, int32_t, int32_t, v3_bool) { return V3_OK; }
    virtual v3_result setActive(v3_bool active) = 0;
    virtual v3_result setState(IStream* stream) = 0;
    virtual v3_result getState(IStream* stream) = 0;
};

struct IAudioProcessor : IUnknown {
    virtual v3_result setBusArrangements(uint64_t* in, int32_t inCount, uint64_t* out, int32_t outCount) = 0;
    virtual v3_result getBusArrangement(int32_t direction, int32_t index, uint64_t* speakers) = 0;
    virtual v3_result canProcessSampleSize(int32_t size) { return size == V3_SAMPLE_32 ? V3_TRUE : V3_FALSE; }
    virtual uint32_t getLatencySamples() = 0;
    virtual v3_result setupProcessing(v3_process_setup* setup) = 0;
    virtual v3_result setProcessing(v3_bool processing) = 0;
    virtual v3_result process(v3_process_data* data) = 0;
    virtual uint32_t getTailSamples() { return UINT32_MAX; }  // no end, since a held note can ring for ever
};

struct IProcessContextRequirements : IUnknown {
    virtual uint32_t getProcessContextRequirements() = 0;
};

struct IComponentHandler : IUnknown {
    virtual v3_result beginEdit(v3_param_id id) = 0;
    virtual v3_result performEdit(v3_param_id id, double position) = 0;
    virtual v3_result endEdit(v3_param_id id) = 0;
    virtual v3_result restartComponent(int32_t flags) = 0;
};

struct IComponentHandler2 : IUnknown {
    virtual v3_result setDirty(v3_bool dirty) = 0;
};

struct IPlugView : IUnknown {
    virtual v3_result isPlatformTypeSupported(const char* type) = 0;
    virtual v3_result attached(void* parent, const char* type) = 0;
    virtual v3_result removed() = 0;
    virtual v3_result onWheel(float) { return V3_FALSE; }
    virtual v3_result onKeyDown(int16_t, int16_t, int16_t) { return V3_FALSE; }
    virtual v3_result onKeyUp(int16_t, int16_t, int16_t) { return V3_FALSE; }
    virtual v3_result getSize(v3_view_rect* size) = 0;
    virtual v3_result onSize(v3_view_rect* size) = 0;
    virtual v3_result onFocus(v3_bool) { return V3_OK; }
    virtual v3_result setFrame(IUnknown* frame) = 0;
    virtual v3_result canResize() { return V3_TRUE; }
    virtual v3_result checkSizeConstraint(v3_view_rect* size) = 0;
};

struct IContentScale : IUnknown {
    virtual v3_result setContentScaleFactor(float factor) = 0;
};

struct ITimerHandler : IUnknown {
    virtual void onTimer() = 0;
};

struct IRunLoop : IUnknown {
    virtual v3_result registerEventHandler(IUnknown* handler, int descriptor) = 0;
    virtual v3_result unregisterEventHandler(IUnknown* handler) = 0;
    virtual v3_result registerTimer(ITimerHandler* handler, uint64_t milliseconds) = 0;
    virtual v3_result unregisterTimer(ITimerHandler* handler) = 0;
};

// The controller's own state is empty: the component's holds everything.
struct IEditController : IPluginBase {
    virtual v3_result setComponentState(IStream*) { return V3_OK; }
    virtual v3_result setControllerState(IStream*) { return V3_OK; }
    virtual v3_result getControllerState(IStream*) { return V3_OK; }
    virtual int32_t getParameterCount() = 0;
    virtual v3_result getParameterInfo(int32_t index, v3_param_info* info) = 0;
    virtual v3_result getParamStringByValue(v3_param_id id, double position, v3_str_128 text) = 0;
    virtual v3_result getParamValueByString(v3_param_id id, int16_t* text, double* position) = 0;
    virtual double normalizedParamToPlain(v3_param_id id, double position) = 0;
    virtual double plainParamToNormalized(v3_param_id id, double value) = 0;
    virtual double getParamNormalized(v3_param_id id) = 0;
    virtual v3_result setParamNormalized(v3_param_id id, double position) = 0;
    virtual v3_result setComponentHandler(IComponentHandler* handler) = 0;
    virtual IPlugView* createView(const char* name) = 0;
};

struct IMidiMapping : IUnknown {
    virtual v3_result getMidiControllerAssignment(int32_t bus, int16_t channel, int16_t number, v3_param_id* id) = 0;
};

struct IPluginFactory2 : IUnknown {
    virtual v3_result getFactoryInfo(v3_factory_info* info) = 0;
    virtual int32_t countClasses() = 0;
    virtual v3_result getClassInfo(int32_t index, v3_class_info* info) = 0;
    virtual v3_result createInstance(const v3_tuid classId, const v3_tuid iid, void** object) = 0;
    virtual v3_result getClassInfo2(int32_t index, v3_class_info_2* info) = 0;
};

// An object with some interfaces, which deletes itself with its last reference.
template <class... Interfaces>
class Object : public Interfaces... {
public:
    virtual ~Object() = default;

    uint32_t addRef() override { return ++references; }

    uint32_t release() override {
        const uint32_t left = --references;
        if (left == 0) delete this;
        return left;
    }

protected:
    // Answers queryInterface from a list of IDs and their interfaces.
    v3_result offer(const v3_tuid iid, void** object, std::initializer_list<std::pair<const uint8_t*, void*>> offered) {
        for (const auto& [id, interface] : offered) {
            if (!v3_tuid_match(id, iid)) continue;
            addRef();
            *object = interface;
            return V3_OK;
        }
        *object = nullptr;
        return V3_NO_INTERFACE;
    }

private:
    std::atomic<uint32_t> references = 1;
};

// Returns another interface of an object, which the caller releases, or null.
template <class T>
T* query(IUnknown* object, const v3_tuid iid) {
    void* found = nullptr;
    return object && object->queryInterface(iid, &found) == V3_OK ? static_cast<T*>(found) : nullptr;
}
