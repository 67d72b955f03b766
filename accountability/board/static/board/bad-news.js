// Lays over the server's board whatever the unsent taps say against it. Good news waits for the server; bad news cannot.

const BY_RADIO = "Unsent. Announce it by radio.";

/** A copy of `json` that shows nobody as safer than `taps` say. `declared` lists those in an unsent mayday. */
export function withBadNews(json, taps) {
  if (!taps.length) return { ...json, declared: [] };
  const board = { ...JSON.parse(JSON.stringify(json)), declared: [] };
  for (const { body } of taps) NEWS[body.do]?.(board, body);
  return board;
}

const NEWS = {
  mayday(board, body) {
    for (const member of concerned(board, body)) {
      board.declared.push(member.id);
      demote(board, member, "unaccounted");
    }
  },
  missing(board, body) {
    for (const member of concerned(board, body)) {
      member.flags.push("missing");
      demote(board, member, "unaccounted");
      raise(board, "unaccounted", member.id, `${member.name} is reported missing`);
    }
  },
  hazard: (board, { key, text }) => raise(board, "hazard", key, `${text} (unsent)`),
  report: checkCount,
  assign(board, body) {
    if (isClear(board, body)) return checkCount(board, body);
    const crew = concerned(board, body);
    for (const member of body.members || body.count === crew.length ? crew : withoutDriver(crew)) {
      sendIn(board, member);
      Object.assign(member, { division: body.division, task: body.task });
    }
  },
  deploy_rit(board, body) {
    for (const member of withoutDriver(concerned(board, body))) sendIn(board, member);
  },
  place(board, body) {
    if (body.place === "inside" || body.place === "door")
      for (const each of concerned(board, body)) sendIn(board, each);
  },
};

function concerned({ members }, { member, members: some, unit }) {
  if (member || some) return members.filter(({ id }) => id === member || some?.includes(id));
  return unit ? members.filter((each) => each.unit === unit) : [];
}

function withoutDriver(crew) {
  const going = crew.filter(({ role }) => role !== "driver");
  return going.length ? going : crew;
}

function isClear({ policy, divisions }, { division, clear }) {
  const isIt = (name) => name.toLowerCase() === division.toLowerCase();
  return clear ?? divisions.find(({ name }) => isIt(name))?.clear ?? policy.clear.some(isIt);
}

function raise({ alerts }, kind, subject, text) {
  if (!alerts.some((alert) => alert.kind === kind && alert.subject === subject))
    alerts.push({ kind, subject, text, action: BY_RADIO });
}

function holdOpen({ par }) {
  if (par?.state === "open" || par?.state === "filled")
    Object.assign(par, { state: "open", blocked: par.blocked ?? "An unsent tap says that not everyone is out." });
}

function demote(board, member, status) {
  if (!member.status) return;
  if (!board.par) return;
  const { counts } = board.par;
  counts[member.status] -= 1;
  counts[status] = (counts[status] ?? 0) + 1;
  member.status = status;
  holdOpen(board);
}

function sendIn(board, member) {
  if (member.place !== "inside") Object.assign(member, { place: "inside", rests_on: "assignment", at_pump: false });
  if (board.order?.leave && member.status !== "unaccounted") demote(board, member, "waiting");
}

/** An officer may count the whole crew, or the part of it that the PAR covers. */
function checkCount(board, body) {
  const [{ count }, crew] = [body, concerned(board, body)];
  const expected = (!board.par?.ended_at && crew.filter(({ status }) => status).length) || crew.length;
  const unit = board.units.find((each) => each.unit === body.unit);
  if (!unit || typeof count !== "number" || count === crew.length || count === expected) return;
  unit.miscount = { count, expected };
  board.alerts = board.alerts.filter(({ kind, subject }) => kind !== "count_mismatch" || subject !== body.unit);
  raise(board, "count_mismatch", body.unit, `${body.unit} counted ${count} of ${expected} (unsent)`);
  holdOpen(board);
}
