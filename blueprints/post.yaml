title: Post
fields:
  title: { type: text, label: Title, required: true, validate: { max: 120 } }
  date: { type: date, label: Date, required: true }
  image: { type: image, label: Cover image }
  featured: { type: toggle, label: Featured }
