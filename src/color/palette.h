// A palette is a run of straight segments through sRGB colours with alpha, covering 0..1. Anything
// curved is cut into many short segments; a hard edge is two stops at one position.
#pragma once

#include "base/common.h"
#include "base/object.h"

enum { MAX_STOPS = 1 << 20 };

typedef struct {
    double position;
    double color[4];
} Stop;

// Segment i covers starts[i] <= t < starts[i + 1]; the last is flat. Each array has
// room for vf_lookup, and `starts` is infinite past its end, up to a power of two.
typedef struct {
    Object object;
    int count;
    int search_step; // half of that power of two
    bool is_even;    // there are many segments, and i starts near i / (count - 1)
    bool opaque;
    float *starts, *inverse_widths, *colors[4], *changes[4];
    // What it was made from, with a stop at 0 and one at 1.
    Stop *stops;
    size_t stop_count;
} Palette;

extern const ObjectClass palette_class;

// Takes at least one stop, in rising order within 0..1. The end colours extend to 0 and 1.
Palette *palette_create(const Stop *stops, size_t count);

// The same bits as colormap gives. t is clamped, and NaN counts as 0.
void palette_at(const Palette *palette, float t, float color[4]);
