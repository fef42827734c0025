# A subject ID is <DATASET>_<POPULATION><NUMBER>, such as UM21_AB01.
dataset_length: {min: 2, max: 4}
# Published datasets use five characters, so five is a warning and not an error.
dataset_length_tolerated: 5
number_length: {min: 2, max: 3}
populations:
  AB: {description: Able-bodied}
  TFA: {description: Amputation above the knee}
  TTA: {description: Amputation below the knee}
  SCI: {description: Spinal cord injury}
  CVA: {description: Stroke}
  PD: {description: Parkinson's disease}
  CP: {description: Cerebral palsy}
  MS: {description: Multiple sclerosis}
  OA: {description: Osteoarthritis}
  ELD: {description: Older than 65 and otherwise healthy, age_over: 65}
  PED: {description: Younger than 18, age_under: 18}
  IMP: {description: Any other impairment}
