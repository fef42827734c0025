description: The samples of a photoplethysmography sensor, one column for each channel.
open_columns: true
recognised_by: [[time_s, green], [time_s, red], [time_s, infrared]]
columns:
  time_s: {type: float, required: true, unit: s, description: Time from the recording's start}
  green: {type: float, description: "Green light, in the device's unit"}
  red: {type: float, description: "Red light, in the device's unit"}
  infrared: {type: float, description: "Infrared light, in the device's unit"}
  quality: {type: float, description: The device's own flag for each sample}
