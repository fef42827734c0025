# The known keys of the two key:value strings. Other keys are allowed. The ranges are wide on
# purpose: they catch a wrong unit, not an unusual person.
task_info:
  speed_m_s: {type: float, min: -13, max: 13, description: Walking or belt speed}
  incline_deg: {type: float, min: -60, max: 60, description: "Slope, negative downhill"}
  step_height_m: {type: float, min: 0, max: 1, description: Rise of one stair}
  step_width_m: {type: float, min: 0, max: 3, description: Width of the stair or step}
  height_m: {type: float, min: 0, max: 3, description: Height of a box or obstacle}
  depth_m: {type: float, min: 0, max: 3, description: Depth of a squat or tread}
  chair_height_m: {type: float, min: 0.1, max: 1.2, description: Seat height}
  load_kg: {type: float, min: 0, max: 500, description: Load carried}
  duration_s: {type: float, min: 0, description: Length of the trial}
  cadence_hz: {type: float, min: 0, max: 8, description: Steps or repetitions a second}
  steps: {type: int, min: 0, description: Number of steps}
  repetitions: {type: int, min: 0, description: Number of repetitions}
  treadmill: {type: bool, description: On a treadmill}
  overground: {type: bool, description: On fixed ground}
  self_selected: {type: bool, description: The subject chose the speed}
  handrail: {type: bool, description: A handrail was used}
  armrests: {type: bool, description: Armrests were used}
  surface: {type: text, description: Kind of ground}
  footwear: {type: text, description: Shoes worn}
  assistance: {type: text, description: Device or help used}
  variant: {type: text, description: Variant of the task}
  affected_side: {type: text, description: The impaired side}
  transition_from: {type: text, description: The gait before a transition}
  transition_to: {type: text, description: The gait after a transition}
subject_metadata:
  age: {type: float, min: 0, max: 125, description: Age in years}
  sex: {type: text, values: [M, F, Other], constant: true, description: Sex}
  height_m: {type: float, min: 0.4, max: 2.75, constant: true, description: Body height}
  weight_kg: {type: float, min: 3, max: 400, description: Body mass}
  leg_dominance: {type: text, description: The dominant leg}
  impairment: {type: text, description: Diagnosis}
  prosthesis_type: {type: text, description: Prosthesis worn}
  prosthesis_side: {type: text, description: Side of the prosthesis}
  clinical_scores: {type: text, description: Clinical scores}
  notes: {type: text, description: Anything else}
