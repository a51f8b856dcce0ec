// Options that are set once: for every photograph that is added, and at a press for a batch that is under way.

/** @import { Options } from "../api/types.js" */
import { read, write } from "../api/storage.js";
import { element, find, setText } from "./dom.js";
import { addCommonFields, fillForm, readForm } from "./option-forms.js";

const form = find("#shared form", HTMLFormElement);

addCommonFields(form, "shared");

// They last as long as the tab, so that last month's choice does not shape today's photographs.
fillForm(form, JSON.parse(read("sessionStorage", "shared") ?? "{}"));
summarise();
form.onchange = () => {
  write("sessionStorage", "shared", JSON.stringify(sharedOptions()));
  summarise();
};

/** A value that is out of range counts as not set. @returns {Options} */
export function sharedOptions() {
  const invalid = [...form.querySelectorAll(":invalid")].map((control) => [control.getAttribute("name"), undefined]);
  return { ...readForm(form), ...Object.fromEntries(invalid) };
}

function summarise() {
  const set = Object.entries(sharedOptions()).filter(([, value]) => value);
  setText(element("#shared summary small"), set.map(([name, value]) => `${name} ${value}`).join(" · ") || "All automatic");
}
