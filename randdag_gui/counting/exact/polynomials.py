"""Polynomials in y, cut after a degree, each held in one long integer with y a power of two."""

from collections.abc import Iterable

import gmpy2


class Polynomials:
    """Packs polynomials into long integers, so that GMP does their arithmetic.

    Adding and multiplying the integers does the same to the polynomials, provided that the true
    coefficients that are read in the end lie between 0 and `bound`.

    With no degree, y is 1: a polynomial is then just the sum of its coefficients, its one "coefficient".
    """

    def __init__(self, degree: int | None, bound: int = 0) -> None:
        self.degree = degree
        self.bits = 0 if degree is None else int(bound).bit_length() + 1
        self._length = self.bits * ((degree or 0) + 1)

    def cut(self, value: int) -> int:
        return gmpy2.f_mod_2exp(value, self._length) if self.bits else value

    def times(self, first: int, second: int) -> int:
        return self.cut(first * second)

    def power(self, base: int, exponent: int) -> int:
        result = gmpy2.mpz(1)
        for bit in bin(exponent)[2:]:
            result = self.times(result, result)
            result = self.times(result, base) if bit == "1" else result
        return result

    def monomial(self, power: int) -> int:
        return self.cut(gmpy2.mpz(1) << self.bits * power)

    def pack(self, coefficients: Iterable[int]) -> int:
        terms = [gmpy2.mpz(coefficient) for coefficient in coefficients]
        return self.cut(gmpy2.pack(terms, self.bits)) if self.bits else sum(terms)

    def coefficients(self, value: int) -> list[int]:
        if self.degree is None:
            return [value]
        terms = gmpy2.unpack(self.cut(value), self.bits)
        return terms + [0] * (self.degree + 1 - len(terms))

    def coefficient(self, value: int, power: int) -> int:
        return gmpy2.f_mod_2exp(gmpy2.mpz(value) >> self.bits * power, self.bits) if self.bits else value
