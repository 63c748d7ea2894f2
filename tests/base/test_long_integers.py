import copy
import pickle
import sys

import gmpy2
import pytest

from randdag_gui import Family, doag_asymptotics
from randdag_gui.base.long_integers import LongInteger, printable


def test_huge_public_integers_print_and_no_setting_changes():
    limit = sys.get_int_max_str_digits()
    count, row = Family("doag", 90).count(), doag_asymptotics(90)[-1]
    for number in (count, row.lower_bound, row.upper_bound):
        text = str(gmpy2.mpz(number))
        assert isinstance(number, int)
        assert len(text) > 4300
        assert str(number) == repr(number) == f"{number}" == f"{number:d}" == text
        assert f"{number:,}".replace(",", "") == text
    assert str(row.upper_bound) in repr(row)
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    "spec",
    ["", "d", ",", "_d", "n", "+", " d", "30", "*^31,d", "<30", "030,", "030_", "#x", "_b", ".3e", ".2f"],
)
def test_formats_are_those_of_int(spec):
    assert format(LongInteger(1234567890123), spec) == format(1234567890123, spec)


def test_only_what_python_refuses_to_print_changes_type():
    assert type(printable(10**4300 - 1)) is int
    assert f"{printable(10**4300):.2e}" == "1.00e+4300"


def test_copies_and_pickles_still_print():
    number = printable(10**5000)
    pickles = [pickle.dumps(number, protocol) for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]
    for twin in (copy.deepcopy(number), *map(pickle.loads, pickles)):
        assert str(twin) == "1" + "0" * 5000
