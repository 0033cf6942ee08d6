import type { FastifyReply, FastifyRequest } from "fastify";
import { encodeUrl, isExternal } from "../../content/routes.ts";
import { leafFields, leafTexts } from "../../forms/form-values.ts";
import type { FormDefinition } from "../../forms/forms.ts";
import { type Submission, Submissions } from "../../forms/submissions.ts";
import { Background } from "../../notifications/background.ts";
import { type Mail, sendMail } from "../../notifications/mail.ts";
import type { Happening } from "../../notifications/site-event.ts";
import type { SharedState } from "../../sharing/shared-state.ts";
import { errorAnswer } from "../../site/answer-path.ts";
import { pageAnswer } from "../../site/page-answer.ts";
import { type Log, logError } from "../../site/problem-log.ts";
import type { Site } from "../../site/site.ts";
import { invalid, Refusal } from "../../storage/refusal.ts";
import { addressOf } from "../address.ts";
import { setRefusalHeaders } from "../errors.ts";
import { send } from "../responder.ts";
import { Prepared } from "../response-cache.ts";
import { readSentForm, type SentForm } from "./sent-form.ts";

export type Announce = (happening: Happening) => Promise<void>;

const SUBMISSIONS = { requests: 10, seconds: 60 };

/** Takes in what visitors send: it checks and stores it, answers, and only then mails. */
export class FormDesk {
  readonly #shared: SharedState;
  readonly #background: Background;
  readonly #announce: Announce | undefined;

  constructor(log: Log, shared: SharedState, announce: Announce | undefined) {
    this.#shared = shared;
    this.#announce = announce;
    this.#background = new Background(log);
  }

  async receive(site: Site, form: FormDefinition, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    let sent: SentForm | undefined;
    try {
      sent = await readSentForm(site, form, request);
      await this.#shared.count([`form from ${addressOf(request, site)}`], SUBMISSIONS);
      // A robot is thanked like anyone, so that it learns nothing.
      if (!sent.isRobot) await this.#store(site, form, sent);
      return reply.header("cache-control", "no-store").redirect(successUrlOf(site, form, sent.page), 303);
    } catch (error) {
      if (!(error instanceof Refusal && request.headers.accept?.includes("text/html"))) throw error;
      const target = sent?.page === undefined ? undefined : site.router.resolve(sent.page);
      const answer =
        sent && target?.kind === "page"
          ? await pageAnswer(site, target, target.page.route, "", {
              attempt: { ...sent, isLimited: error.status === 429 },
            })
          : await errorAnswer(site, "/", error, (fault) => logError(request.log, fault));
      setRefusalHeaders(reply, error);
      await send(request, reply, new Prepared({ ...answer, status: error.status }, "no-store"));
      return reply;
    }
  }

  settle(): Promise<void> {
    return this.#background.settle();
  }

  async #store(site: Site, form: FormDefinition, { values, errors, attachments }: SentForm): Promise<void> {
    if (Object.keys(errors).length > 0) throw invalid(errors);
    const submission = await new Submissions(site.setup.root, site.config, form.name).add(values, attachments);
    const data = { form: form.name, id: submission.id, values };
    this.#background.run("announce a submission", async () => this.#announce?.({ event: "form.submitted", data }));
    for (const to of form.recipients)
      this.#background.run("send a mail", () => sendMail(site.config, { to, ...mailAbout(form, submission) }));
  }
}

/** Without a `success_url`, the page that the form was on, where it says thanks. Only a real page's route counts. */
function successUrlOf(site: Site, { name, successUrl }: FormDefinition, page: string | undefined): string {
  if (successUrl)
    return encodeUrl(isExternal(successUrl) ? successUrl : site.basePath + successUrl.replace(/^\/*/, "/"));
  const target = page === undefined ? undefined : site.router.resolve(page);
  const route = target?.kind === "page" ? target.page.route : "/";
  return encodeUrl(`${site.basePath}${route}?${new URLSearchParams({ sent: name })}#form-${name}`);
}

function mailAbout({ title, fields }: FormDefinition, { values }: Submission): Omit<Mail, "to"> {
  const leaves = new Map(leafFields(fields));
  const texts = leafTexts(values);
  return {
    subject: `${title}: a new submission`,
    text: texts.map(([name, text]) => `${leaves.get(name)?.label ?? name}:\n${text}\n`).join("\n"),
    replyTo: texts.find(([name]) => leaves.get(name)?.type === "email")?.[1],
  };
}
