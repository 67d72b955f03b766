"""What the `hci` source costs a node. The controller is simulated; Bumble, HCI and the node process are real.

python -m benchmarks.node_hci
"""

import subprocess
import tempfile
import time
from pathlib import Path

import psutil

from tests.scanners.rig import Background, Post, start_node, until, write_config
from tests.support.bluez import ibeacon
from tests.support.controller import Dongle

TAGS, PER_S, SECONDS = 100, 1000, 10


def main() -> None:
    background, post = Background(), Post()
    dongle = background.wait(background.call(Dongle).plug_in())

    def burst() -> None:
        for tag in range(TAGS):
            dongle.advertise(f"C0:00:00:00:01:{tag:02X}", -60, ibeacon(1, tag))

    with tempfile.TemporaryDirectory() as folder:
        config = write_config(Path(folder), post.url, {"id": "in", "kind": "hci", "adapter": dongle.adapter})
        with start_node(config, stderr=subprocess.DEVNULL) as process:
            try:
                until(lambda: post.batches and post.batches[-1].receivers["in"])
                node = psutil.Process(process.pid)
                cpu_s, began_at = sum(node.cpu_times()[:2]), time.monotonic()
                for number in range(PER_S * SECONDS // TAGS):
                    time.sleep(max(0.0, began_at + number * TAGS / PER_S - time.monotonic()))
                    background.call(burst)
                time.sleep(2)
                share = (sum(node.cpu_times()[:2]) - cpu_s) / SECONDS
                print(f"{len(post.sightings)} of {PER_S * SECONDS} adverts delivered, at {PER_S} a second")
                print(f"{share:.0%} of one core, {node.memory_info().rss / 1e6:.0f} MB")
            finally:
                process.kill()
    background.close()
    post.close()


if __name__ == "__main__":
    main()
