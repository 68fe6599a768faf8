import pytest

from tests.support.rig import Rig


@pytest.fixture
def make_rig():
    rigs = []

    def make(*arguments, **settings):
        rigs.append(Rig(*arguments, **settings))
        return rigs[-1]

    yield make
    for rig in rigs:
        rig.close()


@pytest.fixture
def rig(make_rig):
    return make_rig(vlcd=5)
