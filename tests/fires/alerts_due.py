"""The alerts that must stand just after a tap, if its sender had seen the board as it stood."""


def alerts_due(tap, before, server):
    """Each as (kind, subject). `before` is the screen on which the tap was made."""
    message = tap.message
    covered = [before.rows[id] for id in tap.covers if id in before.rows]
    absent = [row for row in covered if row["id"] not in {member.id for member in message.about}]
    if message.raises == "reentry" and before.evacuating:  # a crew that was never heard to leave cannot go back in
        yield from (("reentry", row["id"]) for row in covered if row["place"] == "outside")
    elif message.raises:
        yield from ((message.raises, member.id) for member in tap.true_of if member.id in tap.covers)
    if message.short and not tap.slip and any(row["status"] != "unaccounted" for row in absent):
        yield "count_mismatch", tap.command["unit"]
    if message.do == "report" and message.says == "out" and tap.adds_up:
        yield from (("conflict", row["id"]) for row in covered if _has_a_tag_inside(row, server))
    if message.do == "assign" and message.says == "in" and not tap.slip:  # rule 12: the crew moves on without them
        yield from (("left_behind", row["id"]) for row in absent if ("left_behind", row["id"]) in before.alerts)


def _has_a_tag_inside(row, server):
    if row["rests_on"] != "tag" or row["place"] != "inside":
        return False
    tags = server.scene.member(row["id"], server.t)["tags"]
    return any(tag["place"] == "inside" and not tag["lost"] and not tag["overruled"] for tag in tags)
