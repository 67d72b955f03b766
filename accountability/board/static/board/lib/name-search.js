// @ts-check
// Finding a person by what they type, with no server. board/name_search.py does the same, and one test holds both.

const SHORTEST_PART = 3; // fewer letters than this count only at the start of a word
/** @type {Record<string, string>} Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN = { ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", æ: "ae", œ: "oe", ß: "ss", þ: "th" };

/**
 * Lower case, with no accents. Any kind of apostrophe or hyphen parts two words.
 * @param {string} name
 * @returns {string[]}
 */
export function wordsOf(name) {
  const letters = name.toLowerCase().replaceAll("ʼ", "'").normalize("NFKD").replace(/\p{M}/gu, "");
  const plain = Array.from(letters, (letter) => PLAIN[letter] ?? letter).join("");
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * Those whose names hold every typed word, the closest first. If there are none, it is those who share a word.
 * @template {{ name: string }} Person
 * @param {string} typed
 * @param {Person[]} people
 * @returns {Person[]}
 */
export function searchNames(typed, people) {
  const asked = wordsOf(typed);
  const whole = [];
  const partial = [];
  for (const person of people) {
    const words = wordsOf(person.name);
    const fromEachWord = words.map((_, start) => words.slice(start).join(""));
    const begun = asked.filter((word) => fromEachWord.some((rest) => rest.startsWith(word)));
    const within = asked.filter((word) => word.length >= SHORTEST_PART && words.join("").includes(word));
    if (asked.length && asked.every((word) => begun.includes(word) || within.includes(word))) {
      whole.push({ closeness: begun.length + asked.filter((word) => words.includes(word)).length, person });
    } else if (begun.some((word) => word.length >= SHORTEST_PART)) {
      partial.push({ closeness: begun.join("").length, person });
    }
  }
  return (whole.length ? whole : partial).sort((a, b) => b.closeness - a.closeness).map(({ person }) => person);
}
