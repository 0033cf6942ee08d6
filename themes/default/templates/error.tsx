import type { TemplateProps } from "dune/types";

export default function ErrorTemplate(props: TemplateProps) {
  const { Layout, page, homeRoute, t } = props;
  const { statusCode, message } = page.frontmatter;
  const isMissing = statusCode === 404;
  return (
    <Layout {...props}>
      <div class="narrow">
        <p class="byline">{String(statusCode)}</p>
        <h1>{t(isMissing ? "error.missing" : "error.failed")}</h1>
        <p class="lead">{isMissing ? t("error.advice") : String(message)}</p>
        <p class="buttons">
          <a class="button" href={homeRoute}>
            {t("error.home")}
          </a>
        </p>
      </div>
    </Layout>
  );
}
