import pytest

from scanners.sources.wiring import run_sources
from tests.scanners.rig import Background, Ear, Post, start_node


@pytest.fixture
def post():
    post = Post()
    yield post
    post.close()


@pytest.fixture
def background():
    background = Background()
    yield background
    background.close()


@pytest.fixture
def hearing(background, monkeypatch):
    """Runs the real sources of some receivers, and gives the Ear that they report to."""
    for source in ("ble", "hci", "esphome", "llrp", "badge"):
        monkeypatch.setattr(f"scanners.sources.{source}.RETRY_S", 0.2)  # the benchmark measures the real pace

    def start(*receivers, enrolled=()):
        ear = Ear()
        background.start(run_sources(receivers, ear, enrolled))
        return ear

    return start


@pytest.fixture
def node_process():
    processes = []

    def start(config, **options):
        processes.append(start_node(config, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()
