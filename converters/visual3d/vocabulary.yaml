# The words of a Visual3D ASCII export, in upper case as it writes them.
first_cell: ITEM

# Signal types, by the rate of their rows. DERIVED signals may have any multiple of the point rate.
analog_types: [ANALOG, FORCE, COFP, FREEMOMENT]
derived_types: [DERIVED]
event_type: EVENT_LABEL
clock_type: FRAME_NUMBERS
# These hold one number for each event or trial, and no curve.
metric_types: [METRIC, PARAMETERS]

clocks: {point: TIME, analog: ANALOGTIME, derived: DERIVEDTIME}

# The labels of its automatic gait events. Of each list, the first that a trial has is used.
events:
  right_strike: [RHS, RON]
  left_strike: [LHS, LON]
  right_off: [RTO, ROFF]
  left_off: [LTO, LOFF]

# The sagittal, frontal and transverse components under its default Cardan sequence.
planes: [x, y, z]

# Columns that sum up the others, named in the row of files or of components.
summaries: [MEAN, STD DEV, STDDEV, STD_DEV, STD, SD]
