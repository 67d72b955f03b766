"""A real server, whose workers are frozen so that what waits for what does not depend on speed."""

import socket

import psutil

from accountability.roster.pages.weight import MOST_ROWS_IN_THE_SERVER
from tests.support.server import until


def test_abandoned_pages_are_dropped_and_never_delay_the_live_pdf(shared_server):
    server, process = shared_server, psutil.Process(shared_server.pid)
    old, live = server.open_incident(), server.open_incident()
    server.command(old, "close")
    others = process.children()
    assert "House fire" in server.get(f"/records/{old}/").text
    (worker,) = set(process.children()) - set(others)
    worker.suspend()
    readers = [socket.create_connection(("127.0.0.1", server.port)) for _ in range(5)]
    for reader in readers:
        head = f"Host: 127.0.0.1\r\nAuthorization: Bearer {server.tokens['viewer']}"
        reader.sendall(f"GET /records/{old}/ HTTP/1.1\r\n{head}\r\n\r\n".encode())
    assert server.get(f"/records/{live}/ics-211.pdf").content.startswith(b"%PDF")
    assert worker.is_running()
    for reader in readers:
        reader.close()
    until(lambda: not worker.is_running())
    assert server.get(f"/records/{old}/people.csv").status_code == 200


def test_a_roster_is_previewed_imported_listed_and_searched_by_workers(shared_server):
    server, process = shared_server, psutil.Process(shared_server.pid)
    admin, others = server.headers("administrator"), process.children()
    rows = "".join(f"{n},Zoë Li{n}\n" for n in range(100, 101 + MOST_ROWS_IN_THE_SERVER))
    preview = server.http.post("/roster/import", files={"file": f"id,name\n{rows}".encode()}, headers=admin)
    page = server.get(url := preview.headers["Location"], "administrator").text
    digest = page.partition('name="import" value="')[2][:64]
    assert server.http.post(url, data={"import": digest}, headers=admin).status_code == 302
    (worker,) = set(process.children()) - set(others)
    worker.kill()
    until(lambda: worker.status() == psutil.STATUS_ZOMBIE and worker.num_threads() == 1)
    page = server.get("/roster/members?q=zoë li100").text
    assert "Imported upload. 3,001 added." in page
    assert "Zoë Li100" in page
    (lister,) = set(process.children()) - {worker, *others}
    lister.suspend()  # as if it were busy with an import, for which a board must not wait
    try:
        assert server.http.get("/api/v1/roster/members").status_code == 401
        assert server.get("/api/v1/roster/members?name=li").status_code == 422
        assert set(process.children()) <= {lister, worker, *others}
        found = server.get("/api/v1/roster/members?q=zoë li3100").json()
    finally:
        lister.resume()
    assert (found["total"], found["members"][0]["name"]) == (1, "Zoë Li3100")
    assert set(process.children()) - {lister, worker, *others}
