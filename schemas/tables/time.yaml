description: Every sample of a recording, once, at the rate of its kinematics.
file_name: dataset_time.parquet
extends: _lab
columns:
  time_s: {type: float, required: true, unit: s, description: Time on the source's clock}
  phase_ipsi:
    type: float
    unit: "%"
    old_names: [phase_percent]
    description: Percent of the ipsi leg's cycle
