name: Data
on: [push, pull_request]
permissions: {contents: read}
jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: {lfs: true}
      - uses: OWNER/locostd@REVISION # where you keep locostd, and a tag or commit of it
        with:
          paths: datasets
          report: locostd.html
      - uses: actions/upload-artifact@v4
        if: failure()
        with: {name: report, path: locostd.html}
