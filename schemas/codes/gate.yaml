area: Ranges
codes:
  pass-rate-low:
    severity: error
    title: Too few cycles lie within the range profile
    meaning: >-
      The repository asks, with `min_pass_rate` in its configuration, that a share of each task's
      cycles lies within its range profile.
    causes:
      - A fault that another finding names, such as a wrong unit, sign or task label.
      - A population that moves differently from those from whom the profile was learned.
    judged: >-
      For each phase table and task that the profile covers, the cycles in which every variable is
      within its band are divided by the cycles that could be judged.
    mend: >-
      Mend the other findings first. If the curves are right, ask the repository's maintainer for a
      profile that covers this population.
    wordings:
      default:
        message: >-
          {passed:,} of {cycles} of {tasks} are within the range profile ({percent:g}%), and this
          repository asks for {least_percent:g}%.
        fix: Look at the range-unusual findings, which name the variables and the cycles.
