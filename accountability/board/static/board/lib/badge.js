// A badge reader is a keyboard that types an id and Enter.

// A reader types a whole badge in a moment, so a key this much later begins another.
const GAP_MS = 1500;
// In a text box, only typing that no hand could match is taken for a reader's.
const GAP_IN_A_BOX_MS = 50;
const SHORTEST_IN_A_BOX = 4;

export function onBadge(read) {
  let typed = { text: "", at: 0 };
  addEventListener("keydown", (event) => {
    const inABox = event.target.matches?.("input");
    const text = event.timeStamp - typed.at < (inABox ? GAP_IN_A_BOX_MS : GAP_MS) ? typed.text : "";
    const isTyped = event.key.length === 1 && !event.ctrlKey && !event.metaKey && (text || event.key !== " ");
    if (isTyped) {
      typed = { text: text + event.key, at: event.timeStamp };
      if (inABox) return;
    } else if (text.length >= (inABox ? SHORTEST_IN_A_BOX : 1) && (event.key === "Enter" || event.key === "Tab")) {
      typed = { text: "", at: 0 };
      read(text);
    } else return;
    // Or the reader's Enter would also press whichever name has the focus.
    event.preventDefault();
  });
}
