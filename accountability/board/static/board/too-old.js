// Not a module, and in plain syntax: it must run in the browsers that nothing else does.
if (!(window.CSS && CSS.supports("aspect-ratio", "1") && "".replaceAll)) {
  document.getElementById("too-old").removeAttribute("hidden");
}
