/* Arithmetic on vectors of residues modulo a prime p < 2^30. */

#include <stddef.h>
#include <stdint.h>

typedef uint32_t residue;

/* The loader picks the clone that suits the processor; the helpers are inlined into each. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORIZED
#endif
#if defined(__GNUC__)
#define HELPER static inline __attribute__((always_inline))
#else
#define HELPER static inline
#endif

/* Bring x < 2p below p; for x < p the difference wraps round to a large number. */
HELPER residue fold(residue x, residue p) { return x - p < x ? x - p : x; }

HELPER residue times(residue a, residue b, residue p) { return (residue)((uint64_t)a * b % p); }

HELPER residue inverse(residue a, residue p) {
    residue result = 1;
    for (residue e = p - 2; e; e >>= 1, a = times(a, a, p))
        if (e & 1) result = times(result, a, p);
    return result;
}

/* Shoup's product by a fixed factor, for any 32-bit x. */
typedef struct { residue value, quotient; } factor;

HELPER factor fix(residue value, residue p) {
    factor f = {value, (residue)(((uint64_t)value << 32) / p)};
    return f;
}

HELPER residue scale(residue x, factor f, residue p) {
    return fold(x * f.value - (residue)((uint64_t)x * f.quotient >> 32) * p, p);
}

HELPER void add_multiple(residue *__restrict y, const residue *__restrict x, size_t n, factor f,
                         residue p) {
    for (size_t i = 0; i < n; i++) y[i] = fold(y[i] + scale(x[i], f, p), p);
}

HELPER residue dot(const residue *x, const residue *y, size_t n, residue p) {
    uint64_t wrapped = 0, high = 0;
    for (size_t i = 0; i < n; i++) {
        uint64_t product = (uint64_t)x[i] * y[i];
        wrapped += product;
        high += product >> 32;
    }
    uint64_t low = wrapped - (high << 32);
    return (residue)((((high % p) << 32) + low % p) % p);
}

/* Transform n rows of `width` residues; the rows come out in bit-reversed order.
   roots[k] is the k-th power of a primitive n-th root of unity. */
HELPER void transform(residue *data, size_t n, size_t width, const factor *roots, residue p) {
    for (size_t half = n / 2, step = 1; half; half /= 2, step *= 2)
        for (size_t start = 0; start < n; start += 2 * half)
            for (size_t k = 0; k < half; k++) {
                residue *__restrict x = data + (start + k) * width;
                residue *__restrict y = x + half * width;
                factor root = roots[k * step];
                for (size_t i = 0; i < width; i++) {
                    residue u = x[i], v = y[i];
                    x[i] = fold(u + v, p);
                    y[i] = scale(u + p - v, root, p);
                }
            }
}

/* Undo `transform`, up to a factor n. */
HELPER void transform_back(residue *data, size_t n, size_t width, const factor *roots, residue p) {
    for (size_t half = 1, step = n / 2; half < n; half *= 2, step /= 2)
        for (size_t start = 0; start < n; start += 2 * half)
            for (size_t k = 0; k < half; k++) {
                residue *__restrict x = data + (start + k) * width;
                residue *__restrict y = x + half * width;
                factor root = roots[k ? n - k * step : 0];
                for (size_t i = 0; i < width; i++) {
                    residue u = x[i], v = scale(y[i], root, p);
                    x[i] = fold(u + v, p);
                    y[i] = fold(u + p - v, p);
                }
            }
}
