#include "color/palette.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "graph/operation.h"

enum { TABLES = 10 };

static void destroy(Object *object) {
    memory_free(((Palette *)object)->starts);
    memory_free(((Palette *)object)->stops);
}

const ObjectClass palette_class = {"palette", destroy};

static void add_segment(Palette *palette, Stop from, Stop to) {
    int i = palette->count++;
    float width = (float)to.position - (float)from.position;
    palette->starts[i] = (float)from.position;
    palette->inverse_widths[i] = width > 1e-30f ? 1 / width : 0;
    for (int channel = 0; channel < 4; channel++) {
        palette->colors[channel][i] = (float)from.color[channel];
        palette->changes[channel][i] = (float)to.color[channel] - (float)from.color[channel];
    }
}

static bool allocate_tables(Palette *palette, size_t segments) {
    size_t room = LOOKUP_ENTRIES;
    while (room <= segments)
        room *= 2;
    float *tables = palette->starts = memory_zeroed(room * TABLES, sizeof(float));
    if (!tables)
        return false;
    for (size_t i = 0; i < room; i++)
        tables[i] = INFINITY;
    palette->inverse_widths = tables + room;
    for (size_t channel = 0; channel < 4; channel++) {
        palette->colors[channel] = tables + (2 + channel) * room;
        palette->changes[channel] = tables + (6 + channel) * room;
    }
    return true;
}

static bool keep_stops(Palette *palette, const Stop *stops, size_t count) {
    Stop *next = palette->stops = memory_alloc(count + 2, sizeof(Stop));
    if (!next)
        return false;
    if (stops[0].position > 0)
        *next = stops[0], next++->position = 0;
    double reached = 0;
    for (size_t i = 0; i < count; i++) {
        reached = CLAMP(stops[i].position, reached, 1);
        *next = stops[i], next++->position = reached;
    }
    if (reached < 1)
        *next = stops[count - 1], next++->position = 1;
    palette->stop_count = (size_t)(next - palette->stops);
    return true;
}

Palette *palette_create(const Stop *stops, size_t count) {
    if (count == 0 || count > MAX_STOPS)
        return fail_null("a palette has from 1 to %d stops, not %zu", MAX_STOPS, count);
    Palette *palette = object_create(&palette_class, sizeof *palette);
    if (!palette || !keep_stops(palette, stops, count) ||
        !allocate_tables(palette, palette->stop_count)) {
        object_release(palette);
        return NULL;
    }
    const Stop *stop = palette->stops, *last = stop + palette->stop_count - 1;
    palette->opaque = last->color[ALPHA] >= 1;
    for (; stop < last; stop++) {
        if ((float)stop[1].position > (float)stop->position)
            add_segment(palette, *stop, stop[1]);
        palette->opaque &= stop->color[ALPHA] >= 1;
    }
    // A last, flat segment makes t = 1 give exactly the last colour.
    add_segment(palette, *last, *last);

    palette->is_even = palette->count > LOOKUP_ENTRIES;
    for (int i = 0; i < palette->count; i++)
        palette->is_even &=
            fabsf(palette->starts[i] * (float)(palette->count - 1) - (float)i) < 0.25f;
    while (2 * palette->search_step < palette->count)
        palette->search_step = MAX(2 * palette->search_step, 1);
    return palette;
}

void palette_at(const Palette *palette, float t, float color[4]) {
    t = CLAMP(t, 0.0f, 1.0f);
    int i = 0;
    for (int step = palette->search_step; step > 0; step /= 2)
        i += t >= palette->starts[i + step] ? step : 0;
    float along = (t - palette->starts[i]) * palette->inverse_widths[i];
    for (int channel = 0; channel < 4; channel++)
        color[channel] = palette->colors[channel][i] + along * palette->changes[channel][i];
}

typedef struct {
    Palette *palette;
    Numbers stops;
    double t;
} Arguments;

static bool run_create(const void *arguments, Result *result) {
    Numbers stops = ((const Arguments *)arguments)->stops;
    size_t count = (size_t)stops.count * sizeof(double) / sizeof(Stop);
    return result_object(result, NULL, palette_create((const Stop *)stops.values, count));
}

static bool run_at(const void *arguments, Result *result) {
    const Arguments *args = arguments;
    float color[4];
    palette_at(args->palette, (float)args->t, color);
    for (int channel = 0; channel < 4; channel++)
        result_number(result, NULL, color[channel]);
    return true;
}

const Operation palette_operations[] = OPERATIONS(
    {"core.palette", "A palette from position, red, green, blue and alpha for each stop.",
     PARAMETERS({MEMBER(Arguments, stops), "numbers"}), NULL, "palette", sizeof(Arguments),
     run_create},
    {"palette:at", "Red, green, blue and alpha, each 0..1, at a place in the palette.",
     PARAMETERS({MEMBER(Arguments, palette), "palette"},
                {MEMBER(Arguments, t), "number", "The place, from 0 to 1."}),
     NULL, "number, number, number, number", sizeof(Arguments), run_at});
