#include "color/palette.h"
#include "graph/operation.h"
#include "graph/pointwise.h"

typedef struct {
    Node *field;
    Palette *palette;
} Arguments;

INLINE vint find_segment(const Palette *palette, int count, vfloat t) {
    if (palette->is_even) {
        vint nearest = vf_to_int(t * (float)(palette->count - 1) + 0.5f);
        return nearest + (t < vf_gather(palette->starts, nearest)); // true is -1
    }
    vint segment = {0};
    for (int step = palette->search_step; step > 0; step /= 2)
        segment += step & (t >= vf_lookup(palette->starts, count, segment + step));
    return segment;
}

// Inlined for constant values of `count`, so that each lookup is chosen once.
INLINE void map_tile(Palette palette, int count, const Tile *field, const Tile *out) {
    FOR_EACH_VECTOR(out, at) {
        vfloat t = vf_clamp(get(field, 0, at), 0, 1);
        vint segment = find_segment(&palette, count, t);
        vfloat along = (t - vf_lookup(palette.starts, count, segment)) *
                       vf_lookup(palette.inverse_widths, count, segment);
#pragma GCC unroll 4
        for (int plane = 0; plane < IMAGE_PLANES; plane++)
            put(out, plane, at,
                plane == ALPHA && palette.opaque
                    ? vf_all(1)
                    : vf_lookup(palette.colors[plane], count, segment) +
                          along * vf_lookup(palette.changes[plane], count, segment));
    }
}

static bool fill(const Node *node, const Tile *inputs, Tile *out) {
    const Palette *palette = *(Palette **)node->state;
    if (palette->count <= 16)
        map_tile(*palette, 16, inputs, out);
    else if (palette->count <= 32)
        map_tile(*palette, 32, inputs, out);
    else
        map_tile(*palette, INT32_MAX, inputs, out);
    return true;
}

static void destroy(Node *node) {
    object_release(*(Palette **)node->state);
}

static bool run(const void *arguments, Result *result) {
    static const NodeType type = {
        .state_size = sizeof(Palette *), .cost = 1, .fill = fill, .destroy = destroy};
    const Arguments *args = arguments;
    Node *node = node_derive(&type, IMAGE_PLANES, &args->field, 1);
    if (node) {
        *(Palette **)node->state = object_retain(args->palette);
        node->opaque = args->palette->opaque;
    }
    return result_object(result, NULL, node);
}

const Operation SIMD_NAME(colormap_operations)[] = OPERATIONS(
    {"field:colormap",
     "An image in which 0..1 spans the palette. Values beyond take the end colours; NaN the first.",
     PARAMETERS({MEMBER(Arguments, field), "field"},
                {MEMBER(Arguments, palette), "palette", "The colours.", "gray"}),
     NULL, "image", sizeof(Arguments), run});
