description: What the orientation, position and velocity lists share.
open_columns: true
key: [s_id, gs_id, roi_id, sample]
one_of: [s_id, gs_id, roi_id]
columns:
  s_id: {type: id, description: The stride that the row belongs to}
  gs_id: {type: id, description: The gait sequence or walking bout that the row belongs to}
  roi_id: {type: id, description: The region of interest that the row belongs to}
  sample:
    type: int
    required: true
    unit: samples
    description: "Counts from 0 in each stride or sequence, at the list's own rate"
