# cython: language_level=3
"""Entry points of kernel.h. Each call is short, so that Ctrl-C is seen between two of them."""

from libc.stdint cimport int64_t, uint32_t


cdef extern from "kernel.h":
    int c_unroll "unroll"(uint32_t *, size_t, const uint32_t *, size_t, size_t, size_t, size_t,
                          uint32_t)
    void c_eliminate "eliminate"(uint32_t *, uint32_t *, int64_t *, int64_t *, size_t, size_t,
                                 uint32_t)
    int c_cyclic_product "cyclic_product"(uint32_t *, uint32_t *, uint32_t *, size_t, size_t,
                                          size_t, size_t, uint32_t, uint32_t)


cdef require(bint consistent, uint32_t p):
    if not consistent or not 2 < p < 1 << 30:
        raise ValueError("the shapes disagree, or the prime is out of range")


def unroll(uint32_t[:, ::1] table, const uint32_t[:, ::1] weights, size_t known, size_t start,
           size_t stop, uint32_t p):
    require(weights.shape[1] == table.shape[1] and stop <= <size_t>table.shape[0], p)
    return <bint>c_unroll(&table[0, 0], table.shape[1], &weights[0, 0], weights.shape[0] - 1,
                          known, start, stop, p)


def eliminate(uint32_t[:, ::1] residuals, uint32_t[:, :, ::1] basis, int64_t[::1] degrees,
              int64_t[::1] lengths, uint32_t p):
    cdef Py_ssize_t m = residuals.shape[0], order = residuals.shape[1]
    require(basis.shape[0] == basis.shape[2] == degrees.shape[0] == lengths.shape[0] == m
            and basis.shape[1] == order + 1, p)
    c_eliminate(&residuals[0, 0], &basis[0, 0, 0], &degrees[0], &lengths[0], m, order, p)


def cyclic_product(uint32_t[:, :, ::1] product, uint32_t[:, :, ::1] left,
                   uint32_t[:, :, ::1] right, uint32_t root, uint32_t p):
    cdef Py_ssize_t n = product.shape[0]
    require(left.shape[0] == right.shape[0] == n and n & (n - 1) == 0
            and left.shape[1] == product.shape[1] and left.shape[2] == right.shape[1]
            and right.shape[2] == product.shape[2], p)
    if not c_cyclic_product(&product[0, 0, 0], &left[0, 0, 0], &right[0, 0, 0], n, left.shape[1],
                            left.shape[2], right.shape[2], root, p):
        raise MemoryError
