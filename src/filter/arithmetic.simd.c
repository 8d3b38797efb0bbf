// The operators between fields and numbers.
#include "base/vector_maths.h"
#include "graph/operation.h"
#include "graph/pointwise.h"

typedef struct {
    Node *a, *b;
} Operands;

// Defines run_NAME, for an expression in the vectors a and b.
#define BINARY(name, expression)                                                                   \
    static bool fill_##name(const Node *node, const Tile *inputs, Tile *out) {                     \
        (void)node;                                                                                \
        FOR_EACH_VECTOR(out, at) {                                                                 \
            vfloat a = get(&inputs[0], 0, at), b = get(&inputs[1], 0, at);                         \
            put(out, 0, at, expression);                                                           \
        }                                                                                          \
        return true;                                                                               \
    }                                                                                              \
    static bool run_##name(const void *arguments, Result *result) {                                \
        static const NodeType type = {.cost = 0.15f, .fill = fill_##name};                         \
        return combine(&type, arguments, result);                                                  \
    }

static bool combine(const NodeType *type, const Operands *operands, Result *result) {
    Node *inputs[] = {operands->a, operands->b};
    return result_object(result, NULL, node_derive(type, FIELD_PLANES, inputs, 2));
}

BINARY(add, a + b)
BINARY(subtract, a - b)
BINARY(multiply, (a * b))
BINARY(divide, a / b)

static bool fill_power(const Node *node, const Tile *inputs, Tile *out) {
    (void)node;
    FOR_EACH_STEP(out, at, DOUBLE_LANES) {
        vdouble base = vd_load_floats(address(&inputs[0], 0, at));
        vdouble exponent = vd_load_floats(address(&inputs[1], 0, at));
        // Squares are common, and exact in a double either way.
        vlong needs_pow = (exponent != 2) & (vl_lanes() < out->rect.width - at.column);
        vd_store_floats(address(out, 0, at),
                        vl_any(needs_pow) ? vd_pow(base, exponent) : base * base);
    }
    return true;
}

static bool run_power(const void *arguments, Result *result) {
    static const NodeType type = {.cost = 6, .fill = fill_power};
    return combine(&type, arguments, result);
}

static bool fill_negate(const Node *node, const Tile *inputs, Tile *out) {
    (void)node;
    FOR_EACH_VECTOR(out, at)
        put(out, 0, at, -get(&inputs[0], 0, at));
    return true;
}

static bool run_negate(const void *arguments, Result *result) {
    static const NodeType type = {.cost = 0.1f, .fill = fill_negate};
    const Operands *operands = arguments;
    return result_object(result, NULL, node_derive(&type, FIELD_PLANES, &operands->a, 1));
}

static const Parameter both[] = {{MEMBER(Operands, a), "operand", "The left operand."},
                                 {MEMBER(Operands, b), "operand", "The right operand."},
                                 {0}};

const Operation SIMD_NAME(arithmetic_operations)[] = OPERATIONS(
    {"field:__add", "The sum, pixel by pixel.", both, NULL, "field", sizeof(Operands), run_add},
    {"field:__sub", "The difference, pixel by pixel.", both, NULL, "field", sizeof(Operands),
     run_subtract},
    {"field:__mul", "The product, pixel by pixel.", both, NULL, "field", sizeof(Operands),
     run_multiply},
    {"field:__div", "The quotient, pixel by pixel.", both, NULL, "field", sizeof(Operands),
     run_divide},
    {"field:__pow", "The power, pixel by pixel.", both, NULL, "field", sizeof(Operands), run_power},
    {"field:__unm", "The negative, pixel by pixel.",
     PARAMETERS({MEMBER(Operands, a), "field", "The operand."}), NULL, "field", sizeof(Operands),
     run_negate});
