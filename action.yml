name: locostd
description: Check locomotion datasets against the standard, with annotations and a job summary.
branding: {icon: activity, color: blue}

inputs:
  paths:
    description: Tables, or folders that hold them, one on each line.
    default: .
  config:
    description: The settings. By default, the nearest locostd.toml or pyproject.toml.
  baseline:
    description: A file of accepted findings.
  ranges:
    description: A range profile.
  fail-on:
    description: The mildest finding that fails the job, error or warning.
  report:
    description: Files to write, one on each line, ending in .html, .sarif, or .xml for JUnit.
  working-directory:
    description: Where the other paths start.
    default: .

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false # the job's own Python stays as it is

    - id: install
      name: Install locostd
      shell: bash
      env:
        LOCOSTD_PYTHON: ${{ steps.python.outputs.python-path }}
      # -I keeps Python from importing a file of the submission, such as one named pip.py.
      run: |
        folder="$RUNNER_TEMP/locostd-action"
        programs="$folder/bin"
        if [ "$RUNNER_OS" = Windows ]; then programs="$folder/Scripts"; fi
        "$LOCOSTD_PYTHON" -I -m venv "$folder"
        "$programs/python" -I -m pip install --quiet --no-compile "$GITHUB_ACTION_PATH"
        echo "command=$programs/locostd" >> "$GITHUB_OUTPUT"

    - name: Validate
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the script as variables, and are never pasted into its text.
      env:
        LOCOSTD_COMMAND: ${{ steps.install.outputs.command }}
        LOCOSTD_PATHS: ${{ inputs.paths }}
        LOCOSTD_CONFIG: ${{ inputs.config }}
        LOCOSTD_BASELINE: ${{ inputs.baseline }}
        LOCOSTD_RANGES: ${{ inputs.ranges }}
        LOCOSTD_FAIL_ON: ${{ inputs.fail-on }}
        LOCOSTD_REPORT: ${{ inputs.report }}
        PYTHONUTF8: "1"
      run: |
        words=(validate --format github)
        add_each_line() {
          while IFS=$' \t\r' read -r line; do
            if [ -n "$line" ]; then words+=("$1$line"); fi
          done <<< "$2"
        }
        add_each_line --config= "$LOCOSTD_CONFIG"
        add_each_line --baseline= "$LOCOSTD_BASELINE"
        add_each_line --ranges= "$LOCOSTD_RANGES"
        add_each_line --fail-on= "$LOCOSTD_FAIL_ON"
        add_each_line --report= "$LOCOSTD_REPORT"
        words+=(--)
        add_each_line "" "$LOCOSTD_PATHS"
        "$LOCOSTD_COMMAND" "${words[@]}"
