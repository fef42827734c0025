# kind: `gait` runs from a contact to the same foot's next, `cycle` from rest to rest, and an
# `episode` may have no cycles. `flight` marks gaits in which both feet leave the ground.
# `slope` is the sign that incline_deg must have.
tasks:
  level_walking: {kind: gait, description: Walking on level ground, slope: level}
  incline_walking: {kind: gait, description: Walking uphill, slope: up}
  decline_walking: {kind: gait, description: Walking downhill, slope: down}
  stair_ascent: {kind: gait, description: Climbing stairs}
  stair_descent: {kind: gait, description: Going down stairs}
  run: {kind: gait, description: Running or jogging, flight: true}
  walk_backward: {kind: gait, description: Walking backward, also: [backward_walking]}
  weighted_walk: {kind: gait, description: Walking with a load}
  dynamic_walk: {kind: gait, description: Walking with changes of speed or manner}
  transition: {kind: gait, description: A stride from one gait into another}
  hop: {kind: gait, description: Repeated hopping, flight: true}
  sit_to_stand: {kind: cycle, description: Rising from a seat}
  stand_to_sit: {kind: cycle, description: Sitting down}
  squat: {kind: cycle, description: Squatting and rising, also: [squats]}
  jump: {kind: cycle, description: One jump and its landing, flight: true}
  lunge: {kind: cycle, description: A lunge and the return}
  step_up: {kind: cycle, description: Stepping onto a box or kerb}
  step_down: {kind: cycle, description: Stepping off a box or kerb}
  free_walk_episode: {kind: episode, description: Unscripted walking}
  functional_task: {kind: episode, description: A clinical test or an everyday activity}
  cutting: {kind: episode, description: A sharp change of direction}
  agility_drill: {kind: episode, description: A scripted agility course}
  load_handling: {kind: episode, description: Lifting or carrying}
  perturbation: {kind: episode, description: "A push, slip or trip"}
  balance_pose: {kind: episode, description: Holding a posture}

# A task may end in one of these, after an underscore.
cohorts: [stroke, amputee, tfa, tta, pd, sci, cp, ms]
