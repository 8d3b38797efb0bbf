#include "generate/subdivide.h"

#include "base/random_lanes.h"

typedef struct {
    const Step *step;
    const Patch *cells;
    float *fine;
    float *noise, *rows[SUBDIVIDE_SCRATCH_ROWS - 1];
} Work;

INLINE const float *corners(const Work *work, int row) {
    return work->cells->values + row * work->cells->stride;
}

INLINE void swap(float **a, float **b) {
    float *kept = *a;
    *a = *b, *b = kept;
}

INLINE void mean_of_2(float *out, const float *a, const float *b, int count) {
    for (int i = 0; i < count; i += LANES)
        vf_store(out + i, (vf_load(a + i) + vf_load(b + i)) * 0.5f);
}

INLINE void mean_of_4(float *out, const float *a, const float *b, const float *c, const float *d,
                      int count) {
    for (int i = 0; i < count; i += LANES)
        vf_store(out + i,
                 ((vf_load(a + i) + vf_load(b + i)) + (vf_load(c + i) + vf_load(d + i))) * 0.25f);
}

// The cubic B-spline's weights at an old point: 1/8, 6/8, 1/8.
INLINE void spline(float *out, const float *before, const float *at, const float *after,
                   int count) {
    for (int i = 0; i < count; i += LANES)
        vf_store(out + i,
                 (vf_load(before + i) + vf_load(after + i)) * 0.125f + vf_load(at + i) * 0.75f);
}

static void draw_noise(const Step *step, PointKind kind, int64_t x, int64_t y, int count,
                       float *noise) {
    for (int done = 0, run = count; done < count; done += run, x = 0) {
        if (step->cells_across)
            run = (int)MIN(count - done, step->cells_across - x);
        simd_call(random_row)(step->keys[kind], step->distribution, x, y, run, noise + done);
    }
}

// `values` are points of one kind, in the cells from (column, row) of the patch.
INLINE void perturb(const Work *work, PointKind kind, int column, int row, float *values,
                    int count) {
    const Step *step = work->step;
    float amplitude = step->amplitudes[kind];
    if (amplitude == 0)
        return;
    int64_t x = work->cells->x + column, y = work->cells->y + row;
    if (step->cells_across)
        x = floor_mod(x, step->cells_across);
    if (step->cells_down)
        y = floor_mod(y, step->cells_down);

    RandomRun run = random_run(step->keys[kind], x, y);
    bool is_one_run =
        count <= run.length && (!step->cells_across || x + count <= step->cells_across);
    if (is_one_run && step->distribution == DISTRIBUTION_UNIFORM && !step->clamp) {
        RandomLanes lanes = random_lanes(run.key, run.start);
        for (int i = 0; i < count; i += LANES)
            vf_store(values + i, vf_load(values + i) + random_next(&lanes) * amplitude);
        return;
    }
    draw_noise(step, kind, x, y, count, work->noise);
    for (int i = 0; i < count; i += LANES) {
        vfloat value = vf_load(values + i) + vf_load(work->noise + i) * amplitude;
        vf_store(values + i, step->clamp ? vf_clamp(value, 0, 1) : value);
    }
}

INLINE void write_row(const Work *work, int fine_row, const float *even, const float *odd) {
    float *out = work->fine + fine_row * work->cells->stride;
    for (ptrdiff_t i = 0, count = work->cells->width; i < count; i += LANES)
        vf_store_pairs(out + 2 * i, vf_load(even + i), vf_load(odd + i));
}

// Edges first, then each centre from the four edges around it. When the edges are not perturbed
// that is the mean of the corners, so this serves `center` too.
static void midpoint(const Work *work) {
    int width = work->cells->width;
    float *top = work->rows[0], *bottom = work->rows[1];
    float *left = work->rows[2], *center = work->rows[3];
    mean_of_2(top, corners(work, 0), corners(work, 0) + 1, width);
    perturb(work, TOP, 0, 0, top, width);
    for (int row = 0; row < work->cells->height; row++) {
        const float *upper = corners(work, row), *lower = corners(work, row + 1);
        mean_of_2(left, upper, lower, width + 1);
        perturb(work, LEFT, 0, row, left, width + 1);
        mean_of_2(bottom, lower, lower + 1, width);
        perturb(work, TOP, 0, row + 1, bottom, width);
        write_row(work, 2 * row, upper, top);
        mean_of_4(center, top, bottom, left, left + 1, width);
        perturb(work, CENTER, 0, row, center, width);
        write_row(work, 2 * row + 1, left, center);
        swap(&top, &bottom);
    }
}

// From the cell left of the patch.
static void diamond_centers(const Work *work, int row, float *centers) {
    const float *upper = corners(work, row) - 1, *lower = corners(work, row + 1) - 1;
    mean_of_4(centers, upper, upper + 1, lower, lower + 1, work->cells->width + 1);
    perturb(work, CENTER, -1, row, centers, work->cells->width + 1);
}

// Centres first, then each edge from its two ends and the two centres beside it.
static void diamond_square(const Work *work) {
    int width = work->cells->width;
    float *above = work->rows[0], *centers = work->rows[1];
    float *top = work->rows[2], *left = work->rows[3];
    diamond_centers(work, -1, above);
    for (int row = 0; row < work->cells->height; row++) {
        const float *upper = corners(work, row), *lower = corners(work, row + 1);
        diamond_centers(work, row, centers);
        mean_of_4(top, upper, upper + 1, above + 1, centers + 1, width);
        perturb(work, TOP, 0, row, top, width);
        mean_of_4(left, upper, lower, centers, centers + 1, width);
        perturb(work, LEFT, 0, row, left, width);
        write_row(work, 2 * row, upper, top);
        write_row(work, 2 * row + 1, left, centers + 1);
        swap(&above, &centers);
    }
}

// Enlarge with the B-spline, down and then across, and perturb every point.
static void smooth(const Work *work) {
    int width = work->cells->width;
    float *line = work->rows[0], *even = work->rows[1], *odd = work->rows[2];
    for (int fine_row = 0; fine_row < 2 * work->cells->height; fine_row++) {
        int row = fine_row / 2;
        bool between = fine_row % 2;
        const float *upper = corners(work, row) - 1, *lower = corners(work, row + 1) - 1;
        if (between)
            mean_of_2(line, upper, lower, width + 2);
        else
            spline(line, corners(work, row - 1) - 1, upper, lower, width + 2);
        spline(even, line, line + 1, line + 2, width);
        mean_of_2(odd, line + 1, line + 2, width);
        perturb(work, between ? LEFT : CORNER, 0, row, even, width);
        perturb(work, between ? CENTER : TOP, 0, row, odd, width);
        write_row(work, fine_row, even, odd);
    }
}

void SIMD_NAME(subdivide)(const Step *step, const Patch *cells, float *fine, float *scratch) {
    Work work = {.step = step, .cells = cells, .noise = scratch};
    work.fine = fine;
    for (int i = 0; i < COUNT_OF(work.rows); i++)
        work.rows[i] = scratch + (i + 1) * cells->stride;
    if (step->method == METHOD_SMOOTH)
        smooth(&work);
    else if (step->method == METHOD_DIAMOND_SQUARE)
        diamond_square(&work);
    else
        midpoint(&work);
}
