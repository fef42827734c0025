description: Every cycle on 150 points, from one heel strike to the same foot's next.
file_name: dataset_phase.parquet
extends: _lab
points_per_cycle: 150
columns:
  phase_ipsi:
    type: float
    required: true
    unit: "%"
    old_names: [phase_percent]
    description: Percent of the cycle, i / 149 * 100
  time_s: {type: float, unit: s, description: Time on the source's clock}
