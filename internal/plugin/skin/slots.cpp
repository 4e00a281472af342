#include "slots.h"

#include <strings.h>

#include <algorithm>
#include <charconv>
#include <cmath>

double clampValue(const Slot& slot, double value) {
    if (std::isnan(value)) return slot.initial;
    return std::clamp(slot.integer ? std::round(value) : value, slot.min, slot.max);
}

double positionOf(const Slot& slot, double value) {
    const auto [low, high, taper] = slot.travel;
    value = std::clamp(value, low, high);
    if (taper == Taper::Logarithmic) return std::log(value / low) / std::log(high / low);
    const double share = (value - low) / (high - low);
    return taper == Taper::Cubic ? std::cbrt(share) : share;
}

double valueAt(const Slot& slot, double position) {
    const auto [low, high, taper] = slot.travel;
    position = std::clamp(position, 0.0, 1.0);
    if (taper == Taper::Logarithmic) return clampValue(slot, low * std::pow(high / low, position));
    if (taper == Taper::Cubic) position = position * position * position;
    return clampValue(slot, low + (high - low) * position);
}

// Numbers are written and read with a point, whatever the host's locale.

std::string formatValue(const Slot& slot, double value) {
    value = clampValue(slot, value);
    if (slot.choices) return slot.choices[static_cast<int>(value)];
    const double size = std::abs(value);
    const int decimals = slot.integer || size >= 1000 ? 0 : size >= 10 ? 1 : size >= 1 || size == 0 ? 2 : 4;
    char text[32];
    return {text, std::to_chars(text, std::end(text), value, std::chars_format::fixed, decimals).ptr};
}

std::optional<double> parseValue(const Slot& slot, const std::string& text) {
    for (int i = 0; slot.choices && i <= slot.max; i++) {
        if (strcasecmp(slot.choices[i], text.c_str()) == 0) return i;
    }
    double value = 0;
    const size_t start = std::min(text.find_first_not_of(" +"), text.size());
    const auto result = std::from_chars(text.data() + start, text.data() + text.size(), value);
    if (slot.choices || result.ec != std::errc()) return std::nullopt;
    return clampValue(slot, value);
}
