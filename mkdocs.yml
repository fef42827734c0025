site_name: locostd
site_description: Convert, validate and mend human locomotion data against one standard.
use_directory_urls: false  # so that the built site can be opened from disk
theme:
  name: mkdocs
  highlightjs: false  # it would be fetched from another host
hooks:
  - scripts/site_hooks.py
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Guides:
      - Check a dataset: guides/curator.md
      - Convert a lab's files: guides/researcher.md
      - Gate a data repository: guides/maintainer.md
      - Coming from other tools: coming-from.md
  - Standard:
      - standard.md
      - reference/variables.md
      - reference/tasks.md
      - reference/tables.md
      - frames.md
  - Checking:
      - validation.md
      - reference/codes.md
      - causes.md
      - ranges.md
      - report.md
      - fixing.md
      - configuration.md
  - Converting:
      - recipes.md
      - cycles.md
      - datasets.md
      - reading.md
      - reference/options.md
      - OpenSim and OpenCap: formats/opensim.md
      - C3D: formats/c3d.md
      - Vicon Nexus CSV: formats/vicon-csv.md
      - Visual3D: formats/visual3d.md
      - Any table: formats/table.md
      - Mobilise-D: formats/mobilised.md
      - gaitmap: formats/gaitmap.md
      - TSDF: formats/tsdf.md
      - ParaDigMa: formats/paradigma.md
  - Scripting:
      - command-line.md
      - reference/commands.md
      - python.md
      - datatypes.md
      - preprocessing.md
      - r-and-matlab.md
  - Project:
      - limits.md
      - reference/limits.md
      - performance.md
      - contributing.md
      - extending/variable.md
      - extending/rule.md
      - extending/format.md
      - credits.md
