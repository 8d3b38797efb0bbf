// Running recipes. This folder holds the only code that sees Lua.
#pragma once

#include "base/buffer.h"

typedef struct {
    const char *name; // for messages
    Buffer source;    // from text_decode
    bool guessed_encoding;
    const char *seed;            // as typed, or NULL
    const char *const *settings; // NAME=VALUE
    int setting_count;
    bool trusted, no_compile;
} Recipe;

typedef enum { EXIT_OK, EXIT_FAILED, EXIT_USAGE } ExitStatus;

// Unless it succeeds, error_message() says why.
ExitStatus host_run(const Recipe *recipe);

// Makes running Lua code notice a stop request. Safe in a signal handler on the main thread.
void host_interrupt(void);
