// The browser's half of a session. src/live/protocol.ts lists the messages.
(() => {
  const THEME = "data-bootlace-theme";
  const RETRY_CODES = [1001, 1006, 1012];
  const listeners = new Map();
  const requests = new Map();
  const ownInputs = new Map();
  const sent = new Map();
  const clicks = new Map();
  const downloads = new Map();
  let outbox = [];
  let socket, sendTimer, retryTimer, cancelSwap;
  let limits = { messagesPerSecond: 100, messageBytes: Infinity };
  let lastId = 0;
  let attempts = 0;
  let stopped = false;
  let darkTheme = document.documentElement.hasAttribute("data-bootlace-dark-only");

  const announce = (name, detail, target = document) =>
    target.dispatchEvent(new CustomEvent(`bootlace:${name}`, { detail, bubbles: true, cancelable: true }));
  const isRtl = () => document.documentElement.dir === "rtl";

  // Inputs

  const isButton = (control) => ["button", "submit"].includes(control.type);

  function controlsByName() {
    const groups = new Map();
    for (const control of document.querySelectorAll(":is(input, select, textarea, button)[name]")) {
      if (!control.name || control.type === "file") continue;
      if (!groups.has(control.name)) groups.set(control.name, []);
      groups.get(control.name).push(control);
    }
    return groups;
  }

  function valueOf(controls) {
    const [first] = controls;
    const checked = controls.filter((control) => control.checked).map((control) => control.value);
    if (isButton(first)) return clicks.get(first.name) ?? 0;
    if (first.type === "radio") return checked[0] ?? null;
    if (first.type === "checkbox") return controls.length === 1 ? first.checked : checked;
    if (first.type === "select-multiple") return [...first.selectedOptions].map((option) => option.value);
    if (first.type === "number" || first.type === "range") return first.value ? Number(first.value) : null;
    return first.value;
  }

  function changedInputs() {
    const values = [...controlsByName()].map(([name, controls]) => [name, valueOf(controls)]);
    const changed = [...new Map([...values, ...ownInputs])].filter(
      ([name, value]) => sent.get(name) !== JSON.stringify(value),
    );
    for (const [name, value] of changed) sent.set(name, JSON.stringify(value));
    return changed;
  }

  function updateControl(control, { value, disabled, options }, alone) {
    if (disabled !== undefined) control.disabled = disabled;
    if (options && control.options) {
      const items = options.map((item) => (typeof item === "object" ? item : { label: item, value: item }));
      control.replaceChildren(...items.map((item) => new Option(item.label, item.value)));
    }
    if (value === undefined) return;
    const wanted = [value].flat().map(String);
    if (control.type === "checkbox" && alone && typeof value === "boolean") control.checked = value;
    else if (["checkbox", "radio"].includes(control.type)) control.checked = wanted.includes(control.value);
    else if (control.type !== "select-multiple") control.value = value ?? "";
    else for (const option of control.options) option.selected = wanted.includes(option.value);
  }

  // Sending

  // Inputs go first, so a handler sees what the page showed. Pacing keeps a busy page within the rate.
  function transmit() {
    if (sendTimer || !api.connected) return;
    const changed = changedInputs();
    const frame = changed.length
      ? JSON.stringify({ type: "inputs", values: Object.fromEntries(changed) })
      : outbox.shift();
    if (!frame) return;
    socket.send(frame);
    sendTimer = setTimeout(() => {
      sendTimer = undefined;
      transmit();
    }, 1000 / limits.messagesPerSecond);
  }

  function request(name, ...args) {
    return new Promise((resolve, reject) => {
      const frame = JSON.stringify({ type: "request", id: ++lastId, name, args });
      if (stopped) throw new Error("The session has ended.");
      if (new Blob([frame]).size > limits.messageBytes) {
        throw new Error(`The request is larger than the limit of ${limits.messageBytes} bytes.`);
      }
      requests.set(lastId, { resolve, reject });
      outbox.push(frame);
      transmit();
    });
  }

  // Stylesheets

  function loaded(link) {
    return new Promise((resolve) => {
      link.onload = () => resolve(true);
      // A sheet whose web font is out of reach reports an error, but its rules are there.
      link.onerror = () => {
        try {
          resolve(link.sheet.cssRules.length > 0);
        } catch {
          resolve(false);
        }
      };
    });
  }

  // The new sheets load switched off, then take the old ones' place within one frame.
  async function swapStylesheets(page, stylesheets) {
    cancelSwap?.();
    cancelSwap = undefined;
    const old = [...page.querySelectorAll(`link[${THEME}]`)];
    if (old.map((link) => link.getAttribute("href")).join() === stylesheets.join()) return true;
    const links = stylesheets.map((href) =>
      Object.assign(page.createElement("link"), { rel: "stylesheet", media: "not all", href }),
    );
    const cancel = (cancelSwap = () => links.forEach((link) => link.remove()));
    const ready = Promise.all(links.map(loaded));
    if (old.length) old.at(-1).after(...links);
    else page.head.prepend(...links);
    const ok = (await ready).every(Boolean) && cancelSwap === cancel;
    if (!ok) {
      cancel();
      return false;
    }
    cancelSwap = undefined;
    for (const link of links) {
      link.removeAttribute("media");
      link.setAttribute(THEME, "");
    }
    for (const link of old) link.remove();
    return true;
  }

  async function swapTheme({ stylesheets, mode, rtl }) {
    const detail = { stylesheets, mode, rtl };
    if (!announce("beforetheme", detail) || !(await swapStylesheets(document, stylesheets))) return;
    if (rtl !== isRtl()) document.documentElement.dir = rtl ? "rtl" : "ltr";
    if (window.bootlaceColorMode) window.bootlaceColorMode.setDefault(mode);
    else if (mode === "dark") document.documentElement.dataset.bsTheme = mode;
    else if (darkTheme) delete document.documentElement.dataset.bsTheme;
    darkTheme = mode === "dark";
    announce("theme", detail);
  }

  // Receiving

  function linkDownloads() {
    for (const [id, url] of downloads) {
      const link = document.getElementById(id);
      if (url) link?.setAttribute("href", url);
      else link?.removeAttribute("href");
      link?.toggleAttribute("download", true);
    }
  }

  const fragment = (html) => document.createRange().createContextualFragment(html);

  function addToHead(html) {
    const address = (element) => element.src || element.href || element.outerHTML;
    const present = new Set([...document.head.children].map(address));
    for (const element of [...fragment(html).children]) {
      if (present.has(address(element))) continue;
      if (element.src) element.async = false;
      document.head.append(element);
    }
  }

  const receivers = {
    ready(message) {
      limits = message;
      attempts = 0;
      api.connected = true;
      announce("connected");
    },
    custom: ({ name, message }) => listeners.get(name)?.forEach((listener) => listener(message)),
    input({ name, message }) {
      const controls = controlsByName().get(name) ?? [];
      for (const control of controls) updateControl(control, message, controls.length === 1);
      if (controls[0]) announce("message", message, controls[0]);
    },
    resend: ({ name }) => sent.delete(name),
    output({ id, html, head }) {
      addToHead(head);
      document.getElementById(id)?.replaceChildren(fragment(html));
      linkDownloads();
    },
    download({ id, url }) {
      downloads.set(id, url);
      linkDownloads();
    },
    theme: swapTheme,
    response({ id, value, error }) {
      if (error === undefined) requests.get(id)?.resolve(value);
      else requests.get(id)?.reject(new Error(error));
      requests.delete(id);
    },
  };

  function receive(event) {
    for (const message of JSON.parse(event.data)) {
      try {
        receivers[message.type](message);
      } catch (error) {
        reportError(error);
      }
    }
    transmit();
  }

  function connect() {
    clearTimeout(retryTimer);
    socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/_live`);
    socket.onopen = () => {
      sent.clear();
      clicks.clear();
      const values = Object.fromEntries(changedInputs());
      socket.send(JSON.stringify({ type: "inputs", values, rtl: isRtl() }));
    };
    socket.onmessage = receive;
    socket.onclose = ({ code, reason }) => {
      const wasConnected = api.connected;
      api.connected = false;
      stopped = !RETRY_CODES.includes(code);
      for (const { reject } of requests.values()) reject(new Error("The session has ended."));
      requests.clear();
      outbox = [];
      if (wasConnected || stopped) announce("disconnected", { code, reason, reconnecting: !stopped });
      if (!stopped) retryTimer = setTimeout(connect, Math.min(2000, 100 * 2 ** attempts++));
    };
  }

  const api = {
    connected: false,
    request,
    swapStylesheets,
    onMessage(type, listener) {
      listeners.set(type, (listeners.get(type) ?? new Set()).add(listener));
      return () => void listeners.get(type).delete(listener);
    },
    setInput(name, value) {
      ownInputs.set(name, value ?? null);
      transmit();
    },
  };
  window.bootlace = api;

  document.addEventListener("input", transmit);
  document.addEventListener("change", transmit);
  // The event comes before the form is reset.
  document.addEventListener("reset", () => setTimeout(transmit));
  document.addEventListener("click", ({ target }) => {
    const button = target.closest?.(":is(button, input)[name]");
    if (!button || !isButton(button)) return;
    clicks.set(button.name, (clicks.get(button.name) ?? 0) + 1);
    transmit();
  });
  // A form with nowhere to go would load the page again, and so end the session.
  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[action], [method]")) event.preventDefault();
  });
  // By then the page's own scripts have added their listeners.
  document.addEventListener("DOMContentLoaded", connect);
})();
