import { BootlaceError, Theme } from "bootlace";
import { tags } from "bootlace/html";
import { card, createHandler, pageFixed } from "bootlace/pages";
import express from "express";

const { button, div, form, h1, input, label } = tags;

// These stand in for your database, and for the check that a visitor may edit this customer.
const customers = new Map([
  ["acme", { name: "Acme", colors: { primary: "#7a1f5c", background: "white" } }],
  ["globex", { name: "Globex", colors: { primary: "gold", background: "#14213d" } }],
]);

// addColors() takes only colours, so it is safe for what people type. Equal themes compile once.
const themeOf = (colors) => new Theme().addColors(colors);

function settingsPage({ name, colors }, problem) {
  const field = (key, text) =>
    div(
      { class: "mb-3" },
      label({ class: "form-label", for: key }, text),
      input({ class: "form-control", id: key, name: key, value: colors[key] }),
    );
  return pageFixed(
    { title: name },
    h1(name),
    problem && div({ class: "alert alert-danger", role: "alert" }, problem),
    card(
      { header: "Your colours" },
      form(
        { method: "post" },
        field("primary", "Buttons and links"),
        field("background", "Background"),
        button({ class: "btn btn-primary" }, "Save"),
      ),
    ),
  );
}

async function settings(request, { req, res }) {
  const { customer } = res.locals;
  if (request.method !== "POST") return settingsPage(customer);
  const colors = { primary: String(req.body?.primary), background: String(req.body?.background) };
  try {
    // Only colours that compile are saved, and the next page finds them in the cache.
    await themeOf(colors).compile();
  } catch (error) {
    if (!(error instanceof BootlaceError && error.code === "input")) throw error;
    res.status(422);
    return settingsPage({ ...customer, colors }, error.reason);
  }
  customer.colors = colors;
  res.redirect(303, req.originalUrl);
}

const pages = createHandler(settings, {
  theme: (request, { res }) => themeOf(res.locals.customer.colors),
  csp: true,
});

function findCustomer(req, res, next) {
  res.locals.customer = customers.get(req.params.customer);
  if (res.locals.customer) next();
  else res.sendStatus(404);
}

const server = express()
  .use("/customers/:customer", findCustomer, express.urlencoded(), pages)
  .listen(process.env.PORT ?? 3000, "127.0.0.1", (error) => {
    if (error) throw error;
    console.log(`http://127.0.0.1:${server.address().port}/customers/acme`);
  });
