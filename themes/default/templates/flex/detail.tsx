import type { FlexDetailProps } from "dune/types";
import { RecordFields } from "../../components/record-value.tsx";
import { textOf } from "../../components/text.ts";

export default function FlexDetailTemplate(props: FlexDetailProps) {
  const { Layout, page, schema, record } = props;
  const description = textOf(record.description);
  const rest = Object.entries(record).filter(
    ([name, value]) => name !== "published" && value !== page.title && value !== description,
  );
  return (
    <Layout {...props}>
      <div class="narrow">
        <p class="byline">
          <a href={page.route.slice(0, page.route.lastIndexOf("/"))}>{schema.title}</a>
        </p>
        <h1>{page.title}</h1>
        {description && <p class="lead">{description}</p>}
        <RecordFields values={Object.fromEntries(rest)} fields={schema.fields} props={props} />
      </div>
    </Layout>
  );
}
