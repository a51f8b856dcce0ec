// Many results as a ZIP, with a word on each photograph that it lacks.

/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { downloadZip } from "../state/downloads.js";
import { relist } from "../state/jobs.js";
import { lastingId } from "../state/notes.js";
import { isCheck, withResults } from "../state/options.js";
import { allPhotos, oldestJobOf } from "../state/photos.js";
import { isActive, nameOf } from "../state/store.js";
import { tell } from "./notices.js";
import { count } from "./words.js";

const MOST_NAMES = 3;

/** @param {Photo[]} photos Newest first. */
export async function downloadAll(photos) {
  // The service refuses a whole ZIP for one job that has been deleted.
  await relist(oldestJobOf(photos.map(({ id }) => id)));
  const present = new Map(allPhotos().map(({ id, chosen }) => [lastingId(id), chosen]));
  const wanted = photos.toReversed().map(({ id, chosen }) => ({ name: nameOf(chosen), entry: present.get(lastingId(id)) }));
  const results = withResults(wanted.flatMap(({ entry }) => entry ?? []));
  await downloadZip(results);

  /** @type {Map<string, string[]>} */
  const lacking = new Map();
  for (const { name, entry } of wanted) {
    const why = whyLacking(entry);
    if (why) {
      lacking.set(why, [...(lacking.get(why) ?? []), name]);
    }
  }

  if (lacking.size > 0) {
    const held = results.length > 0 ? `The download holds ${count(results.length, "photograph")}.` : "There is no result to download.";
    tell(`${held} Left out: ${[...lacking].map(([why, names]) => `${names.length} ${why} (${someOf(names)})`).join(", ")}.`);
  }
}

/** @param {Entry | undefined} entry */
function whyLacking(entry) {
  if (!entry) {
    return "deleted elsewhere";
  }

  if (entry.status === "succeeded") {
    return isCheck(entry) ? "only checked" : undefined;
  }

  return isActive(entry) ? "still in progress" : entry.status === "cancelled" ? "cancelled" : "failed";
}

/** @param {string[]} names */
const someOf = (names) => names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ", …" : "");
