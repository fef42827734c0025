repos:
  - repo: https://github.com/OWNER/locostd # where you keep locostd
    rev: REVISION # a tag or commit of it
    hooks:
      - id: locostd
