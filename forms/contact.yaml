title: Contact
fields:
  name: { type: text, label: Name, required: true, validate: { max: 200 } }
  email: { type: email, label: E-mail address, required: true, help: Used only to answer you. }
  topic:
    type: select
    label: Topic
    options: { question: A question, sighting: A dune I have seen, correction: A correction }
  message: { type: textarea, label: Message, required: true, validate: { min: 10, max: 5000 } }

# To get a mail for each message, set admin.mail in config/system.yaml, and:
# notifications: { email: you@example.com }
