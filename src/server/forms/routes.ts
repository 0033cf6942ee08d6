import { segmentsOf } from "../../content/routes.ts";
import type { FormDefinition } from "../../forms/forms.ts";
import { jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import { once } from "../../themes/lazy.ts";
import type { PublicApp } from "../public-app.ts";
import { leaveBodiesUnread } from "../request-body.ts";
import { splitUrl } from "../responder.ts";
import type { Announce, FormDesk } from "./form-desk.ts";

function formAt({ forms }: Site, path: string): FormDefinition {
  const form = forms.get(segmentsOf(path)[2] ?? "");
  if (!form) throw notFound();
  return form;
}

/** The public side of forms, which works whether or not editing is on. */
export function formRoutes({ app, responder, shared }: PublicApp, announce?: Announce): void {
  let desk: Promise<FormDesk> | undefined;
  const openDesk = once(async () => new (await import("./form-desk.ts")).FormDesk(app.log, shared, announce));
  app.get(
    "/api/forms/:name",
    responder.handler((site, { path }) => {
      const { name, title, fields, honeypot } = formAt(site, path);
      return jsonAnswer({ name, title, fields, honeypot });
    }),
  );
  app.register(async (scope) => {
    leaveBodiesUnread(scope);
    scope.post("/api/forms/:name", async (request, reply) => {
      const site = await responder.site();
      const form = formAt(site, splitUrl(request.url).path);
      desk = openDesk();
      return (await desk).receive(site, form, request, reply);
    });
  });
  app.addHook("onClose", async () => (await desk)?.settle());
}
