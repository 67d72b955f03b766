// Keeps the element marked data-live up to date from that address, in place, so that focus and taps survive.
import { poll } from "./poll.js";

let pressed = false;
for (const name of ["pointerdown", "pointerup", "pointercancel"]) {
  addEventListener(name, () => {
    pressed = name === "pointerdown";
  });
}

function patch(shown, fresh) {
  const wanted = [...fresh.childNodes];
  for (const [index, node] of wanted.entries()) {
    const old = shown.childNodes[index];
    if (!old) shown.append(node);
    else if (old.nodeName !== node.nodeName || old.id !== node.id) old.replaceWith(node);
    else if (old.nodeType !== Node.ELEMENT_NODE) old.nodeValue = node.nodeValue;
    else if (!old.isEqualNode(node)) {
      for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of node.attributes) old.setAttribute(name, value);
      patch(old, node);
    }
  }
  while (shown.childNodes.length > wanted.length) shown.lastChild.remove();
}

const region = document.querySelector("[data-live]");
if (region) {
  poll(
    region.dataset.live,
    1000,
    async (response) => {
      const fresh = document.createElement("template");
      fresh.innerHTML = await response.text();
      if (!pressed) patch(region, fresh.content);
    },
    (answered) => {
      document.querySelector("[data-stale]").hidden = answered;
      region.classList.toggle("stale", !answered);
    },
  );
}
