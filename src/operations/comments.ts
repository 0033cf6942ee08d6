import { randomUUID } from "node:crypto";
import { z } from "zod";
import { Caller } from "../accounts/caller.ts";
import type { User } from "../accounts/users.ts";
import type { Page } from "../content/page.ts";
import { encodeUrl } from "../content/routes.ts";
import type { Comment } from "../editing/history.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { storedJson } from "../storage/stored-json.ts";
import { asItIs, type Context, listed, listOf, nothing, operation, pageAt, paging } from "./operation.ts";

const MENTION = /(?<![\w.@])@([a-z\d](?:[\w.-]*[a-z\d])?)/gi;

const comment = z.object({
  id: z.string(),
  parent: z.string().nullable(),
  author: z.string(),
  time: z.string(),
  body: z.string(),
  mentions: z.array(z.string()),
  resolved: z.boolean(),
});

function open(
  { space }: Context,
  input: { route: string; lang?: string | undefined },
): { page: Page; comments: Comment[]; find(id: string): Comment; save(comments: Comment[]): Promise<void> } {
  const page = space.page(input);
  const comments = space.history.comments(page.source.file);
  const find = (id: string): Comment => {
    const found = comments.find((each) => each.id === id);
    if (!found) throw notFound();
    return found;
  };
  return {
    page,
    comments,
    find,
    save: (all) => space.transaction.put(space.history.commentsFile(page.source.file), storedJson({ comments: all })),
  };
}

function mayRead({ accounts, space }: Context, page: Page, { username, role, disabled }: User): boolean {
  const reader = new Caller(username, accounts.users.role(role) ?? { permissions: [] });
  return !disabled && reader.can("comments:read") && space.reaches(page, reader);
}

/** The users that a text names and who may read it. Those with an address get a mail. */
function notifyMentioned(context: Context, page: Page, body: string): string[] {
  const { accounts, space, caller, mail } = context;
  const query = new URLSearchParams({ lang: page.language, side: "comments" });
  const text = `${body}\n\n${encodeUrl(`${space.site.url}${space.site.config.admin.path}/edit${page.path}?${query}`)}\n`;
  const names = new Set(Array.from(body.matchAll(MENTION), ([, name = ""]) => name.toLowerCase()));
  const users = [...names]
    .flatMap((name) => accounts.users.get(name) ?? [])
    .filter((user) => mayRead(context, page, user));
  for (const { email, username } of space.site.config.admin.mail.smtp ? users : []) {
    if (email && username !== caller.name)
      mail(async () => ({ to: email, subject: `${caller.name} mentioned you on ${page.title}`, text }));
  }
  return users.map(({ username }) => username);
}

export const commentOperations = [
  operation({
    name: "comments.list",
    route: "GET /comments",
    summary: "List a page's comment threads, oldest first",
    permission: "comments:read",
    command: { argument: "route" },
    input: z.strictObject({ ...pageAt, resolved: z.boolean().optional(), ...paging }),
    output: listOf(comment.extend({ replies: z.array(comment) })),
    run(context, input) {
      const { comments } = open(context, input);
      const threads = comments.filter(
        ({ parent, resolved }) => parent === null && resolved === (input.resolved ?? resolved),
      );
      return listed(
        threads.map((first) => ({ ...first, replies: comments.filter(({ parent }) => parent === first.id) })),
        input,
        asItIs,
      );
    },
  }),
  operation({
    name: "comments.readers",
    route: "GET /comment-readers",
    summary: "List the users who can be mentioned on a page",
    permission: "comments:write",
    command: { argument: "route" },
    input: z.strictObject({ ...pageAt, ...paging }),
    output: listOf(z.object({ username: z.string(), name: z.string() })),
    run(context, input) {
      const page = context.space.page(input);
      const readers = context.accounts.users.all.filter((user) => mayRead(context, page, user));
      return listed(readers, input, ({ username, name }) => ({ username, name }));
    },
  }),
  operation({
    name: "comments.create",
    route: "POST /comments",
    summary: "Comment on a page, or reply to a comment; @name mentions a user",
    permission: "comments:write",
    creates: true,
    command: { argument: "route" },
    input: z.strictObject({ ...pageAt, body: z.string().trim().min(1).max(10_000), parent: z.string().optional() }),
    output: comment,
    async run(context, input) {
      const { page, comments, find, save } = open(context, input);
      const parent = input.parent === undefined ? null : (find(input.parent).parent ?? input.parent);
      const mentions = notifyMentioned(context, page, input.body);
      const made = {
        id: randomUUID(),
        parent,
        author: context.caller.name,
        time: new Date().toISOString(),
        body: input.body,
        mentions,
        resolved: false,
      };
      await save([...comments, made]);
      return made;
    },
  }),
  operation({
    name: "comments.resolve",
    route: "PATCH /comments/{id}",
    summary: "Resolve a comment's thread, or open it again",
    permission: "comments:write",
    input: z.strictObject({ ...pageAt, id: z.string(), resolved: z.boolean() }),
    output: comment,
    async run(context, input) {
      const { comments, find, save } = open(context, input);
      const first = Object.assign(find(find(input.id).parent ?? input.id), { resolved: input.resolved });
      await save(comments);
      return first;
    },
  }),
  operation({
    name: "comments.delete",
    route: "DELETE /comments/{id}",
    summary: "Delete a comment with its replies; other people's need comments:delete",
    permission: "comments:write",
    input: z.strictObject({ ...pageAt, id: z.string() }),
    output: nothing,
    run(context, input) {
      const { comments, find, save } = open(context, input);
      const going = [find(input.id), ...comments.filter(({ parent }) => parent === input.id)];
      if (going.some(({ author }) => author !== context.caller.name) && !context.caller.can("comments:delete")) {
        throw new Refusal(403, "Deleting someone else's comment needs the permission comments:delete");
      }
      return save(comments.filter((each) => !going.includes(each)));
    },
  }),
] as const;
