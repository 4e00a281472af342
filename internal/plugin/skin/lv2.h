// What the LV2 plug-in shares with its editor.
#pragma once

#include "instance.h"

// The plug-in's LV2_Handle points at this.
struct Lv2Instance {
    const std::unique_ptr<Instance> instance = Instance::create();
};

// What a slot's port holds for a value. LV2 has "enabled" in place of bypass.
inline float portValue(uint32_t slot, double value) { return static_cast<float>(slot == SlotBypass ? 1 - value : value); }
