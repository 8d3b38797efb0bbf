// Reading files whole.
#pragma once

#include "base/buffer.h"

// What a recipe may ask to read.
typedef struct {
    const char *noun;       // "palette"
    const char *extensions; // with spaces between
    size_t max_size;
    bool is_text; // is decoded by text_decode, and travels inside pictures
} InputKind;

// Reads a file that the recipe names, within the rules of paths.h. Main thread only. Here and
// below, `contents` starts empty and is the caller's to free even after a failure.
bool input_read(const InputKind *kind, const char *name, Buffer *contents);

// Reads a file that the user names, without restriction; "-" is standard input.
bool input_read_path(const char *path, size_t max_size, Buffer *contents);
