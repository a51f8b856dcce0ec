// Forms in which each named control is the job's option of that name.

/** @import { Options } from "../api/types.js" */
/** @import { TextOptions } from "../state/options.js" */
import { copyOf, element, find } from "./dom.js";

/** Puts in the fields that one photograph and a batch both have. @param {HTMLFormElement} form @param {string} prefix Of their ids. */
export function addCommonFields(form, prefix) {
  const fields = [...copyOf("#common-fields").children];
  for (const field of fields) {
    const control = element("[name]", field);
    find("label", HTMLLabelElement, field).htmlFor = control.id = `${prefix}-${control.getAttribute("name")}`;
  }

  element(".common-slot", form).replaceWith(...fields);
}

/** @param {HTMLFormElement} form @param {TextOptions} options */
export function fillForm(form, options) {
  for (const control of controlsOf(form)) {
    if (control instanceof HTMLInputElement && control.type === "checkbox") {
      control.checked = Boolean(options[control.name]);
    } else {
      control.value = control.type === "file" ? "" : (options[control.name] ?? "");
    }
  }
}

/** @param {HTMLFormElement} form @returns {Options} With undefined for what was left empty. */
export function readForm(form) {
  const data = new FormData(form);
  const fields = controlsOf(form).map(({ name, type }) => {
    // A number is spelt as the service will give it back, so that 1.50 and 1.5 are the same option.
    const value = type === "number" && data.get(name) ? String(Number(data.get(name))) : data.get(name);
    return [name, (value instanceof File ? value.name : value) ? value : undefined];
  });
  return Object.fromEntries(fields);
}

/** What is wrong with the first number that is out of range; empty if none is. @param {HTMLFormElement} form */
export function complaintAbout(form) {
  const input = form.querySelector("input:invalid");
  return input instanceof HTMLInputElement
    ? `${input.labels?.[0]?.textContent} must be a ${input.step === "any" ? "" : "whole "}number from ${input.min} to ${input.max}.`
    : "";
}

/** Throws, and shows the field, if a number is out of range. @param {HTMLFormElement} form */
export function requireValid(form) {
  const complaint = complaintAbout(form);
  if (complaint) {
    form.closest("details")?.toggleAttribute("open", true);
    element("input:invalid", form).focus();
    throw new Error(complaint);
  }
}

/** @param {HTMLFormElement} form */
const controlsOf = (form) => [...form.querySelectorAll("input"), ...form.querySelectorAll("select")].filter((control) => control.name);
