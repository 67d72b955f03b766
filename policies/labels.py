"""Each key of a pack, and each of its choices, in a chief's words."""

import re

# A key, with * for a name of the pack's own and no row numbers: its label, and then any help.
LABELS = {
    "title": "Title|As the list of procedures shows it",
    "source": "The written procedure that it follows",
    "words.par": "Your word for a PAR",
    "words.division": "Your word for a division",
    "words.rit": "Your word for the rescue crew",
    "words.mayday": "Your word for a mayday",
    "places.divisions": "Places offered on the board",
    "places.zones": "Zone in which each place starts|A place that you add above is listed here once you have saved",
    "places.tasks": "Tasks offered on the board",
    "places.modes": "Modes of operation",
    "places.clear": "Clear of the hazard zone|“usual” is the sides, staging, rehab, the apparatus and the like. "
    "Any other place is in the hazard zone",
    "places.rehab": "Places of rehab|* stands for any text",
    "places.defensive": "Modes that are defensive",
    "places.interior": "A withdrawal to these keeps crews inside|* stands for any text, and [0-9] for a digit",
    "places.exterior": "Unless the place also matches",
    "par.evidence": "What accounts for a member",
    "par.calling_order": "Companies are called",
    "par.egress_s": "Time to answer after an order",
    "par.routine_answer_s": "Time to answer a routine PAR",
    "par.routine_interval_s": "A routine PAR falls due every",
    "par.routine_from": "Counted from",
    "par.elapsed_notice_s": "Notice of the time on scene every",
    "par.confirm_prompt_s": "Prompt for a member seen but unconfirmed after",
    "par.after": "A PAR also falls due after",
    "par.count": "A report’s head count is",
    "par.position": "A report gives the crew’s position",
    "par.status": "A report gives the crew’s status",
    "air.enabled": "Estimate each crew’s air",
    "air.cylinder_l": "Free air in a full cylinder, in litres|About 1200 for 30 minutes, 1800 for 45 and 2400 for 60",
    "air.full_psi": "Full pressure, in psi",
    "air.alarm_psi": "Low-air alarm, in psi",
    "air.rate_l_min": "Litres breathed in a minute",
    "air.amber_s": "Turn amber this long before the alarm",
    "air.warn_s": "Alert this long before the alarm",
    "rest.enabled": "Time work and rest",
    "rest.cylinders": "Cylinders before rehab is due",
    "rest.work_s": "Work before rehab is due",
    "rest.rehab_s": "Time in rehab",
    "crews.two_out": "Warn when fewer than two stand by outside",
    "crews.two_out_s": "Time allowed for two to stand by",
    "crews.alone": "Warn of anyone inside alone",
    "crews.span_of_control": "Crews that one person can supervise",
    "benchmarks.*.label": "Benchmark",
    "benchmarks.*.par": "Makes a PAR due",
    "signals.*.name": "Name",
    "signals.*.device": "Sounded on",
    "signals.*.sequence": "One round|A stretch on each line, such as “sound 10 s Short blasts” or “silence 3-5 s”",
    "signals.*.times": "Rounds",
    "signals.*.at_least": "Its length is a minimum",
    "signals.*.repeats": "Sounded again",
    "orders.*.name": "Name",
    "orders.*.summary": "When to use it",
    "orders.*.scope": "Given to",
    "orders.*.leave": "Crews leave the structure",
    "orders.*.given_by": "Who may give it",
    "orders.*.equipment": "Lines and tools",
    "orders.*.horn": "Signal that the board times",
    "orders.*.command_post_roles": "Who reports to the command post",
    "orders.*.in_person": "They answer in person",
    "orders.*.place": "The order names a place to report to",
    "orders.*.holds_exterior": "Exterior attack waits until the PAR ends",
    "orders.*.reentry.needs_mode": "Re-entry is refused without a mode",
    "orders.*.reentry.listed_mode": "The mode at re-entry is one of those listed",
    "orders.*.reentry.needs_plan": "Re-entry is refused without a plan",
    "orders.*.reentry.plan": "Command gives a plan for re-entry",
    "orders.*.steps": "Steps",
    "orders.*.missing": "If someone is missing under this order",
    "orders.*.closing": "Once the PAR has ended",
    "par.steps": "Steps of a routine PAR",
    "par.closing": "Once a routine PAR has ended",
    "missing.name_on_radio": "Say the member’s name on the radio",
    "missing.steps": "Steps, unless the order that stands has its own",
    "mayday.format": "Name of the card",
    "mayday.fields": "Entries on the card",
    "mayday.fields.label": "Entry",
    "mayday.fields.fill": "Starts as",
    "mayday.steps": "Steps",
    "mayday.closing": "Once the mayday has ended",
    "step.role": "Who",
    "step.text": "Does what",
    "step.say": "Says on the radio",
    "step.otherwise": "Says, if something in that is not known",
    "step.signal": "Signal",
    "step.optional": "Optional",
    "step.if_complete": "Only after a complete PAR",
    "step.source": "Section of your procedure",
}
# By a key's last part and its value, or by the value alone.
CHOICES = {
    "evidence=officer": "A person’s word", "evidence=tag": "A person’s word, or a tag seen outside",
    "inside_first": "Those inside first", "division": "By division, the most at risk first",
    "calling_order=arrival": "In order of arrival", "last_par": "The last PAR", "call": "The time of the call",
    "strategy_change": "A change of strategy", "transfer_of_command": "A transfer of command",
    "hazard": "A report of a hazard", "mayday": "A mayday", "mayday_resolved": "The end of a mayday",
    "no": "Not asked for", "ask": "Asked for; the record shows an omission", "refuse": "Refused without it",
    "repeats=no": "No", "divisions": "Some divisions, or everyone",
    "zones=hazard": "Hazard zone", "zones=indoors": "Indoors, off air", "zones=outside": "Outside",
    "unless_interior": "Unless they are sent to a place inside", "rit": "Rescue crew",
}  # fmt: skip


def label(key: str) -> tuple[str, str]:
    """A key's label and its help."""
    general = re.sub(r"^(orders|signals|benchmarks)\.[^.]+", r"\1.*", key)
    general = re.sub(r"^.*\.(steps|missing|closing)\[\d+\]", "step", general)
    words, _, help = LABELS[re.sub(r"\[\d+\]", "", general)].partition("|")
    return words, help


def choice(key: str, value: str) -> str:
    return CHOICES.get(f"{key.rpartition('.')[2]}={value}") or CHOICES.get(value, value.replace("_", " ").capitalize())


def duration(seconds: float) -> str:
    minutes, rest = divmod(seconds, 60)
    return " ".join(f"{count:g} {unit}" for count, unit in ((minutes, "min"), (rest, "s")) if count)
