import subprocess
import sys

PROGRAM = """
import sys
import ratecheck.expectations
from great_expectations.expectations.core import expect_column_kl_divergence_to_be_less_than as user

print(sorted({"altair", "scipy.stats"} & set(sys.modules)))
print(user.stats.entropy([1, 1], base=2), user.alt.Chart.__name__)
from scipy import stats
print(stats.entropy is user.stats.entropy, stats is user.stats)
"""


def test_a_library_that_is_left_out_is_imported_when_an_expectation_needs_it():
    printed = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True).stdout
    assert printed.splitlines() == ["[]", "1.0 Chart", "True False"]
