// Not a module: it must run before the first paint, or a white page would flash at night.
{
  const root = document.documentElement;
  const byDevice = matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day";
  root.dataset.theme = document.cookie.match(/(?:^|; )theme=(day|night)/)?.[1] ?? byDevice;

  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-switch-theme]")) return;
    root.dataset.theme = root.dataset.theme === "night" ? "day" : "night";
    // biome-ignore lint/suspicious/noDocumentCookie: plain HTTP has no cookieStore
    document.cookie = `theme=${root.dataset.theme}; path=/; max-age=31536000; samesite=lax`;
  });
}
