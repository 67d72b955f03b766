"""Makes a benchmark's incident eight hours old: python -m benchmarks.server_long INCIDENT, with PARBOARD_HOME set.

Every member passes a door each 20 minutes, and every company answers a PAR as often. The journal is written through
the real core. Raw batches are as many as ten nodes would have sent, but empty, to spare the disk.
"""

import sys

from accountability.storage.home import open_home

HOURS, TURN_S, BATCHES_PER_S = 8, 1200, 100


def main(incident_id):
    open_home()
    from django.db import connection, transaction
    from django.db.models import F

    from accountability.core.entry import Entry
    from accountability.core.events import TagPlaced
    from accountability.live.incidents.loaded import Loaded
    from accountability.storage.ingest.contents import Contents
    from accountability.storage.journal.models import Incident

    Incident.objects.filter(id=incident_id).update(opened_clock=F("opened_clock") - HOURS * 3600)
    loaded = Loaded.load(Incident.objects.get(id=incident_id))
    scene, entries = loaded.scene, []
    members = [(member.id, *member.tags) for member in scene.incident.members.values()]
    units = scene.board(0)["units"]
    for turn in range(HOURS * 3600 // TURN_S):
        start = 60 + turn * TURN_S
        for n, (_, tag) in enumerate(members):
            for step, place in enumerate(("door", "outside" if turn % 2 else "inside")):
                t = start + (2 * n + step) * 400 / len(members)
                heard = TagPlaced(tag, place, t, t - 2, f"g{n % 20}", "portal", "simulated passage")
                entries.append(Entry(scene.seq + 1, t, "Parboard", heard))
                scene.load(entries[-1])
        reports = [{"do": "report", "unit": unit["unit"], "count": len(unit["members"])} for unit in units]
        for n, command in enumerate([{"do": "par"}, *reports, {"do": "complete"}, {"do": "note", "text": "A turn"}]):
            entries += scene.command(command, start + 900 + n, "Command")

    count, opened = HOURS * 3600 * BATCHES_PER_S, loaded.row.opened_clock
    with transaction.atomic(), connection.cursor() as cursor:
        loaded.store(entries)
        cursor.execute(
            "WITH RECURSIVE n(seq) AS (SELECT 1 UNION ALL SELECT seq + 1 FROM n WHERE seq < %s) "
            "INSERT INTO ingest_storedbatch (token_id, boot, seq, received, body) "
            "SELECT 0, 'earlier', seq, %s + seq * %s, %s FROM n",
            [count, opened, 1 / BATCHES_PER_S, Contents(0, 0, None, [], [], {}).pack()],
        )
        cursor.execute(
            "INSERT INTO live_feed (incident_id, batch_id, receivers, after_seq) "
            "SELECT %s, id, '[]', %s FROM ingest_storedbatch",
            [incident_id, scene.seq],
        )
    connection.close()


if __name__ == "__main__":
    main(int(sys.argv[1]))
