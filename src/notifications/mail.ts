import type { Config } from "../config/schema.ts";

export interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Throws if no server is set, or if it does not take the mail. */
export async function sendMail({ admin: { mail }, site }: Config, { to, subject, text }: Mail): Promise<void> {
  if (!mail.smtp || !mail.from) throw new Error("set admin.mail.smtp and admin.mail.from in the config");
  const { createTransport } = await import("nodemailer");
  await createTransport(mail.smtp).sendMail({
    from: mail.from,
    to: { name: "", address: to },
    subject: `${subject} | ${site.title}`,
    text,
  });
}
