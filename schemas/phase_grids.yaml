# The evenly spaced values that phase_ipsi is found to hold, from a cycle's first row to its last.
# The first is the standard's; the others are mistakes that are recognised in order to name them.
# `tolerance` admits percentages rounded to one decimal and fractions rounded to three.
grids:
  - {name: standard, first: 0, last: 100, tolerance: 0.0501, description: i / 149 * 100}
  - name: open_end
    first: 0
    last: 99.33333333333333
    tolerance: 0.0501
    description: i / 150 * 100, which stops at 99.3
  - {name: fraction, first: 0, last: 1, tolerance: 0.000501, description: a fraction from 0 to 1}
  - name: open_fraction
    first: 0
    last: 0.9933333333333333
    tolerance: 0.000501
    description: the fraction i / 150, which stops at 0.993
  - name: late_start
    first: 0.6666666666666666
    last: 100
    tolerance: 0.0501
    description: (i + 1) / 150 * 100, which starts at 0.7
  - {name: index, first: 0, last: 149, tolerance: 0.001, description: "the row's number, 0 to 149"}
  - {name: count, first: 1, last: 150, tolerance: 0.001, description: "the row's number, 1 to 150"}
