// The command line.
#pragma once

#include "base/simd.h"

#include <stddef.h>
#include <stdio.h>

enum { MAX_REPEATS = 256 };

typedef struct {
    const char *items[MAX_REPEATS];
    int count;
} Repeated;

typedef struct {
    const char *recipe; // a path, or "-"
    const char *code;
    const char *out_dir, *seed;
    Repeated settings, readable;
    int threads;
    SimdLevel simd;
    size_t max_memory;
    double timeout; // 0 for none
    bool trust, no_compile, quiet, help, version;
} Options;

// The options point into argv.
bool options_parse(Options *options, int argc, char **argv);
void options_print_help(FILE *stream);
