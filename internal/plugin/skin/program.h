// Finding the stringphone program, and having it read and write saved states.
#pragma once

#include "child.h"

// Runs the program for the answer to a KindState or a KindSound. Throws std::runtime_error with the program's reason.
Message convert(const std::string& program, const Message& request);

struct Program {
    std::string path;
    Message firstSound;
};

// Returns the first program of the skin's own version. Throws std::runtime_error with what the player should do.
Program findProgram();
