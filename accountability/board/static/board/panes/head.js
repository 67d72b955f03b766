import { h } from "../lib/dom.js";
import { counted, dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { isHeld, outbox, unsent } from "../live/outbox.js";
import { stepsOf } from "../people.js";

const LONG_NAME = 14;
const STATUSES = ["confirmed", "seen", "waiting", "unaccounted"];

/** Once a PAR has ended, the head is about it only while its roll is on screen. */
export function head(board, showsRoll) {
  const isWorking = !board.parOpen && !(board.calling && showsRoll);
  return [incident(board), order(board), timer(board, isWorking), tally(board, isWorking)];
}

function cell(name, tone, label, value, note) {
  return h(`div.cell.${name}`, { class: tone }, h("span.label", label), h("strong.value", value), h("span.note", note));
}

function incident(board) {
  const clock = span((board.closed ? board.t : now()) - board.started_at);
  return h(
    "div.cell.incident",
    h("h1.label", board.incident.practice && h("b.practice", "Practice "), board.name),
    h("strong.value", clock),
    h("span.note", board.address),
  );
}

const whom = ({ building, divisions }) => dotted(building, divisions?.join(", ")) || "Everyone";

function officers({ commander, posts, member }) {
  const holder = (word, id) => member.has(id) && `${word}: ${member.get(id).name}`;
  return dotted(
    commander && `Command: ${commander}`,
    holder("Operations", posts.operations),
    holder("Safety", posts.safety),
  );
}

function order(board) {
  const { order, orders, strategy, closed, rescue_declared } = board;
  if (closed) return cell("order", "", "Incident", "Closed", "");
  const waiting = unsent().find(({ body, stored }) => !stored && stepsOf(body).some((step) => step.do === "order"));
  if (waiting && (outbox.stuck || isHeld(waiting)))
    return cell("order", "warning long", "Not sent yet", waiting.label, "Give it by radio");
  if (!order)
    return cell(
      "order",
      "",
      dotted("No order", rescue_declared && "Rescue declared"),
      strategy ?? "Working",
      officers(board),
    );
  const scope = dotted(
    whom(order),
    order.report_to && `to ${order.report_to}`,
    order.holds_exterior && "exterior attack held",
    ...orders
      .filter(({ given_at }) => given_at !== order.given_at)
      .map((other) => `also ${other.name}: ${whom(other)}`),
    !board.parOpen && officers(board),
  );
  const tone = `${order.kind === "evacuation" ? "danger" : "warning"} ${order.name.length > LONG_NAME ? "long" : ""}`;
  return cell(
    "order",
    tone,
    dotted(board.defensive && strategy, `Ordered ${span(now() - order.given_at)} ago`),
    order.name,
    scope,
  );
}

function timer({ par, parOpen, par_due_at, words, closed, alerts }, isWorking) {
  if (closed) return cell("timer", "", words.par, "–", "");
  const label = par && `${words.par} ${par.number}`;
  if (parOpen) {
    if (par.due_at === par.opened_at) return cell("timer", "late", label, span(now() - par.opened_at), "unsent");
    const leftS = par.due_at - now();
    if (par.state === "filled") return cell("timer", "", label, span(now() - par.opened_at), "filled, still open");
    return cell(
      "timer",
      leftS > 0 ? "" : "late",
      label,
      span(leftS > 0 ? leftS + 1 : -leftS),
      leftS > 0 ? "to answer" : "overdue",
    );
  }
  if (!isWorking)
    return cell("timer", par.state === "complete" ? "" : "late", label, span(par.ended_at - par.opened_at), par.state);
  const last = par ? `last: ${par.state}` : "none yet";
  if (alerts.some(({ kind }) => kind === "par_due")) return cell("timer", "late", words.par, "Due", last);
  if (par_due_at === null) return cell("timer", "", words.par, "–", last);
  return cell("timer", "", `Next ${words.par}`, span(par_due_at - now() + 1), last);
}

function tally(board, isWorking) {
  const [figure, word, detail] = isWorking ? onScene(board) : accounted(board);
  return h(
    "div.cell.tally",
    h("p.count", h("strong.value", figure), " ", h("span", word)),
    !isWorking && meter(board.par),
    h(
      "p.note",
      trouble(board),
      h(
        "span",
        detail.filter(Boolean).map((part, index) => h("span", index > 0 && " · ", part)),
      ),
    ),
  );
}

function accounted({ par: { counts, total, divisions }, in_building }) {
  const [confirmed, seen, waiting] = STATUSES.map((status) => counts[status] ?? 0);
  const detail = [
    divisions?.join(", "),
    `${in_building} in the building`,
    waiting && `${waiting} waiting`,
    `${confirmed} confirmed`,
    `${seen} seen`,
  ];
  return [`${confirmed + seen} of ${total}`, "accounted", detail];
}

function onScene({ in_hazard_zone, in_building, members, units, doubted }) {
  const onScene = members.filter(({ zone }) => zone !== "away").length;
  const companies = counted(units.length, "company", "companies");
  const detail = [h("b", `${in_building} in the building`), doubted && "taps unsent", `${onScene} on scene`, companies];
  return [in_hazard_zone, "in the hazard zone", detail];
}

function meter({ counts }) {
  const part = (status) =>
    counts[status] > 0 && h("i", { key: status, class: status, vars: { share: counts[status] } });
  return h("div.meter", { "aria-hidden": true }, STATUSES.map(part));
}

function trouble(board) {
  const { maydays, unaccounted, members, words } = board;
  const conflicts = members.filter(({ standing }) => standing === "conflict").length;
  const text = dotted(
    maydays.length && `${maydays.length} ${words.mayday}`,
    unaccounted.length && `${unaccounted.length} unaccounted`,
    conflicts && `${conflicts} in conflict`,
  );
  return text && h("b.trouble", { role: "alert" }, icon("warning"), text);
}
