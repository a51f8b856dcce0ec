// The advanced options. The methods and their parameters come from GET /v1/methods, so a new method needs no change here.

/** @import { Options, Parameter } from "../api/types.js" */
/** @import { NotedOptions } from "../state/options.js" */
import { listMethods } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { copyOf, element, find, setText } from "./dom.js";

export const methods = patiently(listMethods);

const form = find("#advanced form", HTMLFormElement);
const choice = find("[name=method]", HTMLSelectElement, form);
const region = find("[name=region]", HTMLInputElement, form);
const parameters = element("#parameters");

// Each named control is the form field of that name.
const controls = [...form.querySelectorAll("input"), ...form.querySelectorAll("select")].filter((control) => control.name);

choice.onchange = () => showMethod({});

/** Starts the form from a job's own options. @param {NotedOptions} options */
export async function fillAdvanced(options) {
  choice.replaceChildren(...(await methods).map(({ name }) => new Option(name)));
  region.value = options.region ?? "";
  element("#region-option").hidden = !options.region;
  for (const control of controls) {
    if (control instanceof HTMLInputElement && control.type === "checkbox") {
      control.checked = Boolean(options[control.name]);
    } else {
      control.value = control.type === "file" ? "" : (options[control.name] ?? "");
    }
  }

  await showMethod(JSON.parse(options.parameters ?? "{}"));
}

/** @returns {Options} */
export function readAdvanced() {
  const data = new FormData(form);
  const fields = controls.map(({ name }) => {
    const value = data.get(name);
    return [name, (value instanceof File ? value.name : value) ? value : undefined];
  });
  const given = [...parameters.querySelectorAll("input")].filter((input) => input.value !== "");
  const values = Object.fromEntries(given.map((input) => [input.dataset.parameter, input.valueAsNumber]));
  return { ...Object.fromEntries(fields), parameters: given.length > 0 ? JSON.stringify(values) : undefined };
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
