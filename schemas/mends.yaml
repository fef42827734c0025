# The findings that `locostd fix` can mend, in the order in which it takes them. The copy is
# validated again after each round, because one fault can hide or mimic another: labels and order
# come first, then units, then what is judged from the shape of curves that are in their units.
#
# `when` is `always` for what is certain, `certain` where each finding says whether it is, and
# `asked` for what needs `--apply CODE`.
rounds:
  - column-legacy-name: {how: rename, when: always}
    subject-id-invalid: {how: respell, when: always}
    task-unknown: {how: respell, when: asked}
    task-info-invalid: {how: respell, when: asked}
    subject-metadata-invalid: {how: respell, when: asked}
  - {rows-shuffled: {how: sort, when: always}}
  - {cycle-key-duplicate: {how: renumber, when: always}}
  - {time-unit-mismatch: &asked {how: signals, when: asked}}
  - {acc-in-g: *asked, acc-scale: *asked}
  - {gyr-in-rad: *asked}
  - {angle-in-degrees: {how: signals, when: certain}}
  - {angle-scale: *asked}
  - {angle-wrapped: *asked}
  - {zero-filled: *asked}
  - {sides-identical: *asked}
  - {force-scale: *asked}
  - {moment-scale: *asked}
  - {sides-swapped: *asked}
  - {sign-flipped: *asked}
  - {segment-chain-broken: *asked}
  - {velocity-mismatch: *asked}

# A time and a phase table hold the same signal if they differ by less than this share of its
# root mean square. Resampling leaves about a hundredth.
twins_within: 0.15
# Of a phase table, about this many rows are compared with the time table.
twin_samples: 200000

# Older files also had these segments the other way round, though under today's names.
old_sign_segments: [pelvis, trunk]
