// The parameters, as hosts show and store them. Their table is in the generated protocol.h.
#pragma once

#include <optional>
#include <string>

#include "protocol.h"

// The nearest value that a parameter takes, or its initial value for NaN.
double clampValue(const Slot& slot, double value);

// Where a value lies on the slot's travel, from 0 to 1.
double positionOf(const Slot& slot, double value);

// The inverse of positionOf.
double valueAt(const Slot& slot, double position);

// A choice's name, or a number without its unit.
std::string formatValue(const Slot& slot, double value);

// Reads a choice's name, or a number with anything after it.
std::optional<double> parseValue(const Slot& slot, const std::string& text);
