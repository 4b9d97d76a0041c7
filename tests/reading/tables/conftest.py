from io import BytesIO

import pytest

from tropsym.errors import InputError
from tropsym.reading.tables import read_table


@pytest.fixture
def read():
    """Read a table from the text or the bytes of a file."""

    def read(contents, **options):
        return read_table(BytesIO(contents.encode() if isinstance(contents, str) else contents), **options)

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def refusal(contents, **options):
        with pytest.raises(InputError) as caught:
            read(contents, **options)
        return str(caught.value)

    return refusal
