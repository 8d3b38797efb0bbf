#include "base/random.h"

#include "base/hash.h"
#include "base/vector_maths.h"

// Wide multiplies are slow in vectors, so the key, y and the top half of x are hashed once a row,
// and each lane mixes the bottom half of x into all 64 bits of that. The multipliers were found
// by Chris Wellons's Hash Prospector project.
INLINE vuint hash_lanes(uint64_t row_key, vuint x) {
    vuint bits = x * 0x9e3779b1u + (uint32_t)row_key;
    bits = (bits ^ (bits >> 16) ^ (uint32_t)(row_key >> 32)) * 0x21f0aaadu;
    return (bits ^ (bits >> 15)) * 0x735a2d97u;
}

// Odd multiples of 2^-24, so the mean is exactly 0.
INLINE vfloat uniform(vuint bits) {
    return vf_from_int((vint)bits >> 7 | 1) * 0x1p-24f;
}

// The Box-Muller transform.
INLINE vfloat gaussian(vuint radius_bits, vuint angle_bits) {
    vfloat radius = vf_sqrt(-2.0f * vf_log(vf_abs(uniform(radius_bits))));
    return radius * vf_sin_quarter_turns(uniform(angle_bits));
}

static void random_run(uint64_t row_key, Distribution distribution, uint32_t start, int count,
                       float *values) {
    vuint x = start + (vuint)vi_lanes();
    if (distribution == DISTRIBUTION_UNIFORM) {
        for (int i = 0; i < count; i += LANES, x += LANES)
            vf_store(values + i, uniform(hash_lanes(row_key, x)));
        return;
    }
    uint64_t angle_key = hash_with(row_key, 0);
    for (int i = 0; i < count; i += LANES, x += LANES)
        vf_store(values + i, gaussian(hash_lanes(row_key, x), hash_lanes(angle_key, x)));
}

void SIMD_NAME(random_row)(uint64_t key, Distribution distribution, int64_t x, int64_t y, int count,
                           float *values) {
    // The shift keeps the place where the top half changes far from the origin.
    uint64_t position = (uint64_t)x + 0x80000000u;
    uint64_t key_of_row = hash_with(key, y);
    for (int done = 0; done < count;) {
        int64_t until_carry = 0x100000000 - (int64_t)(uint32_t)position;
        int run = (int)MIN(count - done, until_carry);
        random_run(hash_with(key_of_row, (int64_t)(position >> 32)), distribution,
                   (uint32_t)position, run, values + done);
        position += (uint64_t)run;
        done += run;
    }
}
