import type { Config } from "../config/schema.ts";

export interface Mail {
  to: string;
  subject: string;
  text: string;
  replyTo?: string | undefined;
}

/** Throws if no server is set, or if it does not take the mail. */
export async function sendMail({ admin: { mail }, site }: Config, { to, subject, text, replyTo }: Mail): Promise<void> {
  if (!mail.smtp || !mail.from) throw new Error("set admin.mail.smtp and admin.mail.from in the config");
  const { createTransport } = await import("nodemailer");
  await createTransport(mail.smtp).sendMail({
    from: mail.from,
    to: { name: "", address: to },
    replyTo: replyTo && { name: "", address: replyTo },
    subject: `${subject} | ${site.title}`,
    text,
  });
}
