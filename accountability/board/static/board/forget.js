// For the sign-in page: whoever picks this tablet up next must find no board in it.
import { counted } from "./lib/format.js";
import { forgetAll, forgetBoards, waitingTaps } from "./lib/stored.js";

const notice = document.getElementById("unsent");
// A tap may be a mayday, so only a person's decision erases it.
if ("putOut" in notice.dataset) forgetAll();
else forgetBoards();

const { length } = waitingTaps("");
notice.textContent = `This tablet holds ${counted(length, "unsent tap")}. Use the radio, and sign in again.`;
notice.hidden = length === 0;
