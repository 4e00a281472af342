// The editor in LV2, as a window of its own. Hosts ask for that in one of two ways: by LV2's show interface, as jalv
// does, or by the KXStudio external UI, as Ardour does.
#include <lv2/core/lv2_util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/ui/ui.h>

#include "lv2.h"

namespace {

// The two structs of the external UI. Its header would bring in a second copy of LV2's.
struct ExternalWidget {
    void (*run)(ExternalWidget*);
    void (*show)(ExternalWidget*);
    void (*hide)(ExternalWidget*);
};
struct ExternalHost {
    void (*closed)(LV2UI_Controller);
    const char* title;
};

struct Editor : ExternalWidget {
    Instance& instance;
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    const LV2UI_Touch* touch;
    const ExternalHost* host;
    std::string title = host && host->title ? host->title : "";
    bool shown = false;

    void open() {
        shown = true;
        instance.openEditor(0, title);
    }

    void close() {
        shown = false;
        instance.closeEditor();
        reportEdits();
    }

    void reportEdits() {
        instance.values.reportEdits(
            [this](uint32_t slot, bool begins) {
                if (touch) touch->touch(touch->handle, PortFirstSlot + slot, begins);
            },
            [this](uint32_t slot, double value) {
                const float control = portValue(slot, value);
                write(controller, PortFirstSlot + slot, sizeof control, 0, &control);
            });
    }

    // Returns whether the player has just closed the window.
    bool idle() {
        const bool closed = shown && !instance.editorOpen;
        reportEdits();
        if (closed) shown = false;
        return closed;
    }
};

Editor* editor(void* handle) { return static_cast<Editor*>(static_cast<ExternalWidget*>(handle)); }

const ExternalWidget externalWidget = {
    .run =
        [](ExternalWidget* widget) {
            Editor* e = editor(widget);
            const bool closed = e->idle();
            if (closed && e->host) e->host->closed(e->controller);
        },
    .show = [](ExternalWidget* widget) { editor(widget)->open(); },
    .hide = [](ExternalWidget* widget) { editor(widget)->close(); },
};

LV2UI_Handle instantiate(const LV2UI_Descriptor*, const char*, const char*, LV2UI_Write_Function write,
                         LV2UI_Controller controller, LV2UI_Widget* widget, const LV2_Feature* const* features) {
    const auto* plugin = static_cast<Lv2Instance*>(lv2_features_data(features, LV2_INSTANCE_ACCESS_URI));
    if (!plugin) return nullptr;
    const void* touch = lv2_features_data(features, LV2_UI__touch);
    const void* host = lv2_features_data(features, "http://kxstudio.sf.net/ns/lv2ext/external-ui#Host");
    ExternalWidget* made = new Editor{externalWidget, *plugin->instance, write, controller,
                                      static_cast<const LV2UI_Touch*>(touch), static_cast<const ExternalHost*>(host)};
    *widget = host ? made : nullptr;
    return made;
}

void cleanup(LV2UI_Handle handle) {
    editor(handle)->instance.closeEditor();
    delete editor(handle);
}

const LV2UI_Idle_Interface idleInterface = {[](LV2UI_Handle handle) -> int { return editor(handle)->idle(); }};

const LV2UI_Show_Interface showInterface = {
    .show = [](LV2UI_Handle handle) { return editor(handle)->open(), 0; },
    .hide = [](LV2UI_Handle handle) { return editor(handle)->close(), 0; },
};

const void* extension(const char* uri) {
    if (std::strcmp(uri, LV2_UI__idleInterface) == 0) return &idleInterface;
    return std::strcmp(uri, LV2_UI__showInterface) == 0 ? &showInterface : nullptr;
}

const LV2UI_Descriptor descriptor = {"urn:stringphone:instrument#editor", instantiate, cleanup, nullptr, extension};

}  // namespace

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index) { return index == 0 ? &descriptor : nullptr; }
