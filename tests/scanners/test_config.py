import pytest

from scanners.config import ConfigError, load_config

PLAIN = """server = "http://127.0.0.1:8000"
token = "s3cret"
spool = "spool.db"

[[receiver]]  # côté A
id = "a-in"
kind = "ble"
adapter = "hci0"
"""
SECOND = '[[receiver]]\nid = "{}"\nkind = "ble"\nadapter = "{}"\n'


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "node.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_config(tmp_path / "node.toml")

    return load


def test_paths_are_beside_the_file_and_addresses_are_spelt_one_way(load, tmp_path):
    config = load(PLAIN.replace("hci0", " 00-1a-7d-da-71-13").replace("8000", "8000/"))
    assert (config.spool, config.server) == (str(tmp_path / "spool.db"), "http://127.0.0.1:8000")
    assert config.receiver[0].adapter == "00:1A:7D:DA:71:13"
    assert "s3cret" not in repr(config)


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(" = ", "\xa0= "),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(load, saved):
    assert load(saved) == load(PLAIN)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace('token = "s3cret"', ""), "token: it is missing"),
        (PLAIN.replace("spool.db", "~no-such-user/spool.db"), "no user's"),
        (PLAIN.replace("s3cret", "s3cret too"), "token: a token has no spaces"),
        (PLAIN.replace("http://", ""), "server: it must be an address such as"),
        (PLAIN.replace("8000", "80000"), "server: Port out of range"),
        (PLAIN.replace("adapter", "adaptor"), "receiver 1: adaptor: no such key; did you mean adapter?"),
        (PLAIN.replace('"hci0"', "0"), "receiver 1: adapter: it must be text, in quotes"),
        (PLAIN.replace("hci0", "usb0"), "receiver 1: adapter: it must be an address"),
        (PLAIN.replace('"ble"', '"wifi"'), "receiver 1: kind: it is 'wifi', and must be one of ble, hci"),
        (PLAIN.replace("a-in", "a" * 65), "receiver 1: id:"),
        (PLAIN.replace("a-in", "côté").encode("cp1252"), "receiver 1: id: it is not UTF-8"),
        (PLAIN.replace("[[receiver]]", "[receiver]"), "receiver: each receiver needs a table headed [[receiver]]"),
        (PLAIN.replace('"a-in"', "“a-in”"), "line 6, column 6). Use straight quotes"),
        (f"```toml\n{PLAIN}```\n", "Delete the lines of ```"),
        (f'# Bo’s\nspool = "C:\\Users\\bo"\n{PLAIN}', "between single quotes"),
        (PLAIN + 'reference = "beacon 1"', "receiver 1: reference: 'beacon 1' is not a tag"),
        (PLAIN + "spool_limit_mb = 5", "spool_limit_mb: it must come before the first [[receiver]]"),
        (PLAIN + SECOND.format("a-in", "hci1"), "receiver: 2 receivers have the id 'a-in'"),
        (PLAIN + SECOND.format("a-out", "HCI0"), "receiver: 2 receivers have the adapter hci0"),
        (PLAIN + '[[receiver]]\nid = "u"\nkind = "llrp"\nhost = "r:5084"\nantenna = 1', "receiver 2: host:"),
        ('ca = "ca.pem"\n' + PLAIN, "ca: a pinned certificate needs a server that starts with https://"),
        ("version = 2\nnovelty = 1\n" + PLAIN, "version: 2 is from a newer Parboard"),
    ],
    ids=lambda value: value[:40] if len(value) < 90 else "",
)
def test_a_mistake_is_named_and_the_token_is_never_shown(load, text, words):
    with pytest.raises(ConfigError) as error:
        load(text)
    assert words in str(error.value)
    assert "s3cret" not in str(error.value).partition("node.toml")[2]
