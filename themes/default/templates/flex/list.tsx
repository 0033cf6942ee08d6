import type { FlexListProps } from "dune/types";
import { Cards } from "../../components/cards.tsx";
import { textOf } from "../../components/text.ts";

export default function FlexListTemplate(props: FlexListProps) {
  const { Layout, page, schema, records, t } = props;
  const cards = records.map((record) => ({
    title: textOf(record.title) ?? textOf(record.name) ?? textOf(record.label) ?? record._id,
    route: `${page.route}/${encodeURIComponent(record._id)}`,
    text: textOf(record.description),
    image: textOf(record.image),
  }));
  return (
    <Layout {...props}>
      <div class="wide">
        <h1>{schema.title}</h1>
        {schema.description && <p class="lead">{schema.description}</p>}
        {cards.length > 0 ? <Cards cards={cards} /> : <p>{t("list.empty")}</p>}
      </div>
    </Layout>
  );
}
