// CLAP's render extension, by which a host says that it is offline. The headers in dpf-source lack it.
#pragma once

#include <clap/plugin.h>

struct ClapRender {
    static constexpr const char* id = "clap.render";
    static constexpr int32_t offline = 1;

    bool (*hasHardRealTimeRequirement)(const clap_plugin_t*);
    bool (*set)(const clap_plugin_t*, int32_t mode);
};
