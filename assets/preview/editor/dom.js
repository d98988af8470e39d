export const byId = (id) => document.getElementById(id);

/** An element with these properties. Strings among the children stay text. */
export function element(name, { style, dataset, ...properties } = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  Object.assign(made.style, style);
  Object.assign(made.dataset, dataset);
  made.append(...children.filter(Boolean));
  return made;
}

export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Sets a control's value, unless that would overwrite what is being typed. */
export function fill(control, value) {
  if (control.dataset.typing === undefined && control.value !== value) control.value = value;
}

/** A text box that calls `commit` on Enter, or on leaving it. */
export function textBox(properties, commit) {
  const box = element("input", { type: "text", spellcheck: false, autocomplete: "off", ...properties });
  box.oninput = () => (box.dataset.typing = "");
  box.onblur = () => delete box.dataset.typing;
  box.onchange = () => {
    delete box.dataset.typing;
    commit(box.value.trim());
  };
  return box;
}

const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

/** Any CSS colour as the `#rrggbb` that a colour input needs. */
export function toHex(color) {
  if (!color || !CSS.supports("color", color) || /var\(|inherit|currentcolor/i.test(color)) return undefined;
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = color;
  canvas.fillRect(0, 0, 1, 1);
  const channels = [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
