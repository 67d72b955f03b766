// A small computer is often left on UTC, while the browser knows where its owner lives.
const select = document.querySelector("[data-offer-zone] select:enabled");
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
if (select && [...select.options].some(({ value }) => value === timeZone)) select.value = timeZone;
