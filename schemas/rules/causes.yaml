rules:
  - rule: causes.Causes
    checks: limits, usual ranges, and the known causes of faulty signals
    datatypes: [time, phase]
  - rule: causes.across_datasets
    checks: cycles that are in two datasets
    datatypes: [time, phase]
    scope: repository
