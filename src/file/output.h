// A file being written. It has a temporary name until it is committed, so that a failure or a
// signal never damages an existing file or leaves half of a new one.
#pragma once

#include "base/common.h"
#include "file/paths.h"

#include <stdio.h>

typedef struct Output {
    FILE *stream;
    int folder; // -1 for standard output
    char leaf[NAME_CAPACITY], temporary[64];
    int write_error; // the first errno, which sticks
    uint64_t size;
    struct Output *next_open;
} Output;

// `name` is relative to the output folder; "-" is standard output. After success, end with
// output_commit or output_discard. Main thread only.
bool output_open(Output *output, const char *name);
// From one thread at a time.
bool output_write(Output *output, const void *bytes, size_t size);
__attribute__((format(printf, 2, 3))) bool output_print(Output *output, const char *format, ...);
bool output_commit(Output *output);
void output_discard(Output *output);

// What the whole run may write.
void output_set_limits(uint64_t bytes, int files);
// To refuse early what is known to be too large.
bool output_will_fit(uint64_t bytes);
// Counts bytes that are written some other way.
bool output_charge(uint64_t bytes);
// The open file is never replaced, under any name.
void output_protect(int descriptor);

// For a signal handler on the main thread that is about to end the process.
void output_remove_unfinished(void);
