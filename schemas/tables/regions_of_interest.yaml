description: Parts of a recording that were picked out, such as gait sequences.
extends: _spans
key: [roi_id, gs_id]
one_of: [roi_id, gs_id]
recognised_by: [[roi_id, start, end], [gs_id, start, end]]
columns:
  roi_id: {type: id, description: The region's ID}
  gs_id: {type: id, description: The gait sequence's ID}
