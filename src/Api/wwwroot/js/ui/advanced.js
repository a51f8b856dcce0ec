// The advanced options. The methods and their parameters come from GET /v1/methods, so a new method needs no change here.

/** @import { Options, Parameter } from "../api/types.js" */
/** @import { TextOptions } from "../state/options.js" */
import { listMethods } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { asText } from "../state/options.js";
import { copyOf, element, find, setText } from "./dom.js";
import { addCommonFields, fillForm, readForm, requireValid } from "./option-forms.js";

export const methods = patiently(listMethods);

const form = find("#advanced form", HTMLFormElement);
const choice = find("[name=method]", HTMLSelectElement, form);
const keepMask = find("#keep-mask input", HTMLInputElement);
const parameters = element("#parameters");

/** What the form held before the user's edits. Undefined while it is being filled. @type {Options | undefined} */
let unedited;

addCommonFields(form, "advanced");
choice.onchange = () => showMethod({});

/** Starts the form from a job's own options. @param {TextOptions} options */
export async function fillAdvanced(options) {
  unedited = undefined;
  choice.replaceChildren(...(await methods).map(({ name }) => new Option(name)));
  find("[name=region]", HTMLInputElement, form).value = options.region ?? "";
  element("#region-option").hidden = find("option[value=region]", HTMLOptionElement, form).disabled = !options.region;
  Object.assign(keepMask, { value: options.mask ?? "", checked: Boolean(options.mask) });
  element("#keep-mask").hidden = !options.mask;
  fillForm(form, { ...options, method: options.method ?? "auto" });
  await showMethod(JSON.parse(options.parameters ?? "{}"));
  unedited = readAdvanced();
}

/** What the user has changed. It throws if a number is out of range. @returns {Options} */
export function advancedEdits() {
  const before = unedited;
  requireValid(form);
  return before ? Object.fromEntries(Object.entries(readAdvanced()).filter(([name, value]) => value !== before[name])) : {};
}

/** @returns {Options} */
export function readAdvanced() {
  const options = readForm(form);
  const given = [...parameters.querySelectorAll("input")].filter((input) => input.value !== "");
  return {
    ...options,
    mask: options.mask ?? (keepMask.checked ? keepMask.value : undefined),
    restore: options.restore === "region" && !options.region ? undefined : options.restore,
    parameters: asText(Object.fromEntries(given.map((input) => [input.dataset.parameter, input.valueAsNumber]))),
  };
}

/** @param {Record<string, number>} values */
async function showMethod(values) {
  const method = (await methods).find(({ name }) => name === choice.value);
  setText(element("#suits"), method?.suits ?? "");
  find("[name=kernelSize]", HTMLInputElement, form).max = String(method?.maxKernelSize ?? "");
  parameters.replaceChildren(...(method?.parameters ?? []).map((parameter) => fieldFor(parameter, values[parameter.name])));
}

/** @param {Parameter} parameter @param {number | undefined} value */
function fieldFor({ name, description, default: usual, min, max, wholeNumber }, value) {
  const field = copyOf("#parameter-field");
  const input = find("input", HTMLInputElement, field);
  const hint = element(".hint", field);
  Object.assign(input, { id: `parameter-${name}`, min, max, step: wholeNumber ? 1 : "any", placeholder: usual, value: value ?? "" });
  Object.assign(element("label", field), { htmlFor: input.id, textContent: name });
  Object.assign(hint, { id: `${input.id}-hint`, textContent: `${description} From ${min} to ${max}.` });
  input.dataset.parameter = name;
  input.setAttribute("aria-describedby", hint.id);
  return field;
}
