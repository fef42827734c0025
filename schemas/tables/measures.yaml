description: Outcomes of segments and of the whole recording, in long form.
open_columns: true
recognised_by: [[domain, scope, name, value]]
columns:
  domain: {type: text, required: true, description: "What is studied, such as gait or tremor"}
  scope: {type: text, required: true, description: "What the value covers, such as one segment"}
  name: {type: text, required: true, description: The outcome's name}
  value: {type: float, required: true, description: The outcome}
  unit: {type: text, required: true, description: "The value's unit; empty where it is not known"}
