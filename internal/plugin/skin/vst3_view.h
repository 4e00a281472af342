// The editor in VST3, inside the host's window.
#pragma once

#include <algorithm>

#include "instance.h"
#include "vst3.h"

class View final : public Object<IPlugView, IContentScale, ITimerHandler> {
public:
    // owner keeps instance alive. reportEdits runs on the host's main thread while the view is open.
    View(IUnknown* owner, Instance& instance, std::function<void()> reportEdits)
        : owner(owner), instance(instance), reportEdits(std::move(reportEdits)) {
        owner->addRef();
    }

    ~View() override { owner->release(); }

    v3_result queryInterface(const v3_tuid iid, void** object) override {
        return offer(iid, object,
                     {{v3_funknown_iid, static_cast<IPlugView*>(this)},
                      {v3_plugin_view_iid, static_cast<IPlugView*>(this)},
                      {v3_plugin_view_content_scale_iid, static_cast<IContentScale*>(this)},
                      {v3_timer_handler_iid, static_cast<ITimerHandler*>(this)}});
    }

    v3_result isPlatformTypeSupported(const char* type) override {
        return std::strcmp(type, V3_VIEW_PLATFORM_TYPE_X11) == 0 ? V3_TRUE : V3_FALSE;
    }

    v3_result setFrame(IUnknown* newFrame) override {
        frame = newFrame;
        return V3_OK;
    }

    v3_result attached(void* parent, const char* type) override {
        constexpr uint64_t timerPeriod = 16;  // ms
        if (runLoop || isPlatformTypeSupported(type) != V3_TRUE) return V3_FALSE;
        runLoop = query<IRunLoop>(frame, v3_run_loop_iid);
        if (!runLoop) return V3_FALSE;
        runLoop->registerTimer(this, timerPeriod);
        instance.openEditor(reinterpret_cast<unsigned long>(parent), "");
        return V3_OK;
    }

    v3_result removed() override {
        if (!runLoop) return V3_FALSE;
        instance.closeEditor();
        reportEdits();
        runLoop->unregisterTimer(this);
        std::exchange(runLoop, nullptr)->release();
        return V3_OK;
    }

    void onTimer() override { reportEdits(); }

    v3_result getSize(v3_view_rect* out) override {
        *out = size.value_or(v3_view_rect{0, 0, scaled(editorWidth), scaled(editorHeight)});
        return V3_OK;
    }

    // The editor follows its parent's size by itself.
    v3_result onSize(v3_view_rect* in) override {
        size = *in;
        return V3_OK;
    }

    v3_result checkSizeConstraint(v3_view_rect* wanted) override {
        wanted->right = std::max(wanted->right, wanted->left + scaled(editorMinWidth));
        wanted->bottom = std::max(wanted->bottom, wanted->top + scaled(editorMinHeight));
        return V3_TRUE;
    }

    v3_result setContentScaleFactor(float factor) override {
        scale = factor;
        return V3_OK;
    }

private:
    int32_t scaled(uint32_t length) const { return static_cast<int32_t>(length * scale); }

    IUnknown* const owner;
    Instance& instance;
    const std::function<void()> reportEdits;
    IUnknown* frame = nullptr;
    IRunLoop* runLoop = nullptr;
    std::optional<v3_view_rect> size;  // once the host has set it
    double scale = 1;
};
