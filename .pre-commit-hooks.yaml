- id: locostd
  name: locostd
  description: Check the locomotion datasets that a commit changes.
  language: python
  entry: locostd validate --changed
  args: ["--"] # a file's name may start with a hyphen
  # Tables, packed or not, and what may be a manifest, configuration, baseline or range profile.
  files: '(?i)\.((parquet|parq|pq|csv|tsv)(\.\w+)?|xls[xmb]?|ods|json|toml|ya?ml)$'
  require_serial: true # the files of one dataset must reach one process
